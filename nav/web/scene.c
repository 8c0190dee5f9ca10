/* Turns the records of several unsynchronised streams into messages on a board. */
#include "scene.h"

#include "angle.h"
#include "live-contacts.h"
#include "live-health.h"
#include "live-rows.h"
#include "live-sweep.h"
#include "live-tiles.h"
#include "live-track.h"
#include "message.h"
#include "ping-history.h"
#include "records.h"
#include "scalar.h"
#include "utc.h"

#define VEHICLE_PERIOD (SUBSEA_SECOND / 5)
#define ALTITUDE_LIFE (5 * SUBSEA_SECOND) /* an older one is not shown */
#define SPEED_MEMORY 2                    /* s, over which a speed from positions is smoothed */

/* Each part has its own lock, so that a row never waits for a tile or a revision. */
struct _Scene {
  Board *board;
  gsize map_bytes;

  GMutex rows_lock;
  LiveRows *rows;
  LiveSweep sweep;
  PingHistory *history;
  int sonar;         /* the sensor that is shown, or -1 */
  gboolean is_slant; /* the ranges of the rows */

  GMutex tiles_lock;
  LiveTiles *tiles;

  GMutex coverage_lock;
  LiveCoverageSetup coverage_setup;
  LiveCoverage *coverage; /* NULL if it is not shown */

  GMutex lock; /* of the rest */
  LiveTrack *track;
  LiveContacts *contacts;
  LiveHealth *health;
  guint64 vehicle_number; /* on the board */
  gint64 vehicle_time;
  GeoPoint vehicle_place;
  double speed, altitude;
  gint64 altitude_time;
};

static void
correct_looks (Looks *looks, gpointer data)
{
  Scene *scene = data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->lock);
  Correction correction;
  double heading;

  for (guint i = 0; i < looks->len; i++) {
    Look *look = looks_at (looks, i);
    if (live_track_find (scene->track, look->time, &correction, &heading)) {
      look->position = correction_apply (&correction, look->position);
      look->heading += correction.turn;
    }
  }
}

static void
open_coverage (Scene *scene)
{
  g_clear_pointer (&scene->coverage, live_coverage_free);
  scene->coverage = live_coverage_new (scene->board, &scene->coverage_setup, correct_looks, scene);
}

void
scene_show_coverage (Scene *scene, const LiveCoverageSetup *setup)
{
  scene->coverage_setup = *setup;
  open_coverage (scene);
}

static void
open_parts (Scene *scene)
{
  scene->rows = live_rows_new (scene->board);
  scene->history = ping_history_new ();
  scene->sweep = (LiveSweep){ 0 };
  scene->sonar = -1;
  scene->tiles = live_tiles_new (scene->board, scene->map_bytes);
  scene->track = live_track_new (scene->board);
  scene->contacts = live_contacts_new (scene->board);
  scene->health = live_health_new (scene->board);
  scene->vehicle_number = 0;
  scene->vehicle_time = 0;
  scene->speed = scene->altitude = NAN;
  scene->altitude_time = 0;
}

static void
close_parts (Scene *scene)
{
  live_rows_free (scene->rows);
  ping_history_free (scene->history);
  live_tiles_free (scene->tiles);
  live_track_free (scene->track);
  live_contacts_free (scene->contacts);
  live_health_free (scene->health);
}

Scene *
scene_new (Board *board, gsize map_bytes)
{
  Scene *scene = g_new0 (Scene, 1);
  scene->board = board;
  scene->map_bytes = map_bytes;

  g_mutex_init (&scene->rows_lock);
  g_mutex_init (&scene->tiles_lock);
  g_mutex_init (&scene->coverage_lock);
  g_mutex_init (&scene->lock);
  open_parts (scene);
  return scene;
}

void
scene_free (Scene *scene)
{
  close_parts (scene);
  g_clear_pointer (&scene->coverage, live_coverage_free);
  g_mutex_clear (&scene->coverage_lock);
  g_mutex_clear (&scene->rows_lock);
  g_mutex_clear (&scene->tiles_lock);
  g_mutex_clear (&scene->lock);
  g_free (scene);
}

static void
announce (Scene *scene, const char *type)
{
  board_pin (scene->board, LANE_STATUS, &(guint64){ 0 }, message_end (message_new (type)));
}

void
scene_end (Scene *scene)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->coverage_lock);

  if (scene->coverage)
    live_coverage_end (scene->coverage);
  announce (scene, "end");
}

void
scene_reset (Scene *scene)
{
  g_autoptr (GMutexLocker) rows_locker = g_mutex_locker_new (&scene->rows_lock);
  g_autoptr (GMutexLocker) tiles_locker = g_mutex_locker_new (&scene->tiles_lock);
  g_autoptr (GMutexLocker) coverage_locker = g_mutex_locker_new (&scene->coverage_lock);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->lock);

  close_parts (scene);
  for (Lane lane = 0; lane < LANE_COUNT; lane++)
    if (lane != LANE_MARKS)
      board_clear (scene->board, lane);

  announce (scene, "reset");
  open_parts (scene);
  if (scene->coverage)
    open_coverage (scene);
}

static void
add_altitude (Scene *scene, gint64 time, double altitude)
{
  if (altitude > 0 && time >= scene->altitude_time) {
    scene->altitude = altitude;
    scene->altitude_time = time;
  }
}

static double
altitude_near (const Scene *scene, gint64 time)
{
  return ABS (time - scene->altitude_time) < ALTITUDE_LIFE ? scene->altitude : NAN;
}

/* Where no @speed is given, it comes from the positions. */
static void
add_pose (Scene *scene, gint64 time, SubseaPose pose, double speed, gboolean is_navigated)
{
  GeoPoint place = pose_position (&pose);
  double step = utc_to_seconds (time - scene->vehicle_time);
  if (!live_track_add (scene->track, time, &pose, is_navigated) ||
      ABS (time - scene->vehicle_time) < VEHICLE_PERIOD)
    return;

  double moved = scene->vehicle_number && step > 0 ? geo_distance (scene->vehicle_place, place) / step : NAN;
  scene->speed = known_or (speed, lerp (known_or (scene->speed, moved), moved, MIN (step / SPEED_MEMORY, 1)));
  scene->vehicle_place = place;
  scene->vehicle_time = time;

  GString *message = message_new ("vehicle");
  message_time (message, "time", time);
  message_place (message, pose_position (&pose));
  message_number (message, "heading_deg", degrees (angle_wrap_positive (pose.heading)), 2);
  message_number (message, "depth", pose.depth, 2);
  message_number (message, "altitude", altitude_near (scene, time), 2);
  message_number (message, "speed", scene->speed, 2);
  board_pin (scene->board, LANE_STATUS, &scene->vehicle_number, message_end (message));
}

static void
add_to_waterfall (Scene *scene, const SubseaPing *ping, gboolean is_drawn)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->rows_lock);

  if (is_drawn && scene->sonar < 0)
    scene->sonar = ping->header.sensor;
  if (ping->header.sensor != scene->sonar && scene->sonar >= 0)
    return;

  if (is_drawn) {
    live_rows_add (scene->rows, ping);
    scene->is_slant = !(ping->flags & SUBSEA_PING_GROUND_RANGE);
  }
  ping_history_add (scene->history, ping);
}

static void
add_to_coverage (Scene *scene, const SubseaPing *ping)
{
  /* Raw pings must not wait while it is counted. */
  if (!ping_can_give_looks (ping))
    return;

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->coverage_lock);
  if (scene->coverage)
    live_coverage_add (scene->coverage, ping);
}

static void
add_to_map (Scene *scene, const SubseaRecord *record)
{
  const SubseaPing *ping = record_as_ping (record);

  if (ping) {
    add_altitude (scene, record->time, ping->altitude);
    add_pose (scene, record->time, ping->pose, NAN, (ping->flags & SUBSEA_PING_GEOREFERENCED) != 0);
  } else if (record->kind == SUBSEA_KIND_POSE) {
    const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;
    add_pose (scene, point->time, point->pose, hypot (point->velocity[0], point->velocity[1]), TRUE);
  } else if (record->kind == SUBSEA_KIND_DVL) {
    add_altitude (scene, record->time, ((const SubseaDvl *) record)->altitude);
  } else if (record->kind == SUBSEA_KIND_REVISION) {
    live_track_revise (scene->track, (const SubseaRevision *) record);
  } else if (record_as_landmark (record)) {
    live_contacts_add (scene->contacts, record_as_landmark (record));
  } else if (record_as_health (record)) {
    live_health_add (scene->health, record_as_health (record));
  }
}

gboolean
scene_add (Scene *scene, const SubseaRecord *record, gboolean is_for_waterfall)
{
  if (record->kind == SUBSEA_KIND_PATCH) {
    g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->tiles_lock);
    return live_tiles_add (scene->tiles, (const SubseaPatch *) record);
  }

  if (record_as_ping (record)) {
    add_to_waterfall (scene, record_as_ping (record), is_for_waterfall);
    add_to_coverage (scene, record_as_ping (record));
  }
  if (record_as_scan_beam (record)) {
    g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->rows_lock);
    live_sweep_add (&scene->sweep, record_as_scan_beam (record), scene->board);
  }

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->lock);
  add_to_map (scene, record);
  return TRUE;
}

gboolean
scene_locate_echo (Scene *scene, gint64 time, double range, GeoPoint *place)
{
  g_autoptr (GMutexLocker) rows_locker = g_mutex_locker_new (&scene->rows_lock);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->lock);
  const SubseaPing *found = ping_history_find (scene->history, time);
  if (!found)
    return FALSE;

  /* Until the ping comes back from navigation, the track stands in for what it lacks. */
  SubseaPing ping = *found;
  Correction correction;
  double heading;
  if (!(ping.flags & SUBSEA_PING_GEOREFERENCED) && live_track_find (scene->track, time, &correction, &heading)) {
    pose_set_position (&ping.pose, correction.pivot);
    ping.pose.heading = known_or (ping.pose.heading, heading);
  }
  ping.altitude = known_or (ping.altitude, scene->altitude);

  if (!pose_has_position (&ping.pose) || !isfinite (ping.pose.heading))
    return FALSE;
  *place = ping_locate_echo (&ping, range, scene->is_slant);
  return TRUE;
}

static gboolean
move_place (Scene *scene, gint64 time, GeoPoint *place, GeoPoint (*move) (const Correction *, GeoPoint))
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&scene->lock);
  Correction correction;
  double heading;

  if (!live_track_find (scene->track, time, &correction, &heading))
    return FALSE;
  *place = move (&correction, *place);
  return TRUE;
}

gboolean
scene_correct (Scene *scene, gint64 time, GeoPoint *place)
{
  return move_place (scene, time, place, correction_apply);
}

gboolean
scene_uncorrect (Scene *scene, gint64 time, GeoPoint *place)
{
  return move_place (scene, time, place, correction_undo);
}
