/* Samples the route twice a second, and takes the samples as the control points of a quintic B-spline. The spline
 * is the truth: it has four continuous derivatives, and each is a polynomial. */
#include "sim-motion.h"

#include "notes.h"
#include "scalar.h"
#include "sim-payload.h"
#include "sim-swing.h"

#define KNOT_STEP 0.5 /* seconds */
#define ORDER 6       /* control points that shape each piece */
#define LEAD 2        /* of them before the piece's start */

enum {
  NORTH,
  EAST,
  DEPTH,
  ROLL,
  PITCH,
  YAW,
  LINE,
  CHANNELS
};

typedef struct {
  double value[CHANNELS];
} Knot;

struct _SimMotion {
  double duration;
  Knot knots[];
};

/* The spline feels a control point a little before its time, so the run-up waits for that long. */
static double
time_of_run_up (const SimOptions *options)
{
  return options->rest > 0 ? options->rest + ORDER * KNOT_STEP / 2 : -SIM_RUN_UP / 2;
}

static SimProgress
progress_at (const SimOptions *options, double seconds)
{
  if (options->rest == 0)
    return (SimProgress){ options->speed * seconds, 1 };
  return sim_run_up (options->speed, seconds - time_of_run_up (options));
}

/* Between -1 and 1. It is the sum of two waves, so that it does not repeat. */
static double
swing (SimRandom *phases, double seconds, double period)
{
  double first = sim_wave (phases, seconds, period);
  double second = sim_wave (phases, seconds, 1.618 * period);
  return 0.6 * first + 0.4 * second;
}

/* The bow points along the velocity through the water. */
static double
crab_angle (const SimOptions *options, double course)
{
  Vec2 current = vec2_rotate (sim_options_place (options, 0, options->current), -course);
  return vec2_angle (vec2_sub (vec2 (options->speed, 0), current));
}

static Knot
knot_at (const SimOptions *options, const GArray *route, const SimSeabed *seabed, double seconds)
{
  const double heave_period = 31, roll_period = 5.3, pitch_period = 7.1, yaw_period = 11;
  SimRandom phases = sim_random_at (options->seed, SIM_DRAW_MOTION, 0);
  SimProgress progress = progress_at (options, seconds);
  SimRoutePoint point = sim_route_at (route, progress.distance);

  Knot knot = { { [NORTH] = point.place.x, [EAST] = point.place.y, [LINE] = point.line } };
  knot.value[DEPTH] = sim_seabed_depth (seabed, point.place) - options->altitude +
                      progress.pace * options->heave * swing (&phases, seconds, heave_period);
  knot.value[ROLL] = progress.pace * options->roll * swing (&phases, seconds, roll_period);
  knot.value[PITCH] = progress.pace * options->pitch * swing (&phases, seconds, pitch_period);
  knot.value[YAW] = point.course + crab_angle (options, point.course) +
                    progress.pace * options->yaw * swing (&phases, seconds, yaw_period);
  return knot;
}

static Knot
knot_from_waypoint (SimWaypoint point)
{
  return (Knot){ { point.place.x, point.place.y, point.depth, point.angles.roll, point.angles.pitch,
                   point.angles.yaw } };
}

SimMotion *
sim_motion_new (const SimOptions *options, const GArray *route, const SimSeabed *seabed, GError **error)
{
  double under_way = time_of_run_up (options) + SIM_RUN_UP / 2 + sim_route_length (route) / options->speed;
  const SimPayload *payload = sim_payload_for (options);
  double duration = payload->duration ? payload->duration (options) : options->lines ? under_way : options->rest;
  int count = (int) (duration / KNOT_STEP) + ORDER;

  g_autofree SimMotion *motion = g_malloc (sizeof *motion + count * sizeof (Knot));
  motion->duration = duration;

  for (int i = 0; i < count; i++) {
    double seconds = (i - LEAD) * KNOT_STEP;
    motion->knots[i] = payload->waypoint ? knot_from_waypoint (payload->waypoint (options, seconds))
                                         : knot_at (options, route, seabed, seconds);
    if (motion->knots[i].value[DEPTH] < 0) {
      g_set_error (
          error, NAV_ERROR, NAV_ERROR_SETTING,
          "The simulated vehicle would leave the water. Use deeper water, a lower altitude or less slope.");
      return NULL;
    }
  }
  return g_steal_pointer (&motion);
}

void
sim_motion_free (SimMotion *motion)
{
  g_free (motion);
}

double
sim_motion_duration (const SimMotion *motion)
{
  return motion->duration;
}

/* The value of each channel, and its first and second derivatives. */
static void
evaluate (const SimMotion *motion, double seconds, Knot result[3])
{
  /* 120 times each control point's weight, as a polynomial from the highest power down. */
  static const double basis[ORDER][ORDER] = {
    { -1, 5, -10, 10, -5, 1 },    { 5, -20, 20, 20, -50, 26 }, { -10, 30, 0, -60, 0, 66 },
    { 10, -20, -20, 20, 50, 26 }, { -5, 5, 10, 10, 5, 1 },     { 1, 0, 0, 0, 0, 0 },
  };
  double steps = CLAMP (seconds, 0, motion->duration) / KNOT_STEP;
  const Knot *knots = &motion->knots[(int) steps];
  double u = steps - (int) steps;

  /* The weights sum to one, so work from the nearest point: large coordinates then cost no digits. */
  Knot base = knots[LEAD], value = base, first = { 0 }, second = { 0 };
  for (int k = 0; k < ORDER; k++) {
    const double *c = basis[k];
    double weight = (((((c[0] * u + c[1]) * u + c[2]) * u + c[3]) * u + c[4]) * u + c[5]) * (1.0 / 120);
    double slope = ((((5 * c[0] * u + 4 * c[1]) * u + 3 * c[2]) * u + 2 * c[3]) * u + c[4]) * (1 / KNOT_STEP / 120);
    double bend = (((20 * c[0] * u + 12 * c[1]) * u + 6 * c[2]) * u + 2 * c[3]) * (1 / KNOT_STEP / KNOT_STEP / 120);

    for (int channel = 0; channel < CHANNELS; channel++) {
      double offset = knots[k].value[channel] - base.value[channel];
      value.value[channel] += weight * offset;
      first.value[channel] += slope * offset;
      second.value[channel] += bend * offset;
    }
  }
  result[0] = value;
  result[1] = first;
  result[2] = second;
}

/* Each Euler angle turns about its own axis, and that axis is carried round by the angles after it. */
static void
set_rotation (SimState *state, Vec3 angles, Vec3 first, Vec3 second)
{
  double sin_roll = sin (angles.x), cos_roll = cos (angles.x), cos_pitch = cos (angles.y);
  Vec3 roll_axis = vec3 (1, 0, 0);
  Vec3 pitch_axis = vec3 (0, cos_roll, -sin_roll);
  Vec3 yaw_axis = vec3 (-sin (angles.y), sin_roll * cos_pitch, cos_roll * cos_pitch);

  Vec3 rolling = vec3_scale (roll_axis, first.x);
  Vec3 pitching = vec3_scale (pitch_axis, first.y);
  Vec3 yawing = vec3_scale (yaw_axis, first.z);
  Vec3 direct = vec3_add (vec3_scale (roll_axis, second.x),
                          vec3_add (vec3_scale (pitch_axis, second.y), vec3_scale (yaw_axis, second.z)));
  Vec3 carried = vec3_add (vec3_cross (pitching, rolling), vec3_cross (yawing, vec3_add (pitching, rolling)));

  state->angles = (Euler){ angles.x, angles.y, angles.z };
  state->level_from_body = quat_from_euler (state->angles);
  state->rate = vec3_add (rolling, vec3_add (pitching, yawing));
  state->angular_acceleration = vec3_add (direct, carried);
}

SimState
sim_motion_at (const SimMotion *motion, double seconds)
{
  Knot curve[3];
  evaluate (motion, seconds, curve);
  const double *value = curve[0].value, *first = curve[1].value, *second = curve[2].value;

  /* Places are measured at the surface, and the same angle of the Earth is a shorter way below it. */
  double shrink = 1 - value[DEPTH] / SIM_EARTH_RADIUS, shrinking = -first[DEPTH] / SIM_EARTH_RADIUS;
  SimState state = {
    .place = vec2 (value[NORTH], value[EAST]),
    .depth = value[DEPTH],
    .velocity = vec3 (shrink * first[NORTH], shrink * first[EAST], first[DEPTH]),
    .acceleration = vec3 (shrink * second[NORTH] + shrinking * first[NORTH],
                          shrink * second[EAST] + shrinking * first[EAST], second[DEPTH]),
    .line = value[LINE],
  };
  set_rotation (&state, vec3_load (value + ROLL), vec3_load (first + ROLL), vec3_load (second + ROLL));
  return state;
}
