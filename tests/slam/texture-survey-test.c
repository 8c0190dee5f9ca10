/* Texture ties against the truth, on simulated surveys and on recordings. */
#include "georeference.h"
#include "prepare.h"
#include "sim-source.h"
#include "sonar-source.h"
#include "support.h"
#include "texture-trial.h"
#include "track-reader.h"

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
  g_test_add_func ("/texture/ties-a-survey-without-objects", test_ties_a_survey_without_objects);
  g_test_add_func ("/texture/is-honest-on-a-rippled-slope", test_is_honest_on_a_rippled_slope);
  g_test_add_func ("/texture/ties-real-pipelines", test_ties_real_pipelines);
  return g_test_run ();
}
