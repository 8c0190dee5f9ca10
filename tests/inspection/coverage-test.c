/* The unrolled net, from simulated frames with their true poses, against the simulator's own account of what they
 * showed. */
#include "angle.h"
#include "inspect-results.h"
#include "jpeg-writer.h"
#include "net-picture.h"
#include "sim-camera.h"
#include "sim-net.h"
#include "sim-source.h"
#include "support.h"

typedef struct {
  Capture *capture;
  Stage *source;
  const SimSurvey *survey;
  SimPen pen;
  Album *album;
  GArray *photos;
  NetSurface *surface;
} Dive;

static SubseaView
find_true_view (const Dive *dive, gint64 time)
{
  SimState state = sim_survey_state (dive->survey, time);
  Vec3 camera = sim_state_locate (&state, vec3 (0, 0, 0)), echoes[3];
  const Vec3 beams[] = { { 1, 0, -0.3 }, { 1, 0.3, 0.2 }, { 1, -0.3, 0.2 } };
  for (int i = 0; i < 3; i++) {
    Vec3 beam = quat_rotate (state.level_from_body, beams[i]);
    echoes[i] = vec3_scale (beam, sim_pen_cast (&dive->pen, camera, beam));
  }

  Vec3 normal = vec3_cross (vec3_sub (echoes[1], echoes[0]), vec3_sub (echoes[2], echoes[0]));
  normal = vec3_scale (normal, 1 / vec3_norm (normal));
  return (SubseaView){ RECORD_HEADER (SubseaView, SUBSEA_KIND_VIEW, time),
                       time,
                       time,
                       sim_survey_pose (dive->survey, time),
                       .normal = { normal.x, normal.y, normal.z },
                       .distance = vec3_dot (normal, echoes[0]) };
}

static void
add_frame (SubseaRecord *record, gpointer data)
{
  Dive *dive = data;
  const SubseaFrame *frame = record_as_frame (record);
  if (!frame)
    return;

  g_autoptr (GBytes) jpeg = jpeg_from_rgb (subsea_frame_pixels (frame), frame->width, frame->height);
  g_autofree SubseaKeyframe *keyframe =
      keyframe_new (record->time, frame->width, frame->height, 0, g_bytes_get_size (jpeg));
  memcpy (subsea_keyframe_jpeg (keyframe), g_bytes_get_data (jpeg, NULL), keyframe->jpeg_size);
  SubseaView view = find_true_view (dive, record->time);

  album_update (dive->album, &keyframe->header, dive->capture->notes);
  album_update (dive->album, &view.header, dive->capture->notes);
}

static SimOptions
short_inspection (void)
{
  SimOptions options = sim_options_default;
  options.payload = SIM_PAYLOAD_CAMERA;
  options.imu = options.dvl = options.depth = options.attitude = FALSE;
  options.camera.passes = 2;
  options.camera.pass_length = 8;
  options.camera.rate = 0.25;
  options.camera.fish = 0;
  return options;
}

static Dive *
dive_new (SimOptions options)
{
  Dive *dive = g_new0 (Dive, 1);
  dive->capture = capture_new ();
  dive->source = sim_source_new (&options, NULL, dive->capture->notes);
  dive->survey = sim_source_survey (dive->source);
  dive->pen = sim_pen_make (&dive->survey->options);
  dive->album = album_new (NULL, &dive->survey->vehicle, NULL);

  stage_run (stage_chain (dive->source, stage_new_callback (add_frame, dive, dive->capture->notes), NULL));
  dive->photos = album_list_photos (dive->album, dive->capture->notes);
  dive->surface = net_surface_new (dive->photos, inspect_defaults.reach);
  return dive;
}

static void
dive_free (Dive *dive)
{
  net_surface_free (dive->surface);
  g_array_unref (dive->photos);
  album_free (dive->album);
  stage_free (dive->source);
  capture_free (dive->capture);
  g_free (dive);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Dive, dive_free)

/* The true net behind a place in @grid, given as shares of its width and height. */
static Vec3
find_true_point (const Dive *dive, const NetGrid *grid, double across, double down)
{
  double bearing = grid->first_bearing + across * net_grid_span (grid);
  Vec3 axis = vec3 (dive->surface->axis.x, dive->surface->axis.y, grid->top + down * grid->height * grid->cell);
  Vec3 outward = vec3 (cos (bearing), sin (bearing), 0);
  return vec3_add (axis, vec3_scale (outward, sim_pen_cast (&dive->pen, axis, outward)));
}

static double
find_true_share (const Dive *dive, const NetGrid *grid)
{
  const int steps = 40;
  int seen = 0;

  for (int down = 0; down < steps; down++)
    for (int across = 0; across < steps; across++)
      seen +=
          sim_camera_saw (dive->survey, find_true_point (dive, grid, (across + 0.5) / steps, (down + 0.5) / steps));
  return (double) seen / (steps * steps);
}

/* The share of the seen pixels that are dark just where the true net has growth. */
static double
find_agreement (const Dive *dive, const NetGrid *area)
{
  SimNet net = sim_net_make (&dive->survey->options);
  g_autoptr (NetPicture) picture = net_picture_new (dive->surface, dive->album, dive->photos, area, 0.06);
  g_autofree guint8 *rgb = net_picture_to_rgb (picture);
  const NetGrid *grid = &picture->grid;
  int dark = 0, dark_in_truth = 0;

  for (int row = 0; row < grid->height; row++) {
    for (int column = 0; column < grid->width; column++) {
      const guint8 *pixel = rgb + 3 * (row * grid->width + column);
      if (pixel[0] > pixel[1] || pixel[1] > 70)
        continue;

      Vec3 point = find_true_point (dive, grid, (column + 0.5) / grid->width, (row + 0.5) / grid->height);
      dark++;
      dark_in_truth += sim_net_brightness (&net, sim_pen_unroll (&dive->pen, point), 0.05) < 0.4;
    }
  }
  g_assert_cmpint (dark, >, 300);
  return (double) dark_in_truth / dark;
}

static void
test_shows_a_skipped_strip (void)
{
  SimOptions options = short_inspection ();
  options.camera.skipped = 3;
  g_autoptr (Dive) dive = dive_new (options);
  g_autoptr (NetCoverage) coverage = net_coverage_new (dive->surface, dive->photos, (NetArea){ 0 });

  assert_near (dive->surface->radius, options.camera.radius, 1.5);
  assert_near (coverage->share, find_true_share (dive, &coverage->grid), 0.015);
  g_assert_cmpfloat (find_agreement (dive, &coverage->grid), >, 0.95);

  /* The passes are at 2 and 5.9 m, and each sees about 1.2 m up and down. */
  NetGap strip = g_array_index (coverage->gaps, NetGap, 0);
  g_assert_cmpfloat (strip.top, <, 3.4);
  g_assert_cmpfloat (strip.bottom, >, 4.6);
  g_assert_cmpfloat (strip.area, >, 8);

  /* It lies across north. Asked for all the pen, the share is what was said of the circle. */
  NetArea all = { 0, 2 * G_PI, coverage->grid.top, net_grid_bottom (&coverage->grid) };
  g_autoptr (NetCoverage) whole = net_coverage_new (dive->surface, dive->photos, all);
  assert_near (whole->share, coverage->circle_share, 0.001);
  assert_near (whole->share, coverage->share * net_grid_span (&coverage->grid) / (2 * G_PI), 0.002);

  /* With the seam behind the ROV, all that is unseen at the first pass's depth is still one gap. */
  NetArea band = { G_PI, 3 * G_PI, 1.8, 2.2 };
  g_autoptr (NetCoverage) ring = net_coverage_new (dive->surface, dive->photos, band);
  NetGap rest = g_array_index (ring->gaps, NetGap, 0);
  g_assert_cmpuint (ring->gaps->len, ==, 1);
  assert_near (rest.to - rest.from, 2 * G_PI * (1 - ring->share), 2 * DEGREE);
}

static void
test_follows_a_corner_and_a_cone (void)
{
  for (int is_square = 0; is_square < 2; is_square++) {
    SimOptions options = short_inspection ();
    options.camera.is_square = is_square;
    options.camera.wall_depth = is_square ? 15 : 3;
    options.camera.pass_step = 1.8;
    g_autoptr (Dive) dive = dive_new (options);
    g_autoptr (NetCoverage) coverage = net_coverage_new (dive->surface, dive->photos, (NetArea){ 0 });

    assert_near (coverage->share, find_true_share (dive, &coverage->grid), 0.03);
    g_assert_cmpfloat (find_agreement (dive, &coverage->grid), >, 0.8);
  }
}

static void
test_black_frames_show_nothing (void)
{
  SimOptions options = short_inspection ();
  options.camera.light = 0;
  options.camera.pass_length = 1;
  g_autoptr (Dive) dive = dive_new (options);
  g_autoptr (NetCoverage) coverage = net_coverage_new (dive->surface, dive->photos, (NetArea){ 0 });

  g_assert_cmpfloat (coverage->share, ==, 0);
  assert_holds (dive->capture->warnings->str, "are black");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/net-coverage/shows-a-skipped-strip", test_shows_a_skipped_strip);
  g_test_add_func ("/net-coverage/follows-a-corner-and-a-cone", test_follows_a_corner_and_a_cone);
  g_test_add_func ("/net-coverage/black-frames-show-nothing", test_black_frames_show_nothing);
  return g_test_run ();
}
