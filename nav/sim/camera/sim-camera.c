/* The camera payload: frames of a net pen's wall with fish before it, and a DVL that faces the net. */
#include "sim-camera.h"

#include "angle.h"
#include "lens.h"
#include "notes.h"
#include "scalar.h"
#include "sim-net.h"
#include "sim-random.h"
#include "sim-vehicle.h"

#define WIDTH 320
#define HEIGHT 180
#define PIXELS (WIDTH * HEIGHT)
#define FOCAL 200.0 /* pixels */

#define VISIBILITY 9.0       /* m over which contrast falls to a third */
#define OPEN_WATER 0.42      /* its share of the light */
#define BLUR 1.5             /* pixels */
#define VIGNETTE 0.6         /* how fast the light falls off, with the square of the slope */
#define PIXEL_NOISE 3.0      /* the largest, in levels of 255 */
#define FISH_LENGTH 0.6      /* m */
#define RANGE_SIGMA 0.015    /* m, of a DVL's beam */
#define BEAM_MEETS_FISH 0.05 /* the chance for each fish in view */

/* A lens without a size is for pictures that have its centre in their middle. */
static void
complete_lens (Vehicle *vehicle)
{
  double *size = vehicle->camera.size, *focal = vehicle->camera.focal;
  const double *centre = vehicle->camera.centre;

  if (size[0] == 0) {
    size[0] = known_or (round (2 * centre[0] + 1), WIDTH);
    size[1] = known_or (round (2 * centre[1] + 1), HEIGHT);
  }
  if (!isfinite (focal[0]))
    focal[0] = focal[1] = FOCAL * size[0] / WIDTH;
}

static gboolean
prepare (SimOptions *options, Vehicle *vehicle, GError **error)
{
  const SimCameraOptions *pen = &options->camera;
  double bottom = SIM_PEN_FIRST_DEPTH + pen->passes * pen->pass_step + pen->skipped;
  if (bottom - pen->wall_depth > pen->radius / 2 || (pen->is_square && pen->pass_length > 2 * pen->radius)) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
                 "The simulated vehicle would leave its pen. Make the pen larger, or the passes fewer or shorter.");
    return FALSE;
  }

  complete_lens (vehicle);
  if (!isfinite (vehicle->dvl.beam_angle)) {
    vehicle->dvl.mount.body_from_sensor = quat_from_euler ((Euler){ .pitch = 90 * DEGREE });
    vehicle->dvl.beam_angle = 25 * DEGREE;
  }
  for (int beam = 0; beam < 4; beam++)
    vehicle->dvl.beam_azimuth[beam] = known_or (vehicle->dvl.beam_azimuth[beam], (45 + 90 * beam) * DEGREE);

  options->scene = SIM_SCENE_EMPTY;
  return TRUE;
}

static double
rate (const SimOptions *options)
{
  return options->camera.rate;
}

typedef struct {
  Vec3 position;
  Quat level_from_camera;
} Viewpoint;

/* Frames come at even times of the camera's own clock. */
static Viewpoint
find_viewpoint (const SimSurvey *survey, guint64 index)
{
  const SimCameraOptions *camera = &survey->options.camera;
  const Mount *mount = &survey->vehicle.camera.mount;
  SimState state = sim_survey_state (survey, sim_reading_time (index, camera->rate) +
                                                 llround (camera->clock_offset * SUBSEA_SECOND));

  return (Viewpoint){ sim_state_locate (&state, mount->position),
                      quat_multiply (state.level_from_body, mount->body_from_sensor) };
}

/* The direction of each pixel. */
static gpointer
start (const SimSurvey *survey)
{
  Lens lens = lens_for_picture (&survey->vehicle, WIDTH, HEIGHT, 1);
  Vec2 *slopes = g_new (Vec2, PIXELS);

  for (int row = 0; row < HEIGHT; row++)
    for (int column = 0; column < WIDTH; column++)
      slopes[row * WIDTH + column] = lens_slopes_from_pixel (&lens, vec2 (column, row));
  return slopes;
}

static void
draw_net (const SimSurvey *survey, Viewpoint from, const Vec2 *slopes, float *brightness)
{
  SimPen pen = sim_pen_make (&survey->options);
  SimNet net = sim_net_make (&survey->options);
  double focal = lens_for_picture (&survey->vehicle, WIDTH, HEIGHT, 1).focal.x;

  for (int i = 0; i < PIXELS; i++) {
    Vec3 ray = quat_rotate (from.level_from_camera, ray_from_slopes (slopes[i]));
    double ahead = sim_pen_cast (&pen, from.position, ray);
    Vec3 point = vec3_add (from.position, vec3_scale (ray, ahead));

    brightness[i] = OPEN_WATER;
    if (ahead > 0 && ahead < 3 * VISIBILITY && point.z > 0) {
      double cloth = sim_net_brightness (&net, sim_pen_unroll (&pen, point), BLUR * ahead / focal);
      brightness[i] = lerp (OPEN_WATER, cloth, exp (-ahead / VISIBILITY));
    }
  }
}

/* All fish look alike, dark with spots along the flank, which is what could fool a matcher. */
static void
draw_fish (SimRandom *random, const Vec2 *slopes, float *brightness)
{
  double length = FISH_LENGTH / sim_random_range (random, 0.7, 1.9);
  double right = sim_random_range (random, -0.8, 0.8), down = sim_random_range (random, -0.45, 0.45);
  Vec2 head = vec2_scale (vec2_from_angle (sim_random_normal (random, 0.15)), 2 / length);

  for (int i = 0; i < PIXELS; i++) {
    Vec2 offset = vec2_sub (slopes[i], vec2 (right, down));
    double along = vec2_dot (offset, head), across = 4 * (offset.y * head.x - offset.x * head.y);
    if (square (along) + square (across) < 1)
      brightness[i] = 0.25 + 0.12 * across + 0.15 * sin (11 * along) * sin (4 * across + 9 * square (along));
  }
}

static void
emit (gpointer slopes, const SimSurvey *survey, guint64 index, SubseaPose pose, Stage *source)
{
  static const double water_colour[] = { 135, 255, 245 };
  const SimCameraOptions *camera = &survey->options.camera;
  SimRandom random = sim_random_at (survey->options.seed, SIM_DRAW_PING, index);
  g_autofree float *brightness = g_new (float, PIXELS);

  draw_net (survey, find_viewpoint (survey, index), slopes, brightness);
  for (int count = camera->fish + sim_random_range (&random, 0, 1); count > 0; count--)
    draw_fish (&random, slopes, brightness);

  g_autofree SubseaFrame *frame = frame_new (sim_reading_time (index, camera->rate), WIDTH, HEIGHT);
  guint8 *pixel = subsea_frame_pixels (frame);
  for (int i = 0; i < PIXELS; i++) {
    Vec2 off_axis = ((const Vec2 *) slopes)[i];
    double lit = camera->light * known_or (brightness[i] / (1 + VIGNETTE * vec2_dot (off_axis, off_axis)), 0);
    double noise = sim_random_range (&random, 0, PIXEL_NOISE);
    for (int channel = 0; channel < 3; channel++)
      *pixel++ = CLAMP (lit * water_colour[channel] + noise, 0, 255);
  }
  stage_emit (source, &frame->header);
}

gboolean
sim_camera_saw (const SimSurvey *survey, Vec3 point)
{
  Lens lens = lens_for_picture (&survey->vehicle, WIDTH, HEIGHT, 1);

  for (guint64 index = 0; sim_reading_time (index, survey->options.camera.rate) <= survey->end_time; index++) {
    Viewpoint from = find_viewpoint (survey, index);
    Vec3 ray = quat_unrotate (from.level_from_camera, vec3_sub (point, from.position));
    Vec2 pixel = lens_pixel_from_slopes (&lens, slopes_from_ray (ray));
    if (ray.x > 0 && ray.x < VISIBILITY && fabs (pixel.x - lens.centre.x) < WIDTH / 2. &&
        fabs (pixel.y - lens.centre.y) < HEIGHT / 2.)
      return TRUE;
  }
  return FALSE;
}

static void
adjust_dvl (const SimSurvey *survey, guint64 index, SubseaDvl *dvl)
{
  const Vehicle *vehicle = &survey->vehicle;
  SimPen pen = sim_pen_make (&survey->options);
  SimRandom random = sim_random_at (survey->options.seed, SIM_DRAW_FISH, index);
  SimState state = sim_survey_state (survey, dvl->header.time);
  Quat level_from_dvl = quat_multiply (state.level_from_body, vehicle->dvl.mount.body_from_sensor);

  dvl->altitude = NAN;
  for (int beam = 0; beam < 4; beam++) {
    Vec2 aside = vec2_scale (vec2_from_angle (vehicle->dvl.beam_azimuth[beam]), sin (vehicle->dvl.beam_angle));
    Vec3 direction = quat_rotate (level_from_dvl, vec3 (aside.x, aside.y, cos (vehicle->dvl.beam_angle)));
    double range = sim_pen_cast (&pen, sim_state_locate (&state, vehicle->dvl.mount.position), direction);

    if (sim_random_chance (&random, BEAM_MEETS_FISH * survey->options.camera.fish))
      range *= sim_random_range (&random, 0.25, 0.8);
    dvl->beam_range[beam] =
        isfinite (range) ? range + sim_random_normal (&random, survey->options.error_scale * RANGE_SIGMA) : NAN;
  }
}

static void
write_vehicle (FILE *stream, const Vehicle *vehicle)
{
  sim_write_mount (stream, "camera", &vehicle->camera.mount);
  sim_write_key (stream, "focal", vehicle->camera.focal, 2);
  sim_write_key (stream, "centre", vehicle->camera.centre, 2);
  sim_write_key (stream, "size", vehicle->camera.size, 2);
  sim_write_key (stream, "distortion", vehicle->camera.distortion, 5);
  sim_write_number (stream, "start-time-sigma", vehicle->camera.start_time_sigma);
}

const SimPayload sim_camera_payload = {
  .prepare = prepare,
  .duration = sim_pen_duration,
  .waypoint = sim_pen_waypoint,
  .rate = rate,
  .start = start,
  .emit = emit,
  .stop = g_free,
  .adjust_dvl = adjust_dvl,
  .write_vehicle = write_vehicle,
};
