/* The multibeam payload: a fan of evenly spaced rays, each followed to the seabed. */
#include "angle.h"
#include "sim-depth-grid.h"
#include "sim-payload.h"
#include "sim-random.h"
#include "sim-vehicle.h"
#include "soundings.h"

#define USUAL_ALTITUDE 18.0 /* m; the side-scan's 5 m would leave gaps between the usual lines */
#define BEAM_WIDTH (1 * DEGREE)
#define PULSE_LENGTH 0.05 /* m */
#define CLOSE_ENOUGH 1e-3 /* m, from the end of a ray to the seabed */
#define MOST_STEPS 30
#define LEAST_DESCENT 0.1 /* the sine of a ray's angle to the seabed; a flatter one gives no echo */

static gboolean
prepare (SimOptions *options, Vehicle *vehicle, GError **error)
{
  if (options->altitude == sim_options_default.altitude)
    options->altitude = USUAL_ALTITUDE;
  if (options->multibeam.terrain != SIM_TERRAIN_MOUND)
    options->relief = 0;
  options->scene = SIM_SCENE_EMPTY;
  return TRUE;
}

static double
rate (const SimOptions *options)
{
  return options->multibeam.rate;
}

static gpointer
start (const SimSurvey *survey)
{
  return g_new0 (RecordSlot, 1);
}

static void
stop (gpointer slot)
{
  record_slot_clear (slot);
  g_free (slot);
}

static double
clearance (const SimSeabed *seabed, Vec3 head, Vec3 ray, double range)
{
  Vec3 end = vec3_add (head, vec3_scale (ray, range));
  return sim_seabed_terrain (seabed, vec2 (end.x, end.y)) - end.z;
}

/* The range at which @ray meets the seabed, by the secant method from the @range of its neighbour, or NaN. */
static double
cast (const SimSeabed *seabed, Vec3 head, Vec3 ray, double range)
{
  double descent = ray.z, left = clearance (seabed, head, ray, range);

  for (guint i = 0; i < MOST_STEPS && ray.z > LEAST_DESCENT && range > 0; i++) {
    if (fabs (left) < CLOSE_ENOUGH)
      return range;

    double step = left / fmax (descent, LEAST_DESCENT), before = left;
    range += step;
    left = clearance (seabed, head, ray, range);
    descent = (before - left) / step;
  }
  return NAN;
}

static double
spoil (const SimMultibeamOptions *options, SimRandom *random, double range, double angle)
{
  range *= 1 + sim_random_normal (random, options->noise / sqrt (cos (angle)));
  if (sim_random_chance (random, options->spikes))
    range *= sim_random_range (random, 0.4, 1.3);
  return sim_random_chance (random, options->invalid) ? NAN : range;
}

static void
emit (gpointer slot, const SimSurvey *survey, guint64 index, SubseaPose pose, Stage *source)
{
  const SimMultibeamOptions *options = &survey->options.multibeam;
  const Mount *mount = &survey->vehicle.multibeam.mount;
  SubseaSoundings *soundings = soundings_start (slot, sim_reading_time (index, options->rate), options->beams);
  SimState state = sim_survey_state (survey, soundings->header.time);
  SimRandom random = sim_random_at (survey->options.seed, SIM_DRAW_PING, index);

  Quat offsets = quat_from_euler ((Euler){ .roll = options->head_roll, .pitch = options->head_pitch });
  Mat3 level_from_believed = mat3_from_quat (quat_multiply (state.level_from_body, offsets));
  Vec3 head = sim_state_locate (&state, mount->position);
  double range = NAN;

  for (guint beam = 0; beam < options->beams; beam++) {
    double angle = options->swath * (beam / (options->beams - 1.0) - 0.5);
    Vec3 believed = quat_rotate (mount->body_from_sensor, vec3 (0, sin (angle), cos (angle)));

    range = cast (survey->seabed, head, mat3_apply (level_from_believed, believed),
                  known_or (range, survey->options.altitude));
    soundings_set (soundings, beam, vec3_scale (believed, spoil (options, &random, range, angle)));
    soundings_set_echo_length (soundings, beam, PULSE_LENGTH + range * BEAM_WIDTH * fabs (tan (angle)));
  }

  soundings->pose = pose;
  soundings->number = (guint32) index;
  vec3_store (mount->position, soundings->position);
  stage_emit (source, &soundings->header);
}

static void
write_vehicle (FILE *stream, const Vehicle *vehicle)
{
  sim_write_mount (stream, "multibeam", &vehicle->multibeam.mount);
}

const SimPayload sim_multibeam_payload = {
  .prepare = prepare,
  .rate = rate,
  .start = start,
  .emit = emit,
  .stop = stop,
  .write_truth = sim_depth_grid_write,
  .write_vehicle = write_vehicle,
};
