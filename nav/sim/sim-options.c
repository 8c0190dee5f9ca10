/* The default survey, and the limits of the options. */
#include "sim-options.h"

#include "angle.h"
#include "notes.h"
#include "text.h"

/* A small AUV with the sonar of Haraldstad's thesis, for five minutes in a fjord. */
const SimOptions sim_options_default = {
  .seed = 1,
  .start = { 63.45 * DEGREE, 10.38 * DEGREE },

  .lines = 3,
  .line_length = 90,
  .line_spacing = 32, /* about one range, so that each line fills its neighbour's nadir */
  .heading = 70 * DEGREE,
  .crossing = TRUE,
  .turn_radius = 10,
  .speed = 1.7,
  .altitude = 5,
  .roll = 2 * DEGREE,
  .pitch = 1 * DEGREE,
  .yaw = 0.3 * DEGREE,
  .heave = 0.3,

  .imu = TRUE,
  .dvl = TRUE,
  .depth = TRUE,
  .attitude = TRUE,
  .pings = TRUE,
  .imu_rate = 100,
  .dvl_rate = 5,
  .depth_rate = 10,
  .attitude_rate = 10,
  .fix_rate = 1,
  .ping_rate = 14,

  .error_scale = 1,
  .compass_slow_share = 0.45, /* the split that the navigation filter assumes */
  .compass_offset_share = 0.1,
  .usbl_outliers = 0.05,
  .dvl_loss_start = 60,
  .fix_span = 10,

  .water_depth = 30,
  .relief = 0.5,
  .ripples = 0.02,
  .contrast = 1,
  .scene = SIM_SCENE_WRECK,
  .object_density = 35,

  .range = 30,
  .samples = 1000,
  .gain = 27,
  .looks = 3,
  .noise = 10,
  .ping_pose = SIM_POSE_DEAD_RECKONED,
  .ping_altitude = TRUE,
  .layback = 8,
  .tow_heading_sigma = 4 * DEGREE,

  .multibeam = SIM_MULTIBEAM_DEFAULTS,
  .scanning = SIM_SCANNING_DEFAULTS,
  .camera = SIM_CAMERA_DEFAULTS,
};

typedef struct {
  const char *name;
  double value, low, high;
} Limit;

static gboolean
check_limits (const Limit *limits, gsize count, GError **error)
{
  for (const Limit *limit = limits; limit < limits + count; limit++) {
    if (limit->value >= limit->low && limit->value <= limit->high)
      continue;
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING, "The simulated %s is %s, but must be from %s to %s.",
                 limit->name, text_number (limit->value, 2).text, text_number (limit->low, 2).text,
                 text_number (limit->high, 2).text);
    return FALSE;
  }
  return TRUE;
}

gboolean
sim_options_check (const SimOptions *options, GError **error)
{
  double breadth = sim_options_breadth (options);
  double hectares = (options->line_length + 2 * options->range) * (breadth + 2 * options->range) / 1e4;
  double distance =
      options->lines * (options->line_length + options->line_spacing + 2 * G_PI * options->turn_radius);

  const Limit limits[] = {
    { "current in m/s", options->current, -0.9 * options->speed, 0.9 * options->speed },
    { "distance from the first line to the last in metres", breadth, 0, 50e3 },
    { "time at rest in seconds", options->rest, options->lines ? 0 : 1, 86400 },
    { "survey's duration in hours", (options->rest + distance / options->speed) / 3600, 0, 48 },
    { "altitude in metres", options->altitude, options->heave + 0.5, 1000 },
    { "number of objects", options->scene == SIM_SCENE_EMPTY ? 0 : hectares * options->object_density, 0, 1e5 },
    { "compass's slow share", options->compass_slow_share, 0, 1 - options->compass_offset_share },
    { "compass's offset share", options->compass_offset_share, 0, 1 },
  };
  return check_limits (limits, G_N_ELEMENTS (limits), error);
}
