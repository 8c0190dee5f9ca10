/* Places the sonar from the antenna. A towfish moves only toward its tow point, as a trailer does, so it cuts
 * inside the ship's turns and comes out of them late. */
#include "rig.h"

#include "ping.h"
#include "scalar.h"
#include "utc.h"

#define LONGEST_PAUSE 60.0  /* s, after which the fish is taken to be straight behind again */
#define JUMP_SLACK 20.0     /* m beyond the layback, from which the ship's position has jumped */
#define WINCH_TIME 1.0      /* s over which the layback follows a cable counter's steps and a depth gauge's noise */
#define STEADY_LAYBACK 3.0  /* m; the direction of a shorter one is noisier than the ship's course */
#define MOST_LAYBACK 20e3   /* m; these three keep a damaged value out */
#define MOST_OFFSET 500.0   /* m */
#define MOST_FIX_DELAY 10.0 /* s */

static double
within (double value, double most)
{
  return fabs (value) <= most ? value : 0;
}

/* The ping, if what its file says is to be used. */
static const SubseaPing *
as_trusted_ping (const Rig *rig, const SubseaPosed *record)
{
  return rig->options.uses_file ? record_as_ping (&record->header) : NULL;
}

double
rig_fix_delay (const Rig *rig, const SubseaPosed *record)
{
  const SubseaPing *ping = as_trusted_ping (rig, record);
  return rig->options.fix_delay != 0 || !ping ? rig->options.fix_delay : within (ping->fix_delay, MOST_FIX_DELAY);
}

/* Forward and to starboard. */
static Vec2
find_antenna (const Rig *rig, const SubseaPosed *record)
{
  const SubseaPing *ping = as_trusted_ping (rig, record);
  Vec2 given = vec2 (rig->options.antenna_forward, rig->options.antenna_starboard);

  if (given.x != 0 || given.y != 0 || !ping)
    return given;
  return vec2 (within (ping->antenna_forward, MOST_OFFSET), within (ping->antenna_starboard, MOST_OFFSET));
}

/* One of the two is 0. */
typedef struct {
  double layback, cable_out;
} Tow;

static Tow
find_tow (const Rig *rig, const SubseaPosed *record)
{
  const SubseaPing *ping = as_trusted_ping (rig, record);

  if (rig->options.layback >= 0)
    return (Tow){ .layback = rig->options.layback };
  if (rig->options.cable_out > 0 || !ping || ping->flags & SUBSEA_PING_AT_FISH)
    return (Tow){ .cable_out = rig->options.cable_out };
  if (within (ping->layback, MOST_LAYBACK) > 0)
    return (Tow){ .layback = ping->layback };
  return (Tow){ .cable_out = MAX (within (ping->cable_out, MOST_LAYBACK), 0) };
}

gboolean
rig_moves (const Rig *rig, const SubseaPosed *record)
{
  Tow tow = find_tow (rig, record);
  Vec2 antenna = find_antenna (rig, record);
  return tow.layback > 0 || tow.cable_out > 0 || antenna.x != 0 || antenna.y != 0;
}

static double
layback_from_cable (const Rig *rig, double cable_out, double depth, const char *file_name)
{
  double distance = cable_out * rig->options.cable_factor;
  double drop = MAX (known_or (depth, 0), 0) + rig->options.tow_height;

  if (!(depth > 0))
    notes_count (rig->notes,
                 "%s: a ping has no depth, so the fish was taken to be at the surface, and may be placed too far "
                 "back. Give --layback if you know it.",
                 file_name);
  else if (drop > distance)
    notes_count (rig->notes, "%s: the fish is deeper than its cable is long, and was placed under the tow point.",
                 file_name);
  return sqrt (MAX (square (distance) - square (drop), 0));
}

/* Returns the direction from the fish to the tow point. */
static double
drag_fish (Rig *rig, gint64 time, GeoPoint tow_point, double layback, double course)
{
  double seconds = utc_to_seconds (time - rig->time);
  gboolean follows = rig->time != 0 && seconds >= 0 && seconds <= LONGEST_PAUSE &&
                     geo_distance (rig->fish, tow_point) <= rig->layback + JUMP_SLACK;

  rig->layback = follows ? lerp (layback, rig->layback, exp (-seconds / WINCH_TIME)) : layback;
  double direction =
      follows && rig->layback >= STEADY_LAYBACK ? vec2_angle (geo_offset (rig->fish, tow_point)) : course;

  rig->fish = geo_move (tow_point, vec2_scale (vec2_from_angle (direction), -rig->layback));
  rig->time = time;
  return direction;
}

double
rig_place (Rig *rig, SubseaPosed *record, double course, const char *file_name)
{
  Tow tow = find_tow (rig, record);
  gboolean is_towed = tow.layback > 0 || tow.cable_out > 0;
  SubseaPose *pose = &record->pose;

  if (record_as_ping (&record->header) && record->flags & SUBSEA_PING_AT_FISH) {
    notes_count (rig->notes,
                 "%s: a position is the towfish's already, so no layback or antenna offset was added to it. To "
                 "start from the ship's instead, add --position ship.",
                 file_name);
    return course;
  }

  /* The heading of a towed sonar is the fish's, which says little of the ship's in a turn. */
  double bow = is_towed ? known_or (course, pose->heading) : pose->heading;
  if (!pose_has_position (pose) || !isfinite (bow))
    return course;

  Vec2 antenna = vec2_rotate (find_antenna (rig, record), bow);
  pose_set_position (pose, geo_move (pose_position (pose), vec2_scale (antenna, -1)));
  if (!is_towed)
    return course;

  double layback = tow.layback > 0 ? tow.layback : layback_from_cable (rig, tow.cable_out, pose->depth, file_name);
  double direction = drag_fish (rig, record->header.time, pose_position (pose), layback, bow);

  pose_set_position (pose, rig->fish);
  if (pose->flags & SUBSEA_POSE_COURSE)
    pose->heading = direction;
  if (record_as_ping (&record->header))
    record->flags |= SUBSEA_PING_AT_FISH;
  return direction;
}

void
rig_clear_offsets (SubseaPosed *record)
{
  SubseaPing *ping = record_as_ping (&record->header);
  if (ping)
    ping->layback = ping->antenna_forward = ping->antenna_starboard = ping->fix_delay = 0;
}
