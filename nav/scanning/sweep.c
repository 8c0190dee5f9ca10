/* Where each beam of a turning head belongs in a picture. */
#include "sweep.h"

#include "angle.h"
#include "scan-geometry.h"

#define FIRST_STEP (1.8 * DEGREE)
#define LONGEST_STEP (15 * DEGREE) /* a longer one is a jump, as back to a sector's start */
#define LEAST_UPRIGHT 0.5          /* the cosine of the greatest tilt of a head that scans the level plane */

Wedge
sweep_follow (Sweep *sweep, const SubseaScanBeam *beam)
{
  double bearing = isfinite (beam->bearing) ? beam->bearing : 0;
  double step = fabs (angle_wrap (bearing - sweep->bearing));
  gboolean is_step = sweep->has_begun && step > 1e-6 && step <= LONGEST_STEP;
  double last_width = sweep->step;
  *sweep = (Sweep){ TRUE, bearing, is_step ? step : sweep->has_begun ? sweep->step : FIRST_STEP };

  Quat body_from_beam = scan_body_from_beam (beam);
  Vec3 axis = quat_rotate (body_from_beam, vec3 (1, 0, 0));
  gboolean is_level = fabs (quat_rotate (body_from_beam, vec3 (0, 0, 1)).z) >= LEAST_UPRIGHT;

  /* Where the steps have grown, it reaches back to the wedge before it. */
  double width = is_step ? MAX (step, 2 * step - last_width) : sweep->step;
  return (Wedge){ angle_wrap_positive (is_level ? atan2 (axis.y, axis.x) : bearing), width };
}

void
scan_beam_resample (const SubseaScanBeam *beam, float *samples, guint count)
{
  const float *own = subsea_scan_beam_samples (beam);

  for (guint64 i = 0; i < count; i++) {
    guint64 first = i * beam->count / count, end = MAX ((i + 1) * beam->count / count, first + 1);
    samples[i] = 0;
    for (guint64 j = first; j < MIN (end, beam->count); j++)
      samples[i] = own[j] > samples[i] ? MIN (own[j], 1) : samples[i];
  }
}
