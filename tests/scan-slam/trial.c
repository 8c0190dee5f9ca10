/* The chain from the simulator to the estimator, and the measures of its results. */
#include "trial.h"

#include "localiser.h"
#include "navigation.h"
#include "octomap-file.h"
#include "octree-mapper.h"
#include "records.h"
#include "scan-detector.h"
#include "utc.h"

#define CARRIED (55 * SUBSEA_SECOND) /* of the path, in a kidnapping */
#define TURN (8 * SUBSEA_SECOND)

/* It stands before the estimator, and hides what the plan withholds. Times after a kidnapping are moved back. */
typedef struct {
  Stage stage;
  const DivePlan *plan;
  const SimSurvey *survey;
  gint64 kidnap_time;
  Track *reckoned, *live, *final, *unused;
  GArray *beliefs;
} Dive;

DivePlan
dive_plan (SimSiteKind site, guint seed, double duration)
{
  DivePlan plan = { sim_options_default };

  plan.sim.seed = seed;
  plan.sim.imu_rate = 25;
  plan.sim.payload = SIM_PAYLOAD_SCANNING;
  plan.sim.scanning.site = site;
  plan.sim.scanning.duration = duration;
  return plan;
}

static GeoPoint
true_position (const Dive *dive, gint64 time)
{
  SubseaPose pose = sim_survey_pose (dive->survey, time);
  return pose_position (&pose);
}

static void
withhold (Stage *stage, SubseaRecord *record)
{
  Dive *dive = (Dive *) stage;
  SubseaScanBeam *beam = record_as_scan_beam (record);

  if (beam && record->time >= dive->kidnap_time) {
    if (record->time - CARRIED < dive->kidnap_time)
      return;
    Vec2 back =
        geo_offset (true_position (dive, dive->kidnap_time + CARRIED), true_position (dive, dive->kidnap_time));
    pose_set_position (&beam->pose, geo_move (pose_position (&beam->pose), back));
    record->time -= CARRIED;
  }
  if (beam)
    track_append (dive->reckoned, record->time, &beam->pose);
  if (beam && dive->plan->aid == AID_NONE)
    beam->pose = POSE_UNKNOWN;
  stage_emit (stage, record);
}

static void
collect (SubseaRecord *record, gpointer data)
{
  Dive *dive = data;
  const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;

  g_assert_true (record_is_sound (record, record->size));
  if (record->kind == SUBSEA_KIND_POSE)
    track_append (dive->live, point->time, &point->pose);
  if (record->kind == SUBSEA_KIND_REVISION)
    collect_final_revision ((const SubseaRevision *) record, dive->unused, dive->final);
  if (record_as_scan_belief (record))
    g_array_append_vals (dive->beliefs, record, 1);
}

static gint64
true_time (const Dive *dive, gint64 time)
{
  return time >= dive->kidnap_time ? time + CARRIED : time;
}

static double
error_at (const Dive *dive, const Track *track, gint64 time)
{
  SubseaPose pose;
  return track_find_pose (track, time, &pose)
             ? geo_distance (pose_position (&pose), true_position (dive, true_time (dive, time)))
             : 0;
}

static void
judge_beliefs (const Dive *dive, DiveResult *result)
{
  guint finals = 0, confident = 0;

  result->fewest_particles = G_MAXUINT;
  for (guint i = 0; i < dive->beliefs->len; i++) {
    const SubseaScanBelief *belief = &g_array_index (dive->beliefs, SubseaScanBelief, i);
    gboolean is_final = belief->flags & SUBSEA_BELIEF_FINAL, is_sure = belief->confidence >= SUBSEA_SCAN_CONFIDENT;
    gboolean cannot_know = !is_final && belief->time + SUBSEA_SECOND / 5 >= dive->kidnap_time &&
                           belief->time - TURN < dive->kidnap_time;

    finals += is_final;
    confident += is_final && is_sure;
    result->wrongly_confident += is_sure && !cannot_know &&
                                 error_at (dive, is_final ? dive->final : dive->live, belief->time) > BELIEF_RADIUS;
    result->fewest_particles = MIN (result->fewest_particles, belief->particles);
    result->most_particles = MAX (result->most_particles, belief->particles);
  }
  result->confident = finals > 0 ? (double) confident / finals : 0;
}

static TrackError
measure (const Dive *dive, Track *track)
{
  for (guint i = 0; i < track->poses->len; i++)
    g_array_index (track->poses, TimedPose, i).time = true_time (dive, track_at (track, i)->time);

  TrackError error = track_error (dive->survey, track);
  track_free (track);
  return error;
}

static DiveResult
judge (Dive *dive, const Notes *notes)
{
  const TimedPose *end = track_at (dive->final, dive->final->poses->len - 1);
  Covariance2 spread = { pow (end->pose.sigma_north, 2), end->pose.covariance_north_east,
                         pow (end->pose.sigma_east, 2) };
  DiveResult result = {
    .end_error = error_at (dive, dive->final, end->time),
    .end_sigma = covariance2_ellipse (spread).major,
    .found_after_turns = summary_figure (notes, "found_after_turns"),
    .loop_closures = (guint) fmax (summary_figure (notes, "loop_closures"), 0),
    .warnings = g_strv_length ((char **) notes_warnings (notes)),
    .hidden_percent = summary_figure (notes, "hidden_sightings_percent"),
  };

  judge_beliefs (dive, &result);
  result.reckoned = measure (dive, dive->reckoned);
  result.live = measure (dive, dive->live);
  result.final = measure (dive, dive->final);
  track_free (dive->unused);
  g_array_unref (dive->beliefs);
  return result;
}

static Dive *
dive_new (const DivePlan *plan, const SimSurvey *survey, Notes *notes)
{
  static const StageClass klass = { .push = withhold };
  Dive *dive = stage_new (&klass, sizeof *dive, notes);

  dive->plan = plan;
  dive->survey = survey;
  dive->kidnap_time =
      plan->kidnapped_at > 0 ? SIM_START_TIME + utc_from_seconds (plan->kidnapped_at) : G_MAXINT64 / 2;
  dive->reckoned = track_new ("reckoned");
  dive->live = track_new ("live");
  dive->final = track_new ("final");
  dive->unused = track_new ("as it came");
  dive->beliefs = g_array_new (FALSE, FALSE, sizeof (SubseaScanBelief));
  return dive;
}

DiveResult
dive_run (const DivePlan *plan)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Vehicle) given = vehicle_new (plan->vehicle, "vehicle.ini", NULL);
  SimOptions sim = plan->sim;
  sim.imu = sim.attitude = sim.depth = plan->aid == AID_LOGS || plan->aid == AID_COMPASS;
  sim.dvl = plan->aid == AID_LOGS;

  ScanSlamOptions slam = { plan->method, PARTICLE_DEFAULTS };
  ParticleFilterOptions filter = { plan->start, PARTICLE_DEFAULTS };
  OctreeMapperOptions mapper = { (char *) plan->map_made, .resolution = octree_mapper_defaults.resolution };
  slam.particles.seed = filter.particles.seed = sim.seed;

  g_autoptr (Stage) chain = sim_source_new (&sim, given, notes);
  const SimSurvey *survey = sim_source_survey (chain);
  Vehicle vehicle = survey->vehicle;
  if (plan->knows_heading || (plan->aid == AID_NONE && plan->start == PARTICLE_START_KNOWN))
    vehicle.start_pose.heading = sim_survey_pose (survey, SIM_START_TIME).heading;
  if (plan->knows_heading)
    vehicle.start_pose.heading_sigma = G_PI / 180;
  if (plan->aid == AID_NONE)
    vehicle.start_pose.depth = sim_survey_pose (survey, SIM_START_TIME).depth;

  Dive *dive = dive_new (plan, survey, notes);
  if (sim.imu)
    stage_chain (chain, navigation_new (&vehicle, &NAVIGATION_DEFAULTS, notes), NULL);
  stage_chain (chain, &dive->stage,
               plan->map ? particle_filter_new (octomap_read (plan->map, NULL), &filter, &vehicle, notes)
                         : scan_slam_new (&slam, &vehicle, notes),
               NULL);
  if (plan->map_made)
    stage_chain (chain, octree_mapper_new (&mapper, &vehicle, notes), NULL);
  stage_chain (chain, stage_new_callback (collect, dive, notes), NULL);

  stage_run (chain);
  g_assert_no_error (notes_error (notes));
  return judge (dive, notes);
}

void
dive_make_map (const DivePlan *plan, double duration, const char *path)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  OctreeMapperOptions mapper = { (char *) path, .resolution = octree_mapper_defaults.resolution };
  SimOptions sim = dive_plan (plan->sim.scanning.site, plan->sim.seed + 1000, duration).sim;
  sim.scanning.layout = plan->sim.scanning.layout;
  sim.ping_pose = SIM_POSE_TRUE;
  sim.imu = sim.attitude = sim.depth = sim.dvl = FALSE;

  g_autoptr (Stage) chain = sim_source_new (&sim, NULL, notes);
  stage_chain (chain, scan_detector_new (&scan_detector_defaults, notes),
               octree_mapper_new (&mapper, &sim_source_survey (chain)->vehicle, notes), NULL);
  stage_run (chain);
  g_assert_no_error (notes_error (notes));
}
