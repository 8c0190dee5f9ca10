/* The report shows things where they are, and stays small however large the survey. */
#include "angle.h"
#include "ping.h"
#include "slam-report.h"
#include "support.h"

#include <json-glib/json-glib.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#define SAMPLES 200
#define SPACING 0.1 /* m, across and along the track */
#define PINGS 400
#define DRIFT vec2 (3, -2) /* of the original track */
#define ROCK vec2 (25, 12) /* north and east of the start */

/* Far from the middle of its UTM zone, where grid north is not true north. */
#define START ((GeoPoint){ 70 * DEGREE, 17.9 * DEGREE })

typedef struct {
  Notes *notes;
  SlamOutcome *outcome;
  PingSpool *pings;
} Survey;

static SubseaPose
pose_at (Vec2 place)
{
  SubseaPose pose = { 0 };
  pose_set_position (&pose, geo_move (START, place));
  return pose;
}

static void
add_point (Survey *survey, double seconds, Vec2 place)
{
  GeoPoint original = geo_move (START, vec2_add (place, DRIFT));
  struct {
    SubseaRevision revision;
    SubseaRevisedPoint point;
  } record = {
    { RECORD_HEADER (record, SUBSEA_KIND_REVISION, 0), sizeof record.revision, 1, sizeof record.point,
      SUBSEA_REVISION_FINAL },
    { llround (seconds * SUBSEA_SECOND), pose_at (place), original.latitude, original.longitude },
  };
  slam_outcome_update (survey->outcome, &record.revision.header);
}

static void
add_ping (Survey *survey, guint number)
{
  g_auto (RecordSlot) slot = { NULL };
  SubseaSwath swath = { .count = SAMPLES, .spacing = SPACING, .horizontal_beam = DEGREE };
  SubseaPing model = { RECORD_HEADER (SubseaPing, SUBSEA_KIND_PING, number * SUBSEA_SECOND / 10),
                       pose_at (vec2_add (vec2 (number * SPACING, 0), DRIFT)), .altitude = 3,
                       .swath = { swath, swath } };
  SubseaPing *ping = ping_build (&slot, &model);

  FOR_EACH_SIDE (side) {
    for (guint i = 0; i < SAMPLES; i++) {
      Vec2 place = vec2 (number * SPACING, (i + 0.5) * (side == SUBSEA_PORT ? -SPACING : SPACING));
      subsea_ping_samples (ping, side)[i] = vec2_distance (place, ROCK) < 1 ? 20 : 1;
    }
  }
  slam_outcome_update (survey->outcome, &ping->header);
  ping_spool_add (survey->pings, &ping->header);
}

/* One line due north, past a bright rock. */
static void
set_up (Survey *survey, gconstpointer unused)
{
  g_autofree char *near = scratch_path ("report.html");
  survey->notes = notes_new (NULL, NULL);
  survey->outcome = slam_outcome_new (SUBSEA_KIND_PING);
  survey->pings = ping_spool_new (near, survey->notes);

  for (guint i = 0; i < PINGS; i++) {
    add_ping (survey, i);
    add_point (survey, i / 10.0, vec2 (i * SPACING, 0));
  }
}

static void
tear_down (Survey *survey, gconstpointer unused)
{
  ping_spool_free (survey->pings);
  slam_outcome_free (survey->outcome);
  notes_free (survey->notes);
}

static Overview *
draw (const Survey *survey)
{
  return overview_new (survey->outcome, survey->pings, SUBSEA_OVERLAP_BLEND, SPACING, NULL);
}

/* The middle of the picture's white pixels. */
static Vec2
find_rock (const OverviewPicture *picture)
{
  struct jpeg_error_mgr errors;
  struct jpeg_decompress_struct codec = { .err = jpeg_std_error (&errors) };
  jpeg_create_decompress (&codec);
  jpeg_mem_src (&codec, g_bytes_get_data (picture->jpeg, NULL), g_bytes_get_size (picture->jpeg));
  jpeg_read_header (&codec, TRUE);
  codec.out_color_space = JCS_GRAYSCALE;
  jpeg_start_decompress (&codec);

  g_autofree guint8 *row = g_malloc (codec.output_width);
  Vec2 sum = { 0 };
  guint count = 0;
  for (guint y = 0; y < codec.output_height; y++) {
    jpeg_read_scanlines (&codec, &row, 1);
    for (guint x = 0; x < codec.output_width; x++) {
      sum = row[x] > 200 ? vec2_add (sum, vec2 (x + 0.5, y + 0.5)) : sum;
      count += row[x] > 200;
    }
  }

  Vec2 place = vec2_add (picture->corner, vec2_scale (sum, picture->size.x / codec.output_width / count));
  jpeg_destroy_decompress (&codec);
  return place;
}

static void
assert_shows_rock (const Overview *overview)
{
  Vec2 true_place = overview_locate (overview, geo_move (START, ROCK));
  Vec2 drifted_place = overview_locate (overview, geo_move (START, vec2_add (ROCK, DRIFT)));

  assert_near (vec2_distance (find_rock (&overview->after), true_place), 0, 0.04);
  assert_near (vec2_distance (find_rock (&overview->before), drifted_place), 0, 0.04);
}

static void
test_shows_a_rock_where_each_track_puts_it (Survey *survey, gconstpointer unused)
{
  g_autoptr (Overview) overview = draw (survey);
  assert_shows_rock (overview);

  /* Zone 33 has its middle at 15 degrees. */
  assert_near (degrees (overview_get_north (overview)), -2.9 * sin (70 * DEGREE), 0.01);
}

static void
test_leaves_a_distant_stretch_out_of_the_frame (Survey *survey, gconstpointer unused)
{
  for (guint i = 0; i < 10; i++)
    add_point (survey, 1000 + i, vec2 (-300e3, i));

  g_autoptr (Overview) overview = draw (survey);
  g_assert_cmpfloat (overview->resolution, ==, SPACING);
  g_assert_true (isnan (overview_locate (overview, geo_move (START, vec2 (-300e3, 0))).x));
  assert_shows_rock (overview);
}

static void
add_contact (Survey *survey, guint id, GRand *random)
{
  struct {
    SubseaLandmark contact;
    guint8 chip[48 * 32];
  } record = { { RECORD_HEADER (record, SUBSEA_KIND_LANDMARK, 0), .id = id, .latitude = START.latitude,
                 .longitude = START.longitude, .length = id / 100.0, .confidence = 1,
                 .chip = { sizeof record.contact, 48, 32, SPACING } } };

  for (gsize i = 0; i < sizeof record.chip; i++)
    record.chip[i] = g_rand_int (random);
  slam_outcome_update (survey->outcome, &record.contact.header);
}

static void
add_closure (Survey *survey, guint id, SubseaClosureFlags flags)
{
  SubseaClosure closure = { RECORD_HEADER (SubseaClosure, SUBSEA_KIND_CLOSURE, 0), id, flags,
                            .latitude = START.latitude, .longitude = START.longitude };
  slam_outcome_update (survey->outcome, &closure.header);
}

static JsonNode *
write_report (const Survey *survey, gsize *size)
{
  g_autofree char *path = scratch_path ("report.html");
  g_autoptr (Overview) overview = draw (survey);
  g_assert_true (slam_report_write (path, survey->outcome, overview, survey->notes, NULL));

  g_autofree char *page = file_text (path), *json = report_json (page);
  *size = strlen (page);
  return json_from_string (json, NULL);
}

static void
test_stays_small_for_a_long_survey (Survey *survey, gconstpointer unused)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  for (guint i = 0; i < 86400; i++)
    add_point (survey, 100 + i, vec2 (3000 * sin (i / 3000.0), i / 20.0));
  for (guint id = 1; id <= 5000; id++)
    add_contact (survey, id, random);
  for (guint id = 1; id <= 20000; id++)
    add_closure (survey, id, 0);
  add_closure (survey, 7, SUBSEA_CLOSURE_RETRACTED);

  gsize size;
  g_autoptr (JsonNode) root = write_report (survey, &size);
  JsonObject *data = json_node_get_object (root);
  JsonObject *first = json_array_get_object_element (json_object_get_array_member (data, "contacts"), 0);

  g_assert_cmpuint (size, <, 2500000);
  g_assert_cmpint (json_object_get_int_member (data, "contactCount"), ==, 5000);
  g_assert_cmpint (json_object_get_int_member (data, "closureCount"), ==, 19999);
  g_assert_cmpint (json_object_get_int_member (first, "id"), ==, 5000);
  g_assert_cmpuint (json_array_get_length (json_object_get_array_member (data, "track")), ==, 2);
  assert_near (json_object_get_double_member (data, "duration"), 39.9 + 86399, 1e-3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/slam-report/shows-a-rock-where-each-track-puts-it", Survey, NULL, set_up,
              test_shows_a_rock_where_each_track_puts_it, tear_down);
  g_test_add ("/slam-report/leaves-a-distant-stretch-out-of-the-frame", Survey, NULL, set_up,
              test_leaves_a_distant_stretch_out_of_the_frame, tear_down);
  g_test_add ("/slam-report/stays-small-for-a-long-survey", Survey, NULL, set_up,
              test_stays_small_for_a_long_survey, tear_down);
  return g_test_run ();
}
