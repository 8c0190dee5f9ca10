/* Joins a file's pings with its positions and attitudes. */
#include "vessel.h"

#include "angle.h"
#include "sensor-settings.h"
#include "timed.h"
#include "utc.h"

#define LONGEST_WAIT (20 * SUBSEA_SECOND) /* for the fix and the attitude after a ping */
#define MOST_WAITING_BYTES (128 << 20)
#define MOST_WAITING_PINGS 2000
#define MOST_READINGS 65536  /* of each kind: minutes of them at any sensor's rate */
#define LONGEST_FIX_GAP 30.0 /* s that are bridged */
#define LONGEST_OVERHANG 5.0 /* s for which a position is carried on, or an attitude held */
#define GREATEST_SPEED 20.0  /* m/s */
#define JUMP_SLACK 10.0      /* m of noise that is not yet a jump */
#define DEEPEST_HULL 15.0    /* m; a deeper head is on a submerged vehicle */
#define USUAL_FIX_SIGMA 2.0  /* m, of GNSS without corrections */
#define LEAST_FIX_SIGMA 0.05 /* m; the lever arms are known no better */

struct _Vessel {
  Parser *parser;
  GArray *fixes, *attitudes; /* in order of time, which is the first member of each */
  GQueue pings;              /* of LevelPing, in order of time */
  gsize waiting_bytes;
  gboolean has_tilted, has_heaved; /* a sonar without a motion sensor logs zeros */
};

Vessel *
vessel_new (Parser *parser)
{
  Vessel *vessel = g_new0 (Vessel, 1);
  vessel->parser = parser;
  vessel->fixes = g_array_new (FALSE, FALSE, sizeof (VesselFix));
  vessel->attitudes = g_array_new (FALSE, FALSE, sizeof (VesselAttitude));
  return vessel;
}

static void
free_ping (gpointer ping)
{
  g_free (((LevelPing *) ping)->record);
  g_free (ping);
}

void
vessel_free (Vessel *vessel)
{
  g_array_unref (vessel->fixes);
  g_array_unref (vessel->attitudes);
  g_queue_clear_full (&vessel->pings, free_ping);
  g_free (vessel);
}

Vec3
vessel_get_stated_head (const Vessel *vessel)
{
  const Vehicle *vehicle = vessel->parser->setup.vehicle;
  return vehicle && vec3_is_finite (vehicle->multibeam.mount.position) ? vehicle->multibeam.mount.position
                                                                       : vec3 (0, 0, 0);
}

static gint64
newest_time (GArray *readings)
{
  return readings->len > 0 ? timed_at (readings, readings->len - 1) : 0;
}

static VesselAttitude
find_attitude (const Vessel *vessel, gint64 time)
{
  const VesselAttitude *all = (const VesselAttitude *) (gpointer) vessel->attitudes->data;
  const VesselAttitude unknown = { time, NAN, NAN, NAN, NAN };
  if (vessel->attitudes->len == 0)
    return unknown;

  guint next = timed_count_until (vessel->attitudes, time);
  const VesselAttitude *from = &all[MAX (next, 1) - 1], *to = &all[MIN (next, vessel->attitudes->len - 1)];
  if (utc_to_seconds (MIN (ABS (time - from->time), ABS (to->time - time))) > LONGEST_OVERHANG)
    return unknown;

  double fraction = to == from ? 0 : (double) (time - from->time) / (to->time - from->time);
  return (VesselAttitude){ time, lerp (from->roll, to->roll, fraction), lerp (from->pitch, to->pitch, fraction),
                           angle_lerp (from->heading, to->heading, fraction),
                           lerp (from->heave, to->heave, fraction) };
}

static gboolean
is_jump (const VesselFix *from, const VesselFix *to)
{
  double reach = JUMP_SLACK + GREATEST_SPEED * utc_to_seconds (ABS (to->time - from->time));
  return geo_distance (from->position, to->position) > reach;
}

/* From the fix at @index to the next; NaN if there is none to go to. */
static Vec2
find_velocity (const Vessel *vessel, guint index)
{
  if ((guint64) index + 1 >= vessel->fixes->len)
    return vec2 (NAN, NAN);

  const VesselFix *from = &g_array_index (vessel->fixes, VesselFix, index), *to = from + 1;
  double seconds = utc_to_seconds (to->time - from->time);
  if (seconds > LONGEST_FIX_GAP || is_jump (from, to))
    return vec2 (NAN, NAN);
  return vec2_scale (geo_offset (from->position, to->position), 1 / seconds);
}

static VesselFix
find_fix (const Vessel *vessel, gint64 time)
{
  const VesselFix *all = (const VesselFix *) (gpointer) vessel->fixes->data;
  const VesselFix unknown = { time, { NAN, NAN }, .sigma = NAN };
  if (vessel->fixes->len == 0)
    return unknown;

  guint next = timed_count_until (vessel->fixes, time), index = next - 1;
  Vec2 velocity = find_velocity (vessel, index);
  if (isnan (velocity.x)) {
    gboolean is_next_nearer =
        next == 0 || (next < vessel->fixes->len && all[next].time - time < time - all[index].time);
    index += is_next_nearer;
    if (utc_to_seconds (ABS (time - all[index].time)) > LONGEST_OVERHANG)
      return unknown;
    velocity = find_velocity (vessel, is_next_nearer ? index : index - 1);
    velocity = isnan (velocity.x) ? all[index].velocity : velocity;
  }

  VesselFix fix = all[index];
  if (isfinite (velocity.x))
    fix.position = geo_move (fix.position, vec2_scale (velocity, utc_to_seconds (time - fix.time)));
  return fix;
}

static void
describe_head (SubseaPosed *record, Vec3 position)
{
  SubseaSonarMotion motion = { record->pose.roll, record->pose.pitch, record->pose.depth };
  SubseaSoundings *soundings = record_as_soundings (&record->header);
  SubseaBeamEchoes *echoes = record_as_beam_echoes (&record->header);

  *(soundings ? &soundings->motion : &echoes->motion) = motion;
  vec3_store (position, soundings ? soundings->position : echoes->position);
}

static void
emit_ping (Vessel *vessel, const LevelPing *ping)
{
  SubseaPosed *record = ping->record;
  SubseaPose *pose = &record->pose;
  VesselAttitude attitude = find_attitude (vessel, record->header.time);
  VesselFix fix = find_fix (vessel, record->header.time);

  pose->roll = known_or (pose->roll, attitude.roll);
  pose->pitch = known_or (pose->pitch, attitude.pitch);
  pose->heading = angle_wrap (known_or (pose->heading, attitude.heading));

  Quat level_from_body = quat_from_euler ((Euler){ known_or (pose->roll, 0), known_or (pose->pitch, 0), 0 });
  Vec3 head = quat_rotate (level_from_body, ping->head), antenna = quat_rotate (level_from_body, ping->antenna);
  gboolean has_depth = fabs (ping->head_depth) < DEEPEST_HEAD;
  pose->depth = has_depth ? ping->head_depth - head.z : -ping->water_line - known_or (attitude.heave, 0);
  pose_set_position (
      pose, geo_move (fix.position, vec2_rotate (vec2 (-antenna.x, -antenna.y), known_or (pose->heading, 0))));

  gboolean is_afloat = pose->depth + head.z < DEEPEST_HULL && (fix.is_gnss || vessel->has_heaved);
  if (is_afloat) {
    pose->sigma_north = pose->sigma_east = fix.sigma > 0 ? fmax (fix.sigma, LEAST_FIX_SIGMA) : USUAL_FIX_SIGMA;
    pose->covariance_north_east = 0;
  }
  pose->flags = is_afloat ? 0 : SUBSEA_POSE_DEAD_RECKONED;

  record->flags |= SUBSEA_PING_GEOREFERENCED | (is_afloat ? SUBSEA_SOUNDINGS_HEAVED : 0);
  record->flags |= vessel->has_tilted || isnan (pose->roll) ? SUBSEA_SOUNDINGS_LEVELLED : 0;
  multibeam_turn_beams (&record->header, quat_inverse (level_from_body),
                        vec3 (antenna.x - head.x, antenna.y - head.y, 0));
  describe_head (record, ping->head);
  parser_emit (vessel->parser, &record->header);
}

static gboolean
is_ready (Vessel *vessel)
{
  gint64 time = ((LevelPing *) g_queue_peek_head (&vessel->pings))->record->header.time;
  gint64 latest = ((LevelPing *) g_queue_peek_tail (&vessel->pings))->record->header.time;

  /* Only the second fix after it shows whether the first is a jump. */
  gboolean has_fixes = timed_count_until (vessel->fixes, time) + 2 <= vessel->fixes->len;
  return (has_fixes && newest_time (vessel->attitudes) >= time && latest > time) || latest - time > LONGEST_WAIT ||
         vessel->waiting_bytes > MOST_WAITING_BYTES || vessel->pings.length > MOST_WAITING_PINGS;
}

static void
release (Vessel *vessel, gboolean at_end)
{
  while (vessel->pings.length > 0 && (at_end || is_ready (vessel))) {
    LevelPing *ping = g_queue_pop_head (&vessel->pings);
    vessel->waiting_bytes -= ping->record->header.size;
    emit_ping (vessel, ping);
    free_ping (ping);
  }
}

/* A reading that is earlier than the last shows that the clock was wrong, so the later ones go. The pings that
 * they serve go first. */
static void
add_reading (Vessel *vessel, GArray *readings, gconstpointer reading, gint64 time)
{
  if (time < newest_time (readings) - LONGEST_WAIT)
    release (vessel, TRUE);

  g_array_set_size (readings, timed_count_before (readings, time));
  if (readings->len == MOST_READINGS)
    g_array_remove_range (readings, 0, MOST_READINGS / 2);
  g_array_append_vals (readings, reading, 1);
}

/* A fix is wrong if it is far from @near, where two others, @near and @far, agree. */
static void
drop_if_jump (Vessel *vessel, guint index, const VesselFix *near, const VesselFix *far)
{
  const VesselFix *fix = &g_array_index (vessel->fixes, VesselFix, index);
  if (!is_jump (fix, near) || is_jump (near, far))
    return;

  g_autofree char *when = utc_to_iso (fix->time);
  notes_count (vessel->parser->setup.notes, "%s: left out the position at %s, which jumps away from the others.",
               vessel->parser->setup.name, when);
  g_array_remove_index (vessel->fixes, index);
}

void
vessel_add_fix (Vessel *vessel, VesselFix fix)
{
  if (!position_is_fix (fix.position))
    return;

  GArray *fixes = vessel->fixes;
  const VesselFix *all = (const VesselFix *) (gpointer) fixes->data;
  if (fixes->len >= 2 && fix.time > newest_time (fixes))
    drop_if_jump (vessel, fixes->len - 1, &all[fixes->len - 2], &fix);
  if (fixes->len == 2 && fix.time > newest_time (fixes))
    drop_if_jump (vessel, 0, &all[1], &fix);
  add_reading (vessel, fixes, &fix, fix.time);
}

void
vessel_add_attitude (Vessel *vessel, VesselAttitude attitude)
{
  if (!(fabs (attitude.roll) <= G_PI && fabs (attitude.pitch) <= G_PI / 2))
    return;

  vessel->has_tilted |= attitude.roll != 0 || attitude.pitch != 0;
  vessel->has_heaved |= fabs (attitude.heave) > 0;
  add_reading (vessel, vessel->attitudes, &attitude, attitude.time);
}

void
vessel_add_ping (Vessel *vessel, LevelPing ping)
{
  gint64 time = ping.record->header.time;
  GList *before = vessel->pings.tail;
  while (before && ((LevelPing *) before->data)->record->header.time > time)
    before = before->prev;

  ping.record = g_memdup2 (ping.record, ping.record->header.size);
  g_queue_insert_after (&vessel->pings, before, g_memdup2 (&ping, sizeof ping));
  vessel->waiting_bytes += ping.record->header.size;
  release (vessel, FALSE);
}

void
vessel_finish (Vessel *vessel)
{
  const VesselFix *all = (const VesselFix *) (gpointer) vessel->fixes->data;
  guint count = vessel->fixes->len;

  if (count >= 3)
    drop_if_jump (vessel, count - 1, &all[count - 2], &all[count - 3]);
  release (vessel, TRUE);
}
