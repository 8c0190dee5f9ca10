/* The shape of a simulated net pen, and the path of its inspection. */
#include "sim-pen.h"

#include "angle.h"
#include "scalar.h"
#include "sim-swing.h"

#define CONE_SLOPE 0.8    /* m inward for each metre down */
#define SPEED 0.25        /* m/s */
#define STANDOFF 2.6      /* m from the vehicle to the wall */
#define CORNER_RADIUS 1.5 /* m, of the path */
#define DESCENT_TIME 8.0  /* s at the end of each pass */
#define RETURN_SHARE 0.5  /* of a pass, which the way back up crosses */

/* The path's place and heading, @along metres clockwise from the middle of a pass, around a centre at zero. */
static SimWaypoint
follow_wall (const SimCameraOptions *pen, double along, double radius)
{
  if (!pen->is_square)
    return (SimWaypoint){ vec2_scale (vec2_from_angle (along / radius), radius), .angles.yaw = along / radius };

  double quarter = CORNER_RADIUS * G_PI / 4, on_arc = CLAMP (along, -quarter, quarter);
  double yaw = G_PI / 4 + on_arc / CORNER_RADIUS;
  Vec2 pivot = vec2 (radius - CORNER_RADIUS, radius - CORNER_RADIUS);
  return (SimWaypoint){ vec2_add (pivot, vec2_rotate (vec2 (CORNER_RADIUS, along - on_arc), yaw)),
                        .angles.yaw = yaw };
}

static double
pass_time (const SimCameraOptions *pen)
{
  return pen->pass_length / SPEED + DESCENT_TIME;
}

static double
pass_depth (const SimCameraOptions *pen, guint pass)
{
  return SIM_PEN_FIRST_DEPTH + pass * pen->pass_step + (pass > 0 && pass == pen->passes - 1 ? pen->skipped : 0);
}

/* With a strip left out, the way back would show part of it. */
double
sim_pen_duration (const SimOptions *options)
{
  const SimCameraOptions *pen = &options->camera;
  return pen->passes * pass_time (pen) - DESCENT_TIME +
         (pen->skipped > 0 ? 0 : DESCENT_TIME + RETURN_SHARE * pen->pass_length / SPEED);
}

/* Between -1 and 1, and 0 at the start. */
static double
sway (SimRandom *random, double seconds, double period)
{
  double slow = period * sim_random_range (random, 1.3, 1.8), quick = period * sim_random_range (random, 0.85, 1.1);
  return 0.6 * sin (2 * G_PI * seconds / quick) + 0.4 * sin (2 * G_PI * seconds / slow);
}

static SimWaypoint
waypoint_around_centre (const SimOptions *options, double seconds)
{
  const SimCameraOptions *pen = &options->camera;
  SimRandom random = sim_random_at (options->seed, SIM_DRAW_MOTION, 0);
  guint pass = CLAMP (floor (seconds / pass_time (pen)), 0, pen->passes);
  double since = seconds - pass * pass_time (pen), run_time = pass_time (pen) - DESCENT_TIME;

  /* The speed rises and falls evenly at the ends of a pass. */
  double share = CLAMP (since / run_time, 0, 1);
  share -= sin (2 * G_PI * share) / (2 * G_PI) * 0.5 + sin (4 * G_PI * share) / (4 * G_PI) * 0.5;
  double along = (pass % 2 ? 0.5 - share : share - 0.5) * pen->pass_length;

  guint last = pen->passes - 1;
  double depth =
      pass > last ? lerp (pass_depth (pen, last), SIM_PEN_FIRST_DEPTH, sim_ease (since / (RETURN_SHARE * run_time)))
                  : lerp (pass_depth (pen, pass), pass_depth (pen, MIN (pass + 1, last)),
                          sim_ease ((since - run_time) / DESCENT_TIME));
  depth += 0.08 * sway (&random, seconds, 17);

  double inward = STANDOFF + 0.25 * sway (&random, seconds, 23) + CONE_SLOPE * fmax (depth - pen->wall_depth, 0);
  double scale = pen->is_square ? 1 : (pen->radius - inward) / (pen->radius - STANDOFF);
  SimWaypoint point = follow_wall (pen, along * scale, pen->radius - inward);

  point.depth = depth;
  point.angles.roll = 4 * DEGREE * sway (&random, seconds, 6.3);
  point.angles.pitch = 4 * DEGREE * sway (&random, seconds, 7.7);
  point.angles.yaw += 5 * DEGREE * sway (&random, seconds, 9.1);
  return point;
}

SimPen
sim_pen_make (const SimOptions *options)
{
  return (SimPen){ &options->camera, vec2_scale (waypoint_around_centre (options, 0).place, -1) };
}

SimWaypoint
sim_pen_waypoint (const SimOptions *options, double seconds)
{
  SimWaypoint point = waypoint_around_centre (options, seconds);
  point.place = vec2_add (point.place, sim_pen_make (options).centre);
  return point;
}

/* Where a ray leaves the space in which the level distance from the axis is under radius + growth * t. */
static double
leave_round (Vec2 origin, Vec2 direction, double radius, double growth)
{
  double a = vec2_dot (direction, direction) - square (growth);
  double half_b = vec2_dot (origin, direction) - radius * growth;
  double c = vec2_dot (origin, origin) - square (radius);
  double below = half_b + sqrt (square (half_b) - a * c);
  return below > 0 ? -c / below : INFINITY;
}

static double
leave_square (Vec2 origin, Vec2 direction, double radius, double growth)
{
  const double starts[] = { origin.x, origin.y, -origin.x, -origin.y };
  const double steps[] = { direction.x, direction.y, -direction.x, -direction.y };
  double nearest = INFINITY;

  for (int face = 0; face < 4; face++)
    if (steps[face] > growth)
      nearest = fmin (nearest, (radius - starts[face]) / (steps[face] - growth));
  return nearest;
}

double
sim_pen_cast (const SimPen *pen, Vec3 origin, Vec3 direction)
{
  const SimCameraOptions *options = pen->options;
  double (*leave) (Vec2, Vec2, double, double) = options->is_square ? leave_square : leave_round;
  Vec2 from = vec2_sub (vec2 (origin.x, origin.y), pen->centre), level = vec2 (direction.x, direction.y);
  double cone_radius = options->radius + CONE_SLOPE * (options->wall_depth - origin.z);

  return fmin (leave (from, level, options->radius, 0),
               leave (from, level, cone_radius, -CONE_SLOPE * direction.z));
}

Vec2
sim_pen_unroll (const SimPen *pen, Vec3 point)
{
  const SimCameraOptions *options = pen->options;
  Vec2 place = vec2_sub (vec2 (point.x, point.y), pen->centre);
  double down = point.z + (hypot (1, CONE_SLOPE) - 1) * fmax (point.z - options->wall_depth, 0);
  if (!options->is_square)
    return vec2 (vec2_angle (place) * options->radius, down);

  double face = round (vec2_angle (place) / (G_PI / 2));
  return vec2 (2 * options->radius * face + vec2_rotate (place, -face * G_PI / 2).y, down);
}

Vec3
sim_pen_find_point (const SimPen *pen, double bearing, double depth)
{
  Vec3 axis = vec3 (pen->centre.x, pen->centre.y, depth), outward = vec3 (cos (bearing), sin (bearing), 0);
  return vec3_add (axis, vec3_scale (outward, sim_pen_cast (pen, axis, outward)));
}
