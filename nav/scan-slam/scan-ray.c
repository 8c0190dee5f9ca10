/* Levels a beam by the vehicle's roll and pitch. */
#include "scan-ray.h"

#include "pose.h"
#include "scalar.h"
#include "scan-geometry.h"
#include "utc.h"

#define STEEPEST (45 * DEGREE)     /* beyond this a beam shows the bottom or the surface, not the walls */
#define FARTHEST 1000.0            /* m: no scanning sonar reaches this far */
#define LONGEST_ARM 100.0          /* m from the reference point to the head */
#define SLOWEST_TURN 60.0          /* s; the clock goes on when the head stands still */
#define WIDEST_STEP (20 * DEGREE)  /* a wider one is a jump to the start of a sector */
#define USUAL_WIDTH (2.5 * DEGREE) /* between the Ping360's and the Micron's */
#define USUAL_FAN (30 * DEGREE)

static void
advance (ScanSweep *sweep, const SubseaScanBeam *beam)
{
  double step = fmin (fabs (angle_wrap (beam->bearing - sweep->bearing)), WIDEST_STEP) / (2 * G_PI);
  double waited = fmin (utc_to_seconds (beam->header.time - sweep->time) / SLOWEST_TURN, 1);

  *sweep =
      (ScanSweep){ TRUE, beam->header.time, beam->bearing, sweep->begun ? sweep->turns + fmax (step, waited) : 0 };
}

gboolean
scan_ray_from_record (const SubseaRecord *record, ScanSweep *sweep, ScanRay *ray)
{
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  if (!beam || record->flags & SUBSEA_RECORD_LATE || (sweep->begun && record->time < sweep->time) ||
      !pose_has_position (&beam->pose) || !isfinite (beam->pose.heading + beam->bearing))
    return FALSE;
  advance (sweep, beam);

  Quat level_from_body =
      quat_from_euler ((Euler){ known_or (beam->pose.roll, 0), known_or (beam->pose.pitch, 0), 0 });
  Vec3 head = quat_rotate (level_from_body, vec3_load (beam->position));
  Vec3 axis = quat_rotate (quat_multiply (level_from_body, scan_body_from_beam (beam)), vec3 (1, 0, 0));
  double tilt = atan2 (fabs (axis.z), hypot (axis.x, axis.y)), reach = scan_beam_range (beam);
  if (!(tilt < STEEPEST && reach < FARTHEST && vec3_norm (head) < LONGEST_ARM))
    return FALSE;

  /* The first echo of an upright wall comes by the most level part of the fan. */
  double level = cos (fmax (tilt - known_or (beam->vertical_beam, USUAL_FAN) / 2, 0));
  gboolean has_echo = beam->echo_range[0] > 0 && beam->echo_range[0] <= reach;
  double onset = beam->clear_range > 0 ? fmin (beam->clear_range, beam->echo_range[0]) : beam->echo_range[0];
  *ray = (ScanRay){
    .time = record->time,
    .turns = sweep->turns,
    .head = vec2 (head.x, head.y),
    .direction = vec2_from_angle (atan2 (axis.y, axis.x)),
    .range = has_echo ? beam->echo_range[0] * level : NAN,
    .onset = has_echo ? onset * level : NAN,
    .reach = reach * level,
    .spacing = beam->spacing,
    .width = beam->horizontal_beam > 0 && beam->horizontal_beam < 1 ? beam->horizontal_beam : USUAL_WIDTH,
  };
  return TRUE;
}
