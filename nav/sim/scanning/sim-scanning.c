/* The scanning payload: what a turning head hears among walls and piles. Amplitudes are shares of full scale, after
 * the sonar's gain has undone the spreading. */
#include "angle.h"
#include "output-file.h"
#include "scalar.h"
#include "scan-beam.h"
#include "sim-random.h"
#include "sim-site.h"
#include "sim-vehicle.h"
#include "text.h"

#define SAMPLES 400
#define RAYS 9          /* across the beam's narrow width, and half as far again on each side */
#define RAYS_WEIGHT 2.5 /* divides their weights, whose sum is 3 */

#define WALL_ECHO 0.7     /* head on */
#define GRAZING_SHARE 0.3 /* of that, which a rough wall gives at any angle */
#define BOUNCE_SHARE 0.25 /* of the amplitude that goes on from a wall, or comes back from the hull */
#define BOTTOM_ECHO 0.05
#define NOISE 0.022
#define RINGING_LEVEL 3    /* at its start, which is past full scale */
#define RINGING_RANGE 0.13 /* m over which the ringing falls to 1/e */
#define FISH_CHANCE 0.02   /* in each beam */
#define FISH_ECHO 0.3
#define LOOKS 2

#define TRUTH_STEP 0.05   /* m between the points of the true walls */
#define TRUTH_PERIOD 2.0  /* s between the places from which they may have been seen */
#define TRUTH_GRAZING 0.2 /* the cosine of the incidence beyond which they were not */

typedef struct {
  SimSite site;
  RecordSlot slot;
  double spacing;
  double power[SAMPLES];
} Sonar;

static gboolean
prepare (SimOptions *options, Vehicle *vehicle, GError **error)
{
  sim_site_complete_options (options);
  vehicle->scanning_sonar.vertical_beam = known_or (vehicle->scanning_sonar.vertical_beam, 35 * DEGREE);
  vehicle->scanning_sonar.horizontal_beam = known_or (vehicle->scanning_sonar.horizontal_beam, 3 * DEGREE);
  return TRUE;
}

static double
duration (const SimOptions *options)
{
  return options->scanning.duration;
}

static double
rate (const SimOptions *options)
{
  return options->scanning.rate;
}

static gpointer
start (const SimSurvey *survey)
{
  Sonar *sonar = g_new0 (Sonar, 1);
  sonar->site = sim_site_draw (&survey->options.scanning);
  sonar->site.pile_count += survey->options.scanning.buoy;
  sonar->spacing = survey->options.scanning.range / SAMPLES;
  return sonar;
}

static void
stop (gpointer state)
{
  record_slot_clear (&((Sonar *) state)->slot);
  g_free (state);
}

/* An echo starts at @range and dies away over @tail. */
static void
add_echo (Sonar *sonar, double range, double tail, double power)
{
  if (range >= SAMPLES * sonar->spacing)
    return;

  double place = range / sonar->spacing, fade = exp (-sonar->spacing / (tail + sonar->spacing));
  guint first = (guint) place;

  sonar->power[first] += power * (first + 1 - place);
  for (guint i = first + 1; i < SAMPLES && power > square (NOISE) / 100; i++, power *= fade)
    sonar->power[i] += power;
}

static double
wall_power (double cosine)
{
  return square (WALL_ECHO * lerp (GRAZING_SHARE, 1, square (cosine)));
}

/* The fan meets an upright wall first at its own level, and above and below that later. Returns the range. */
static double
add_ray (Sonar *sonar, Vec2 from, Vec2 direction, double weight, double half_fan)
{
  SimHit hit = sim_site_cast (&sonar->site, from, direction);
  if (!isfinite (hit.range))
    return hit.range;

  double cosine = -vec2_dot (direction, hit.normal), stretch = (1 / cos (half_fan) - 1) / 3;
  add_echo (sonar, hit.range, stretch * hit.range, weight * wall_power (cosine));
  add_echo (sonar, 2 * hit.range, 2 * stretch * hit.range,
            weight * square (BOUNCE_SHARE * WALL_ECHO) * pow (cosine, 16));

  Vec2 onward = vec2_add (direction, vec2_scale (hit.normal, 2 * cosine));
  SimHit second = sim_site_cast (&sonar->site, vec2_add (from, vec2_scale (direction, hit.range)), onward);
  if (isfinite (second.range))
    add_echo (sonar, hit.range + second.range, stretch * (hit.range + second.range),
              weight * square (BOUNCE_SHARE) * wall_power (vec2_dot (onward, second.normal)));
  return hit.range;
}

/* The bottom or the surface, @distance away, comes into the fan little by little. The wall hides what is behind. */
static void
add_boundary (Sonar *sonar, double distance, double half_fan, double wall_range)
{
  for (guint i = 0; i < SAMPLES && i * sonar->spacing < wall_range; i++) {
    double off_axis = distance / ((i + 0.5) * sonar->spacing * sin (half_fan));
    sonar->power[i] += square (BOTTOM_ECHO) * exp2 (-square (off_axis));
  }
}

static void
hear (Sonar *sonar, const SimSurvey *survey, const SimState *state, double bearing)
{
  const Mount *mount = &survey->vehicle.scanning_sonar.mount;
  double width = survey->vehicle.scanning_sonar.horizontal_beam;
  double half_fan = fmin (survey->vehicle.scanning_sonar.vertical_beam / 2, 80 * DEGREE);
  Vec3 head = sim_state_locate (state, mount->position);
  Vec3 axis = quat_rotate (quat_multiply (state->level_from_body, mount->body_from_sensor),
                           vec3 (cos (bearing), sin (bearing), 0));

  for (guint i = 0; i < SAMPLES; i++)
    sonar->power[i] = square (NOISE) + square (RINGING_LEVEL * exp (-(i * sonar->spacing) / RINGING_RANGE));

  for (int ray = -RAYS / 2; ray <= RAYS / 2; ray++) {
    double off_axis = 2.0 * ray / (RAYS - 1); /* in widths; there and back, the power is a quarter at half of one */
    double weight = exp2 (-8 * square (off_axis)) / RAYS_WEIGHT;
    double range = add_ray (sonar, vec2 (head.x, head.y),
                            vec2_from_angle (atan2 (axis.y, axis.x) + off_axis * width), weight, half_fan);
    if (ray == 0) {
      add_boundary (sonar, head.z, half_fan, range);
      add_boundary (sonar, survey->options.water_depth - head.z, half_fan, range);
    }
  }
}

static void
add_speckle (const Sonar *sonar, SimRandom *random, float *samples)
{
  for (guint i = 0; i < SAMPLES; i++) {
    double product = 1;
    for (guint look = 0; look < LOOKS; look++)
      product *= sim_random_range (random, 1e-12, 1);
    samples[i] = (float) (round (255 * fmin (sqrt (sonar->power[i] * -log (product) / LOOKS), 1)) / 255);
  }
}

static void
emit (gpointer data, const SimSurvey *survey, guint64 index, SubseaPose pose, Stage *source)
{
  Sonar *sonar = data;
  const SimScanningOptions *options = &survey->options.scanning;
  const Mount *mount = &survey->vehicle.scanning_sonar.mount;
  gint64 time = sim_reading_time (index, options->rate);
  SimState state = sim_survey_state (survey, time);
  SimRandom random = sim_random_at (survey->options.seed, SIM_DRAW_PING, index);
  double bearing = angle_wrap_positive ((double) index * options->step);

  if (options->buoy)
    sonar->site.piles[sonar->site.pile_count - 1] = sim_site_buoy (options, sim_seconds (time));
  hear (sonar, survey, &state, bearing);
  if (sim_random_chance (&random, FISH_CHANCE))
    add_echo (sonar, sim_random_range (&random, 0, options->range / 2), 0, square (FISH_ECHO));

  SubseaScanBeam *beam = scan_beam_build (&sonar->slot, time, bearing, sonar->spacing, SAMPLES);
  Euler angles = quat_to_euler (mount->body_from_sensor);
  beam->pose = pose;
  beam->number = (guint32) index;
  beam->vertical_beam = survey->vehicle.scanning_sonar.vertical_beam;
  beam->horizontal_beam = survey->vehicle.scanning_sonar.horizontal_beam;
  vec3_store (mount->position, beam->position);
  vec3_store (vec3 (angles.roll, angles.pitch, angles.yaw), beam->rotation);
  add_speckle (sonar, &random, subsea_scan_beam_samples (beam));
  stage_emit (source, &beam->header);
}

static gboolean
was_seen (const SimSurvey *survey, const SimSite *site, Vec2 point)
{
  for (guint i = 0; i * TRUTH_PERIOD < survey->options.scanning.duration; i++) {
    Vec2 from = sim_motion_at (survey->motion, i * TRUTH_PERIOD).place;
    double range = vec2_distance (from, point);
    if (range > survey->options.scanning.range)
      continue;

    Vec2 direction = vec2_scale (vec2_sub (point, from), 1 / range);
    SimHit hit = sim_site_cast (site, from, direction);
    if (fabs (hit.range - range) < TRUTH_STEP && -vec2_dot (direction, hit.normal) > TRUTH_GRAZING)
      return TRUE;
  }
  return FALSE;
}

static void
write_point (FILE *stream, const SimSurvey *survey, const SimSite *site, Vec2 point)
{
  fprintf (stream, "%s,%s,%d\n", text_number (point.y, 3).text, text_number (point.x, 3).text,
           was_seen (survey, site, point));
}

static gboolean
write_truth (const SimSurvey *survey, const char *folder, GError **error)
{
  g_autofree char *path = g_build_filename (folder, "walls.csv", NULL);
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (!file)
    return FALSE;

  SimSite site = sim_site_draw (&survey->options.scanning);
  FILE *stream = output_file_stream (file);
  fputs ("east,north,seen\n", stream);

  for (const SimWall *wall = site.walls; wall < site.walls + site.wall_count; wall++) {
    guint count = (guint) ceil (vec2_distance (wall->from, wall->to) / TRUTH_STEP);
    for (guint i = 0; i < count; i++)
      write_point (stream, survey, &site, vec2_lerp (wall->from, wall->to, (i + 0.5) / count));
  }
  for (const SimPile *pile = site.piles; pile < site.piles + site.pile_count; pile++) {
    guint count = (guint) ceil (2 * G_PI * pile->radius / TRUTH_STEP);
    for (guint i = 0; i < count; i++)
      write_point (stream, survey, &site,
                   vec2_add (pile->centre, vec2_scale (vec2_from_angle (2 * G_PI * i / count), pile->radius)));
  }
  return output_file_commit (file, error);
}

static void
write_vehicle (FILE *stream, const Vehicle *vehicle)
{
  sim_write_mount (stream, "scanning-sonar", &vehicle->scanning_sonar.mount);
  sim_write_number (stream, "vertical-beam-deg", degrees (vehicle->scanning_sonar.vertical_beam));
  sim_write_number (stream, "horizontal-beam-deg", degrees (vehicle->scanning_sonar.horizontal_beam));
}

const SimPayload sim_scanning_payload = {
  .prepare = prepare,
  .duration = duration,
  .waypoint = sim_site_waypoint,
  .rate = rate,
  .start = start,
  .emit = emit,
  .stop = stop,
  .write_truth = write_truth,
  .write_vehicle = write_vehicle,
};
