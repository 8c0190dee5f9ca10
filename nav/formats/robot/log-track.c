/* The track in a vehicle's log. */
#include "log-track.h"

#include "input-file.h"
#include "location.h"
#include "robot-log.h"
#include "scalar.h"
#include "text.h"

/* Those that can be the track come first, the best first. */
typedef enum {
  ESTIMATES,
  FIXES,
  ODOMETRY,
  ATTITUDES,
  DEPTHS,
  SERIES_COUNT
} Series;

typedef struct {
  Track *series[SERIES_COUNT];
  gboolean needs_sensors; /* the estimates lack something */
  gboolean has_raised_fix;
} Collection;

static void
add_estimate (Collection *self, const SubseaRecord *record)
{
  const SubseaPose *pose = &((const SubseaTrackPoint *) record)->pose;
  gboolean is_odometry = pose->flags & SUBSEA_POSE_DEAD_RECKONED;

  track_append (self->series[is_odometry ? ODOMETRY : ESTIMATES], record->time, pose);
  self->needs_sensors = is_odometry || isnan (pose->roll + pose->heading + pose->depth);
}

static void
collect (SubseaRecord *record, gpointer data)
{
  Collection *self = data;
  SubseaPose pose = POSE_UNKNOWN;

  if (record->kind == SUBSEA_KIND_POSE) {
    add_estimate (self, record);
  } else if (record->kind == SUBSEA_KIND_FIX) {
    const SubseaFix *fix = (const SubseaFix *) record;
    pose_set_position (&pose, (GeoPoint){ fix->latitude, fix->longitude });
    pose.depth = fix->depth;
    pose.sigma_north = pose.sigma_east = fix->sigma;
    self->has_raised_fix |= fix->depth < 0;
    track_append (self->series[FIXES], record->time, &pose);
  } else if (record->kind == SUBSEA_KIND_ATTITUDE && self->needs_sensors) {
    const SubseaAttitude *attitude = (const SubseaAttitude *) record;
    pose.roll = attitude->roll;
    pose.pitch = attitude->pitch;
    pose.heading = attitude->heading;
    track_append (self->series[ATTITUDES], record->time, &pose);
  } else if (record->kind == SUBSEA_KIND_DEPTH && self->needs_sensors) {
    pose.depth = ((const SubseaDepth *) record)->depth;
    track_append (self->series[DEPTHS], record->time, &pose);
  }
}

/* A receiver's elevations wander by metres, so they are depths only if none is above the surface. */
static void
fill_in (const Collection *self, Series chosen)
{
  GArray *poses = self->series[chosen]->poses;

  for (guint i = 0; i < poses->len; i++) {
    TimedPose *point = &g_array_index (poses, TimedPose, i);
    SubseaPose *pose = &point->pose, angles = POSE_UNKNOWN, below = POSE_UNKNOWN;
    track_find_pose (self->series[ATTITUDES], point->time, &angles);
    track_find_pose (self->series[DEPTHS], point->time, &below);

    pose->roll = known_or (pose->roll, angles.roll);
    pose->pitch = known_or (pose->pitch, angles.pitch);
    pose->heading = known_or (pose->heading, angles.heading);
    if (chosen == FIXES)
      pose->depth = known_or (below.depth, self->has_raised_fix ? NAN : pose->depth);
    else
      pose->depth = known_or (pose->depth, below.depth);
  }
}

static Track *
take_track (Collection *self, const Vehicle *vehicle, Notes *notes)
{
  const char *name = self->series[0]->name;
  Series chosen = ESTIMATES;
  while (chosen <= ODOMETRY && self->series[chosen]->poses->len == 0)
    chosen++;

  if (chosen > ODOMETRY) {
    notes_fail (
        notes, NAV_ERROR_INPUT,
        "%s: gives no position. subsea info lists what it holds, and subsea nav reckons a track from its sensors.",
        name);
    return NULL;
  }
  if (chosen == ODOMETRY && isnan (vehicle->start.latitude))
    notes_warn (
        notes,
        "%s: has odometry but no position on the Earth, so its origin was put at 0 N 0 E, with x to the east. "
        "Set latitude and longitude under [start] in the vehicle file.",
        name);
  fill_in (self, chosen);
  return g_steal_pointer (&self->series[chosen]);
}

gboolean
log_track_suits (const char *location, const Vehicle *vehicle)
{
  g_autofree char *path = location_to_path (location, NULL);
  if (!path || !g_file_test (path, G_FILE_TEST_IS_DIR))
    return path && input_path_suits (path, LOG_SOURCE, vehicle);

  g_autoptr (GPtrArray) paths = input_folder_list (path, LOG_SOURCE, vehicle, NULL);
  return paths && paths->len > 0;
}

Track *
log_track_read (const char *location, const char *topic, const Vehicle *vehicle, Notes *notes)
{
  g_autofree char *path = location_to_path (location, NULL);
  g_autofree char *name = text_for_display (path ? path : location);
  Collection collection = { .needs_sensors = TRUE };
  for (Series series = 0; series < SERIES_COUNT; series++)
    collection.series[series] = track_new (name);

  /* The log's figures, such as its format, would pass for those of the sonar's files. */
  g_autoptr (Notes) log_notes = notes_new (NULL, NULL);
  LogOptions options = { { (char *) location }, .topic = (char *) topic };
  g_autoptr (Stage) source =
      stage_chain (file_source_new (&options.locations, LOG_SOURCE, &options, vehicle, log_notes),
                   stage_new_callback (collect, &collection, log_notes), NULL);
  stage_run (source);

  for (const char *const *warning = notes_warnings (log_notes); warning && *warning; warning++)
    notes_warn (notes, "%s", *warning);
  if (notes_error (log_notes))
    notes_take_error (notes, g_error_copy (notes_error (log_notes)));

  Track *track = notes_error (notes) ? NULL : take_track (&collection, vehicle, notes);
  for (Series series = 0; series < SERIES_COUNT; series++)
    g_clear_pointer (&collection.series[series], track_free);
  return track;
}
