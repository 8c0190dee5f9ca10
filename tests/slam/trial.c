/* The chain from the simulator to SLAM, and the measures of its results. */
#include "trial.h"

#include "detector.h"
#include "navigation.h"
#include "prepare.h"
#include "rigid.h"
#include "scalar.h"

#include <time.h>

#define FALSE_DISTANCE 3.0 /* m */

TrialPlan
trial_plan (guint seed)
{
  TrialPlan plan = { sim_options_default, slam_defaults };
  plan.sim.seed = seed;
  plan.sim.scene = SIM_SCENE_SCATTERED;
  plan.sim.samples = 300;
  plan.sim.ping_rate = 10;
  plan.sim.imu_rate = 25;
  return plan;
}

static double
cpu_seconds (void)
{
  struct timespec now;
  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return (double) now.tv_sec + 1e-9 * (double) now.tv_nsec;
}

typedef struct {
  Stage stage;
  Trial *trial;
} Stopwatch;

static void
time_push (Stage *stage, SubseaRecord *record)
{
  Trial *trial = ((Stopwatch *) stage)->trial;
  /* No sonar file says how its positions were made. */
  if (record_as_ping (record))
    record_as_ping (record)->pose.flags &= ~SUBSEA_POSE_DEAD_RECKONED;

  if (record->kind == SUBSEA_KIND_IMU) {
    stage_emit (stage, record);
    return;
  }

  double start = cpu_seconds ();
  stage_emit (stage, record);
  double spent = cpu_seconds () - start;
  trial->total_time += spent;
  trial->slowest_push = fmax (trial->slowest_push, spent);
}

static void
time_finish (Stage *stage)
{
  ((Stopwatch *) stage)->trial->mark = cpu_seconds ();
}

static void
collect (SubseaRecord *record, gpointer data)
{
  Trial *trial = data;
  const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;
  const SubseaClosure *closure = (const SubseaClosure *) record;

  g_assert_true (record_is_sound (record, record->size));
  contact_list_update (trial->objects, record);
  if (record->kind == SUBSEA_KIND_POSE)
    track_append (trial->live, point->time, &point->pose);
  if (record->kind == SUBSEA_KIND_REVISION) {
    const SubseaRevision *revision = (const SubseaRevision *) record;
    trial->revisions += !(revision->flags & SUBSEA_REVISION_FINAL);
    collect_final_revision (revision, trial->original, trial->final);
  }
  if (record->kind == SUBSEA_KIND_CLOSURE) {
    g_array_set_size (trial->closures, MAX (trial->closures->len, closure->id));
    g_array_index (trial->closures, SubseaClosure, closure->id - 1) = *closure;
  }
}

static void
collect_warning (NoteKind kind, const char *text, gpointer warnings)
{
  g_string_append_printf (warnings, "%s\n", text);
}

Trial *
trial_run (const TrialPlan *plan)
{
  static const StageClass stopwatch_class = { .push = time_push, .finish = time_finish };
  Trial *trial = g_new0 (Trial, 1);
  trial->warnings = g_string_new (NULL);
  trial->original = track_new ("original");
  trial->live = track_new ("live");
  trial->final = track_new ("final");
  trial->objects = contact_list_new ();
  trial->closures = g_array_new (FALSE, TRUE, sizeof (SubseaClosure));
  Notes *notes = trial->notes = notes_new (collect_warning, trial->warnings);

  SimOptions sim = plan->sim;
  sim.imu &= plan->logs;
  g_autoptr (Vehicle) given = vehicle_new (plan->vehicle, "vehicle.ini", NULL);
  trial->chain = sim_source_new (&sim, given, notes);
  trial->survey = sim_source_survey (trial->chain);
  const Vehicle *vehicle = &trial->survey->vehicle;

  Stopwatch *stopwatch = stage_new (&stopwatch_class, sizeof *stopwatch, notes);
  stopwatch->trial = trial;
  if (plan->logs)
    stage_chain (trial->chain, navigation_new (vehicle, &NAVIGATION_DEFAULTS, notes), NULL);
  stage_chain (trial->chain, prepare_pings (PING_READY, notes), detector_new (&detector_defaults, notes),
               &stopwatch->stage, sidescan_slam_new (&plan->slam, vehicle, notes),
               stage_new_callback (collect, trial, notes), NULL);

  stage_run (trial->chain);
  trial->total_time += cpu_seconds () - trial->mark;
  return trial;
}

void
trial_free (Trial *trial)
{
  stage_free (trial->chain);
  notes_free (trial->notes);
  g_string_free (trial->warnings, TRUE);
  track_free (trial->original);
  track_free (trial->live);
  track_free (trial->final);
  contact_list_free (trial->objects);
  g_array_unref (trial->closures);
  g_free (trial);
}

static Vec2
place_of (const Trial *trial, const SubseaPose *pose)
{
  return local_plane_from_geo (&trial->survey->plane, pose_position (pose));
}

/* Where the closure's place truly is, by how it lies from the final track at @time. */
static Vec2
true_place (const Trial *trial, const SubseaClosure *closure, gint64 time)
{
  SubseaPose pose, truth = sim_survey_pose (trial->survey, time);
  track_find_pose (trial->final, time, &pose);

  Vec2 offset = geo_offset (pose_position (&pose), (GeoPoint){ closure->latitude, closure->longitude });
  return vec2_add (place_of (trial, &truth), vec2_rotate (offset, truth.heading - pose.heading));
}

guint
trial_count_false_closures (const Trial *trial)
{
  guint count = 0;

  for (guint i = 0; i < trial->closures->len; i++) {
    const SubseaClosure *closure = &g_array_index (trial->closures, SubseaClosure, i);
    count += !(closure->flags & SUBSEA_CLOSURE_RETRACTED) &&
             vec2_distance (true_place (trial, closure, closure->times[0]),
                            true_place (trial, closure, closure->times[1])) > FALSE_DISTANCE;
  }
  return count;
}
