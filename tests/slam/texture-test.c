/* Texture ties against the truth: on painted seabeds, on simulated surveys and on recordings. */
#include "angle.h"
#include "georeference.h"
#include "ping.h"
#include "prepare.h"
#include "scalar.h"
#include "sim-source.h"
#include "sonar-source.h"
#include "support.h"
#include "texture.h"
#include "track-reader.h"

#define RANGE 32.0
#define SAMPLES 256
#define STEP 0.2 /* metres between pings, at a metre a second */
#define PASS_LENGTH 66.0
#define ONE_WAY_SIGMA 100.0 /* a tie whose error is longer fixes one direction only */

/* A matcher, with the track that it is told and the true one. */
typedef struct {
  Texture *texture;
  GArray *ties;
  Track *believed, *truth;
  LocalPlane plane;
  double drift_sigma;
  GRand *random;
} Trial;

static Trial *
trial_new (guint seed)
{
  Trial *trial = g_new (Trial, 1);
  *trial = (Trial){
    .texture = texture_new (&texture_defaults),
    .ties = g_array_new (FALSE, FALSE, sizeof (TextureTie)),
    .believed = track_new ("believed"),
    .truth = track_new ("truth"),
    .plane = local_plane_at ((GeoPoint){ 1, 0.2 }),
    .drift_sigma = 5,
    .random = g_rand_new_with_seed (seed),
  };
  return trial;
}

static void
trial_free (Trial *trial)
{
  texture_free (trial->texture);
  g_array_unref (trial->ties);
  track_free (trial->believed);
  track_free (trial->truth);
  g_rand_free (trial->random);
  g_free (trial);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Trial, trial_free)

static TexturePose
pose_on (const Trial *trial, const Track *track, gint64 time)
{
  SubseaPose pose;
  g_assert_true (track_find_pose (track, time, &pose));
  return (TexturePose){ local_plane_from_geo (&trial->plane, pose_position (&pose)), pose.heading };
}

static TexturePose
believed_pose (gint64 time, gpointer data)
{
  const Trial *trial = data;
  return pose_on (trial, trial->believed, time);
}

static Covariance2
believed_drift (const TextureView *earlier, const TextureView *later, gpointer data)
{
  const Trial *trial = data;
  return (Covariance2){ square (trial->drift_sigma), 0, square (trial->drift_sigma) };
}

static void
match_until (Trial *trial, gint64 time)
{
  TextureTrack track = { time, believed_pose, believed_drift, trial };
  texture_break (trial->texture);
  while (texture_step (trial->texture, &track, trial->ties))
    continue;
}

static void
match (Trial *trial)
{
  match_until (trial, G_MAXINT64);
}

static Vec2
true_place (const Trial *trial, TextureView view)
{
  TexturePose pose = pose_on (trial, trial->truth, view.time);
  return vec2_add (pose.position, vec2_rotate (view.offset, pose.heading));
}

static gboolean
is_one_way (const TextureTie *tie)
{
  return covariance2_ellipse (tie->covariance).major > ONE_WAY_SIGMA;
}

/* Fails if a tie is out by more than @most metres, in a direction that it claims to fix. Returns the mean NEES for
 * each such direction. */
static double
check_ties (const Trial *trial, guint least_count, double most)
{
  double nees = 0;
  g_assert_cmpuint (trial->ties->len, >=, least_count);

  for (guint i = 0; i < trial->ties->len; i++) {
    const TextureTie *tie = &g_array_index (trial->ties, TextureTie, i);
    Vec2 error = vec2_sub (true_place (trial, tie->earlier), true_place (trial, tie->later));
    Vec2 along = vec2_from_angle (covariance2_ellipse (tie->covariance).orientation);

    assert_near (is_one_way (tie) ? vec2_cross (along, error) : vec2_norm (error), 0, most);
    nees += covariance2_mahalanobis (tie->covariance, error) / (is_one_way (tie) ? 1 : 2) / trial->ties->len;
  }
  return nees;
}

static void
assert_all_one_way (const Trial *trial, double direction)
{
  for (guint i = 0; i < trial->ties->len; i++) {
    const TextureTie *tie = &g_array_index (trial->ties, TextureTie, i);
    g_assert_true (is_one_way (tie));
    assert_near (sin (covariance2_ellipse (tie->covariance).orientation - direction), 0, 0.1);
  }
}

/* Painted seabeds. */

typedef struct {
  Vec2 place;
  Vec2 direction; /* in which the sound travels */
  double range;
  double travel; /* along the pass */
} Look;

typedef double (*Seabed) (const Look *look);

typedef struct {
  Vec2 start;
  double heading;
  Vec2 drift;           /* of the believed track */
  double compass_error; /* of its heading */
} Pass;

static const Pass outward = { { 0, 0 }, 0 };
static const Pass back = { { PASS_LENGTH, 36 }, G_PI, .drift = { 4, -6 } };

static void
listen (Trial *trial, Seabed seabed, const Pass *pass, double travel, SubseaPing *ping)
{
  Vec2 place = vec2_add (pass->start, vec2_scale (vec2_from_angle (pass->heading), travel));

  FOR_EACH_SIDE (side) {
    Look look = { .direction = vec2_from_angle (pass->heading + (side == SUBSEA_PORT ? -G_PI_2 : G_PI_2)),
                  .travel = travel };
    for (int i = 0; i < SAMPLES; i++) {
      look.range = (i + 0.5) * RANGE / SAMPLES;
      look.place = vec2_add (place, vec2_scale (look.direction, look.range));
      subsea_ping_samples (ping, side)[i] = seabed (&look) * g_rand_double_range (trial->random, 0.5, 1.5);
    }
  }

  ping->pose.heading = pass->heading;
  pose_set_position (&ping->pose, local_plane_to_geo (&trial->plane, place));
  track_append (trial->truth, ping->header.time, &ping->pose);

  ping->pose.heading += pass->compass_error;
  pose_set_position (&ping->pose, local_plane_to_geo (&trial->plane, vec2_add (place, pass->drift)));
  track_append (trial->believed, ping->header.time, &ping->pose);
}

static void
swim (Trial *trial, Seabed seabed, Pass pass)
{
  g_auto (RecordSlot) slot = { 0 };
  SubseaSwath swath = { .count = SAMPLES, .spacing = RANGE / SAMPLES };
  SubseaPing *ping = ping_build (&slot, &(SubseaPing){ .altitude = 4, .swath = { swath, swath } });

  for (int i = 0; i * STEP < PASS_LENGTH; i++) {
    ping->header.time = llround (trial->truth->poses->len * STEP * SUBSEA_SECOND);
    listen (trial, seabed, &pass, i * STEP, ping);
    texture_add_ping (trial->texture, ping);
  }
}

static Trial *
survey (Seabed seabed, Pass second, guint seed)
{
  Trial *trial = trial_new (seed);
  swim (trial, seabed, outward);
  swim (trial, seabed, second);
  return trial;
}

/* From -1 to 1. */
static double
hash (double x, double y)
{
  guint32 bits = (guint32) (int) x * 0x9e3779b1u ^ (guint32) (int) y * 0x85ebca77u;
  bits = (bits ^ bits >> 15) * 0xc2b2ae3du;
  return (bits ^ bits >> 13) / 2147483648.0 - 1;
}

/* Smooth noise with features @size metres across. */
static double
mottle (Vec2 place, double size)
{
  double x = floor (place.x / size), y = floor (place.y / size);
  double across = place.y / size - y;
  return lerp (lerp (hash (x, y), hash (x, y + 1), across), lerp (hash (x + 1, y), hash (x + 1, y + 1), across),
               place.x / size - x);
}

static double
mottled (const Look *look)
{
  return 1 + 0.25 * mottle (look->place, 1.7);
}

static double
featureless (const Look *look)
{
  return 1;
}

/* Bands of range, stripes of roll, and a bright nadir, the same on every pass. */
static double
banded (const Look *look)
{
  return (1 + 0.3 * mottle (vec2 (look->range, 0), 1.5)) * (1 + 0.3 * mottle (vec2 (0, look->travel), 1.5)) *
         (look->range < 3 ? 3 : 1);
}

static double
rippled (const Look *look)
{
  Vec2 wave = vec2 (0.6, 0.8);
  return 1 + 0.4 * vec2_dot (wave, look->direction) * sin (vec2_dot (wave, look->place) * 2 * G_PI / 3);
}

/* Hummocks of one material: the slopes that face the sonar are bright. */
static double
hummocky (const Look *look)
{
  return 1 + 0.5 * (mottle (vec2_add (look->place, vec2_scale (look->direction, 0.4)), 2) -
                    mottle (vec2_sub (look->place, vec2_scale (look->direction, 0.4)), 2));
}

/* Identical rocks on a lattice, each with its shadow. */
static double
rocky (const Look *look)
{
  Vec2 from_rock = vec2 (remainder (look->place.x, 9), remainder (look->place.y, 11));
  double behind = vec2_dot (from_rock, look->direction);
  if (fabs (vec2_cross (from_rock, look->direction)) > 0.8 || behind < -0.8 || behind > 4)
    return 1;
  return behind < 0 ? 3 : 0.1;
}

#define LINE_DIRECTION (60 * DEGREE)

static double
from_line (const Look *look)
{
  return vec2_cross (vec2_from_angle (LINE_DIRECTION), vec2_sub (look->place, vec2 (18, 18)));
}

/* Bright on the side that faces the sonar, and dark on the other. */
static double
piped (const Look *look)
{
  gboolean faces = from_line (look) * vec2_cross (vec2_from_angle (LINE_DIRECTION), look->direction) < 0;
  return fabs (from_line (look)) > 0.6 ? 1 : faces ? 2.5 : 0.2;
}

static double
edged (const Look *look)
{
  return from_line (look) > 0 ? 1.25 : 0.8;
}

/* Furrows of uneven width, which fix one direction well. */
static double
furrowed (const Look *look)
{
  return 1 + 0.3 * mottle (vec2 (from_line (look), 0), 1.2);
}

static void
test_finds_the_drift_from_any_direction (void)
{
  const Pass passes[] = {
    back,
    { { 0, 12 }, 0, .drift = { -9, 3 } },
    { { 30, -33 }, G_PI_2, .drift = { 7, 7 } },
    { { 60, 50 }, -2.4, .drift = { 0.2, -11 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (passes); i++) {
    g_autoptr (Trial) trial = survey (mottled, passes[i], i);
    match (trial);
    check_ties (trial, 2, 0.15);
  }
}

static void
test_bears_a_compass_error (void)
{
  Pass pass = back;
  pass.compass_error = 6 * DEGREE;
  g_autoptr (Trial) trial = survey (mottled, pass, 1);
  match (trial);
  check_ties (trial, 2, 0.2);
}

static void
test_searches_as_far_as_the_drift_may_be (void)
{
  Pass pass = back;
  pass.drift = vec2 (-26, 0);
  g_autoptr (Trial) trial = survey (mottled, pass, 1);

  trial->drift_sigma = 2;
  match (trial);
  g_assert_cmpuint (trial->ties->len, ==, 0);

  trial->drift_sigma = 15;
  texture_retry (trial->texture);
  match (trial);
  check_ties (trial, 2, 0.15);
}

static void
test_gives_no_tie_twice (void)
{
  g_autoptr (Trial) trial = survey (mottled, back, 1);
  match (trial);
  guint count = trial->ties->len;

  texture_retry (trial->texture);
  match (trial);
  g_assert_cmpuint (count, >, 0);
  g_assert_cmpuint (trial->ties->len, ==, count);
}

static void
test_waits_for_the_track (void)
{
  g_autoptr (Trial) trial = survey (mottled, back, 1);
  match_until (trial, llround ((PASS_LENGTH + RANGE / 2) * SUBSEA_SECOND));
  g_assert_cmpuint (trial->ties->len, ==, 0);

  match (trial);
  check_ties (trial, 2, 0.15);
}

static void
test_refuses (gconstpointer data)
{
  const Pass passes[] = { back, { { 0, 5 }, 0, .drift = { 3, -4 } } };
  Seabed seabed = *(const Seabed *) data;

  for (gsize i = 0; i < G_N_ELEMENTS (passes); i++) {
    g_autoptr (Trial) trial = survey (seabed, passes[i], i);
    match (trial);
    g_assert_cmpuint (trial->ties->len, ==, 0);
  }
}

static void
test_refuses_relief_lit_from_the_other_side (void)
{
  g_autoptr (Trial) trial = survey (hummocky, back, 1);
  match (trial);
  g_assert_cmpuint (trial->ties->len, ==, 0);
}

static void
test_fixes_one_direction (gconstpointer data)
{
  g_autoptr (Trial) trial = survey (*(const Seabed *) data, back, 1);
  match (trial);
  g_assert_cmpfloat (check_ties (trial, 2, 0.6), <, 2);
  assert_all_one_way (trial, LINE_DIRECTION);
}

static void
test_survives_broken_pings (void)
{
  const double odd[] = { 0, -1, NAN, INFINITY, 1e30, 1e-30 };
  g_autoptr (Trial) trial = trial_new (1);
  g_auto (RecordSlot) slot = { 0 };

  for (int i = 0; i < 2400; i++) {
    SubseaSwath swath = { .count = SAMPLES, .spacing = RANGE / SAMPLES };
    SubseaPing model = { .header.time = i * SUBSEA_SECOND / 5,
                         .altitude = i % 97 ? 4 : NAN,
                         .swath = { swath, swath } };
    model.swath[SUBSEA_PORT].count = i % 600 < 300 ? SAMPLES : 0;
    pose_set_position (&model.pose, local_plane_to_geo (&trial->plane, vec2 (MIN (i % 400, 300) * STEP, 0)));
    track_append (trial->believed, model.header.time, &model.pose);
    model.pose.heading = i % 53 ? 0 : NAN;

    SubseaPing *ping = ping_build (&slot, &model);
    FOR_EACH_SIDE (side)
      for (guint j = 0; j < ping->swath[side].count; j++)
        subsea_ping_samples (ping, side)[j] = odd[i / 400];
    texture_add_ping (trial->texture, ping);
  }

  match (trial);
  g_assert_cmpuint (trial->ties->len, ==, 0);
}

/* Simulated and recorded surveys. */

static void
take_ping (SubseaRecord *record, gpointer data)
{
  Trial *trial = data;
  const SubseaPing *ping = record_as_ping (record);
  if (ping == NULL)
    return;

  if (trial->believed->poses->len == 0)
    trial->plane = local_plane_at (pose_position (&ping->pose));
  track_append (trial->believed, record->time, &ping->pose);
  texture_add_ping (trial->texture, ping);
}

static void
play (Trial *trial, Stage *source, HeadingSource heading)
{
  Notes *notes = source->notes;
  GeoreferenceOptions options = georeference_defaults;
  options.heading = heading;

  stage_run (stage_chain (source, georeference_new (&options, notes), prepare_pings (PING_READY, notes),
                          stage_new_callback (take_ping, trial, notes), NULL));
  g_assert_no_error (notes_error (notes));
}

static void
play_files (Trial *trial, const Locations *locations, const char *vehicle_path, HeadingSource heading)
{
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autofree char *text = vehicle_path ? vehicle_load_text (vehicle_path, NULL) : NULL;
  g_autoptr (Vehicle) vehicle = vehicle_new (text, "vehicle.ini", NULL);
  SonarOptions options = { 0 };
  g_autoptr (Stage) source = sonar_source_new (locations, (Division){ 0 }, &options, vehicle, notes);
  play (trial, source, heading);
}

static void
test_ties_a_survey_without_objects (void)
{
  SimOptions options = sim_options_default;
  options.scene = SIM_SCENE_EMPTY;
  options.samples = 400;
  options.ping_rate = 8;
  options.imu = FALSE;

  g_autoptr (Trial) trial = trial_new (1);
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Stage) source = sim_source_new (&options, NULL, notes);
  play (trial, source, HEADING_AUTO);

  for (guint i = 0; i < trial->believed->poses->len; i++) {
    gint64 time = track_at (trial->believed, i)->time;
    SubseaPose pose = sim_survey_pose (sim_source_survey (source), time);
    track_append (trial->truth, time, &pose);
  }
  match (trial);
  g_assert_cmpfloat (check_ties (trial, 15, 0.5), <, 1.5);
}

static void
test_is_honest_on_a_rippled_slope (void)
{
  g_autofree char *folder = shared_path ("missions/rough");
  if (folder == NULL)
    return;

  g_autofree char *sonar = g_build_filename (folder, "survey.xtf", NULL);
  g_autofree char *vehicle = g_build_filename (folder, "vehicle.ini", NULL);
  g_autofree char *truth = g_build_filename (folder, "truth/track.csv", NULL);
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Trial) trial = trial_new (1);
  track_free (trial->truth);
  trial->truth = track_read (truth, NULL, notes);

  play_files (trial, &(Locations){ .location = sonar }, vehicle, HEADING_AUTO);
  match (trial);
  assert_near (check_ties (trial, 12, 1), 1.2, 0.8);
}

/* The track by the course is right to about a metre. The second line is then moved, and the ties must not follow.
 */
static void
test_ties_real_pipelines (void)
{
  g_autofree char *folder = shared_path ("data/sidescan/pipelines");
  if (folder == NULL)
    return;

  g_autofree char *west = g_build_filename (folder, "west.xtf", NULL);
  g_autofree char *east = g_build_filename (folder, "east.xtf", NULL);
  g_autoptr (Trial) trial = trial_new (1);
  play_files (trial, &(Locations){ .locations = (char *[]){ west, east, NULL } }, NULL, HEADING_COURSE);

  for (guint i = 0; i < trial->believed->poses->len; i++) {
    TimedPose *point = &g_array_index (trial->believed->poses, TimedPose, i);
    track_append (trial->truth, point->time, &point->pose);
    if (sin (point->pose.heading) > 0)
      pose_set_position (&point->pose, geo_move (pose_position (&point->pose), vec2 (0, -8)));
  }
  match (trial);
  check_ties (trial, 4, 1.5);

  for (guint i = 0; i < trial->ties->len; i++)
    g_assert_true (is_one_way (&g_array_index (trial->ties, TextureTie, i)));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/texture/finds-the-drift-from-any-direction", test_finds_the_drift_from_any_direction);
  g_test_add_func ("/texture/bears-a-compass-error", test_bears_a_compass_error);
  g_test_add_func ("/texture/searches-as-far-as-the-drift-may-be", test_searches_as_far_as_the_drift_may_be);
  g_test_add_func ("/texture/gives-no-tie-twice", test_gives_no_tie_twice);
  g_test_add_func ("/texture/waits-for-the-track", test_waits_for_the_track);
  g_test_add_data_func ("/texture/refuses-speckle", &(Seabed){ featureless }, test_refuses);
  g_test_add_data_func ("/texture/refuses-what-moves-with-the-sonar", &(Seabed){ banded }, test_refuses);
  g_test_add_data_func ("/texture/refuses-ripples", &(Seabed){ rippled }, test_refuses);
  g_test_add_data_func ("/texture/refuses-identical-rocks", &(Seabed){ rocky }, test_refuses);
  g_test_add_func ("/texture/refuses-relief-lit-from-the-other-side", test_refuses_relief_lit_from_the_other_side);
  g_test_add_data_func ("/texture/a-pipeline-fixes-one-direction", &(Seabed){ piped }, test_fixes_one_direction);
  g_test_add_data_func ("/texture/an-edge-fixes-one-direction", &(Seabed){ edged }, test_fixes_one_direction);
  g_test_add_data_func ("/texture/furrows-fix-one-direction", &(Seabed){ furrowed }, test_fixes_one_direction);
  g_test_add_func ("/texture/survives-broken-pings", test_survives_broken_pings);
  g_test_add_func ("/texture/ties-a-survey-without-objects", test_ties_a_survey_without_objects);
  g_test_add_func ("/texture/is-honest-on-a-rippled-slope", test_is_honest_on_a_rippled_slope);
  g_test_add_func ("/texture/ties-real-pipelines", test_ties_real_pipelines);
  return g_test_run ();
}
