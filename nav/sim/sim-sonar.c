/* Makes pings by marching outward over the seabed's profile in the plane of the fan. Each facet that nothing
 * nearer hides sends its echo to the samples at its slant range, so highlights, shadows and layover all follow from
 * the geometry. */
#include "sim-sonar.h"

#include "ping.h"
#include "scalar.h"
#include "sim-random.h"

#include <string.h>

#define FREQUENCY 640e3
#define LEVEL 1000.0         /* the amplitude of a facet that faces the beam's axis at the reference range */
#define REFERENCE_RANGE 10.0 /* metres */
#define SPREADING 30.0       /* dB for each tenfold range: 40 out and back, less 10 for the widening footprint */
#define SIDE_LOBES 0.12      /* the two-way amplitude that is left far from the axis */
#define PULSE_LEVEL 600.0    /* the transducer rings after it has sent */
#define PULSE_DECAY 0.15     /* metres */
#define FISH_ECHO 0.25       /* as the power of a facet on the axis */
#define FISH_LENGTH 0.5      /* metres along the track */
#define FISH_THICKNESS 0.12  /* metres in range */

#define BEAM_STEPS 1024
#define SPECKLE_BITS 12
#define SPECKLE_COUNT (1 << SPECKLE_BITS)

struct _SimSonar {
  const SimSurvey *survey;
  int samples;
  double spacing;
  RecordSlot slot;
  SimGround *profile;
  double *changes; /* the echo's power in each sample, less that in the one before */
  struct {
    float gain, floor; /* both as powers */
  } * receiver;
  float beam[BEAM_STEPS + 1]; /* the two-way power, by the sine of the angle from the axis */
  float speckle[SPECKLE_COUNT];
};

/* One side's fan. In its plane, x is outward and level, and y is down. */
typedef struct {
  Vec2 foot, outward; /* where its middle meets the seabed, and the direction from there */
  double depth;       /* of the transducer */
  double stretch;     /* distance in the plane for each metre of depth; over 1 when the vehicle pitches */
  Vec2 axis;          /* of the beam */
} Fan;

static Fan
aim_fan (const SimSurvey *survey, const SimState *state, SubseaSide side)
{
  const Vehicle *vehicle = &survey->vehicle;
  Vec3 mount = vehicle->sidescan.rotation;
  Quat level_from_array =
      quat_multiply (state->level_from_body, quat_from_euler ((Euler){ mount.x, mount.y, mount.z }));
  double sign = side == SUBSEA_PORT ? -1 : 1, tilt = vehicle->sidescan.tilt;

  Vec3 forward = quat_rotate (level_from_array, vec3 (1, 0, 0));
  Vec2 right = vec2_from_angle (atan2 (forward.y, forward.x) + G_PI_2);
  Vec3 down = vec3_cross (forward, vec3 (right.x, right.y, 0));
  Vec3 axis = quat_rotate (level_from_array, vec3 (0, sign * cos (tilt), sin (tilt)));

  Vec3 transducer = sim_state_locate (state, vehicle->sidescan.position[side]);
  double stretch = 1 / fmax (down.z, 0.01);
  double reach = stretch * sim_survey_clearance (survey, state, vehicle->sidescan.position[side]);
  return (Fan){
    .foot = vec2 (transducer.x + reach * down.x, transducer.y + reach * down.y),
    .outward = vec2_scale (right, sign),
    .depth = transducer.z,
    .stretch = stretch,
    .axis = vec2 (sign * vec2_dot (vec2 (axis.x, axis.y), right), vec3_dot (axis, down)),
  };
}

/* Raises the power by @change from the range @position on, which is in samples. */
static inline void
add_edge (double *changes, int samples, double position, double change)
{
  if (position >= samples)
    return;

  int sample = (int) position;
  double later = (position - sample) * change;
  changes[sample] += change - later;
  changes[sample + 1] += later;
}

/* Spreads @energy evenly between two ranges, which are in samples. */
static inline void
add_echo (double *changes, int samples, double from, double to, double energy)
{
  double length = MAX (fabs (to - from), 1e-3), start = MIN (from, to);
  double power = energy / length;

  add_edge (changes, samples, start, power);
  add_edge (changes, samples, start + length, -power);
}

/* Lengths are in samples here, so each step of the profile is 1. */
static void
march (SimSonar *sonar, Fan fan)
{
  const SimGround *profile = sonar->profile;
  double *changes = sonar->changes;
  int samples = sonar->samples;
  double scale = fan.stretch / sonar->spacing;

  Vec2 last = vec2 (0, (profile[0].depth - fan.depth) * scale);
  Vec2 horizon = vec2 (0, 1); /* the direction of the highest ray that has met the ground */
  double last_range = fabs (last.y);

  for (int i = 1; i <= samples; i++) {
    Vec2 point = vec2 (i, (profile[i].depth - fan.depth) * scale);
    double range = vec2_norm (point);
    double lit = vec2_cross (point, horizon); /* how much of the facet the sound meets, across the ray */

    if (lit > 0) {
      Vec2 ray = vec2_scale (point, 1 / range), facet = vec2_sub (point, last);
      double facing = vec2_cross (facet, ray), cos_incidence = facing / vec2_norm (facet);
      double beam = sonar->beam[(int) (fabs (vec2_cross (fan.axis, ray)) * BEAM_STEPS + 0.5)];

      /* Lambert's law: the sound that it catches, times the cosine again. */
      double energy = square (profile[i].reflectivity) * beam * lit * MAX (cos_incidence, 0);
      add_echo (changes, samples, last_range, range, energy);
      horizon = ray;
    }
    last = point;
    last_range = range;
  }
}

/* Time is cut into the spans in which the vehicle passes one fish, and each span may hold one. */
static void
add_fish (SimSonar *sonar, const SubseaPing *ping, SubseaSide side, double altitude)
{
  const SimOptions *options = &sonar->survey->options;
  double span = FISH_LENGTH / options->speed;
  SimRandom random =
      sim_random_at (options->seed, SIM_DRAW_FISH, (guint64) (sim_seconds (ping->header.time) / span));

  if (!sim_random_chance (&random, options->fish / 60 * span) || sim_random_bits (&random) % 2 != side)
    return;

  double range = sim_random_range (&random, 0.25, 0.9) * fabs (altitude) / sonar->spacing;
  double thickness = FISH_THICKNESS / sonar->spacing;
  add_echo (sonar->changes, sonar->samples, range, range + thickness, FISH_ECHO * thickness);
}

/* The echo and the noise are both sums of many random phases, so they add as powers and share the speckle. */
static void
receive (const SimSonar *sonar, SimRandom random, float *samples)
{
  double power = 0;

  for (int i = 0; i < sonar->samples; i++) {
    power += sonar->changes[i];
    float total = (float) MAX (power, 0) * sonar->receiver[i].gain + sonar->receiver[i].floor;
    samples[i] = sqrtf (total) * sonar->speckle[sim_random_bits (&random) >> (64 - SPECKLE_BITS)];
  }
}

static SubseaSwath
describe_swath (const SimSonar *sonar, SubseaSide side)
{
  const Vehicle *vehicle = &sonar->survey->vehicle;
  SubseaSwath swath = {
    .count = sonar->samples,
    .spacing = sonar->spacing,
    .tilt = vehicle->sidescan.tilt,
    .vertical_beam = vehicle->sidescan.vertical_beam,
    .horizontal_beam = vehicle->sidescan.horizontal_beam,
  };
  vec3_store (vehicle->sidescan.position[side], swath.position);
  vec3_store (vehicle->sidescan.rotation, swath.rotation);
  return swath;
}

SubseaPing *
sim_sonar_ping (SimSonar *sonar, guint64 index)
{
  const SimSurvey *survey = sonar->survey;
  gint64 time = sim_reading_time (index, survey->options.ping_rate);
  SimState state = sim_survey_state (survey, time);
  double altitude = sim_survey_altitude (survey, time);

  SubseaPing model = {
    .header.time = time,
    .pose = POSE_UNKNOWN,
    .number = index,
    .altitude = survey->options.ping_altitude ? altitude : NAN,
    .frequency = FREQUENCY,
    .sound_speed = survey->vehicle.water.sound_speed,
    .swath = { describe_swath (sonar, SUBSEA_PORT), describe_swath (sonar, SUBSEA_STARBOARD) },
  };
  SubseaPing *ping = ping_build (&sonar->slot, &model);

  FOR_EACH_SIDE (side) {
    Fan fan = aim_fan (survey, &state, side);
    sim_seabed_profile (survey->seabed, fan.foot, vec2_scale (fan.outward, sonar->spacing), sonar->samples + 1,
                        sonar->profile);

    memset (sonar->changes, 0, (sonar->samples + 1) * sizeof (double));
    march (sonar, fan);
    add_fish (sonar, ping, side, altitude);
    receive (sonar, sim_random_at (survey->options.seed, SIM_DRAW_PING, 2 * index + side),
             subsea_ping_samples (ping, side));
  }
  return ping;
}

/* A uniform aperture, which is 3 dB down each way at half of the beam's width. */
static void
tabulate_beam (SimSonar *sonar)
{
  const double half_power_phase = 1.39156;
  double edge = fmax (sin (sonar->survey->vehicle.sidescan.vertical_beam / 2), 1e-3);

  for (int i = 0; i <= BEAM_STEPS; i++) {
    double phase = half_power_phase * i / BEAM_STEPS / edge;
    double two_way = i == 0 ? 1 : square (sin (phase) / phase);
    sonar->beam[i] = lerp (square (two_way), 1, square (SIDE_LOBES));
  }
}

static void
tabulate_receiver (SimSonar *sonar)
{
  const SimOptions *options = &sonar->survey->options;

  for (int i = 0; i < sonar->samples; i++) {
    double range = (i + 0.5) * sonar->spacing;
    sonar->receiver[i].gain = square (LEVEL) * pow (range / REFERENCE_RANGE, (options->gain - SPREADING) / 10);
    sonar->receiver[i].floor = square (options->noise) + square (PULSE_LEVEL * exp (-range / PULSE_DECAY));
  }
}

/* Amplitudes whose power is the mean of several exponential looks, scaled so that its own mean is 1. */
static void
tabulate_speckle (SimSonar *sonar)
{
  const SimOptions *options = &sonar->survey->options;
  SimRandom random = sim_random_at (options->seed, SIM_DRAW_SPECKLE, 0);
  double total = 0;

  for (int i = 0; i < SPECKLE_COUNT; i++) {
    double power = options->looks == 0;
    for (guint look = 0; look < options->looks; look++)
      power -= log (1 - sim_random_range (&random, 0, 1));
    sonar->speckle[i] = power;
    total += power;
  }

  for (int i = 0; i < SPECKLE_COUNT; i++)
    sonar->speckle[i] = sqrt (sonar->speckle[i] / total * SPECKLE_COUNT);
}

SimSonar *
sim_sonar_new (const SimSurvey *survey)
{
  SimSonar *sonar = g_new0 (SimSonar, 1);
  sonar->survey = survey;
  sonar->samples = survey->options.samples;
  sonar->spacing = survey->options.range / sonar->samples;
  sonar->profile = g_new (SimGround, sonar->samples + 1);
  sonar->changes = g_new (double, sonar->samples + 1);
  sonar->receiver = g_malloc_n (sonar->samples, sizeof *sonar->receiver);

  tabulate_beam (sonar);
  tabulate_receiver (sonar);
  tabulate_speckle (sonar);
  return sonar;
}

void
sim_sonar_free (SimSonar *sonar)
{
  g_free (sonar->receiver);
  g_free (sonar->changes);
  g_free (sonar->profile);
  record_slot_clear (&sonar->slot);
  g_free (sonar);
}
