/* Each site is drawn around a ring, an ellipse through the origin, from which every seed's path strays a little. */
#include "sim-site.h"

#include "angle.h"
#include "scalar.h"
#include "sim-swing.h"

#define REST 4.0 /* s before the vehicle moves off */
#define CANAL_SIDES 11
#define WALL_DISTANCE 6.0 /* m from the origin to the lone wall */

/* Metres and seconds. */
static const struct {
  double half_length, half_width; /* of the ring, whose centre lies east of the origin */
  double stray;                   /* from the ring, as a share of its radius */
  double speed, range, water_depth, depth;
} kinds[] = {
  [SIM_SITE_HARBOUR] = { 12, 7, 0.15, 0.35, 20, 7, 2.5 }, [SIM_SITE_TANK] = { 1, 0.6, 0.15, 0.1, 10, 1.8, 0.9 },
  [SIM_SITE_BASIN] = { 7, 4, 0.15, 0.25, 20, 7, 2.5 },    [SIM_SITE_CANAL] = { 40, 30, 0.03, 0.6, 20, 7, 2.5 },
  [SIM_SITE_WALL] = { 0, 0, 0, 0.35, 20, 7, 2.5 },
};

void
sim_site_complete_options (SimOptions *options)
{
  SimScanningOptions *own = &options->scanning;

  own->speed = own->speed < 0 ? kinds[own->site].speed : own->speed;
  own->range = own->range > 0 ? own->range : kinds[own->site].range;
  options->water_depth = kinds[own->site].water_depth;
  options->relief = options->ripples = options->slope = 0;
  options->scene = SIM_SCENE_EMPTY;
}

/* The site is drawn upright, and then turned about its origin by this. */
static double
site_angle (const SimScanningOptions *options)
{
  SimRandom random = sim_random_at (options->layout, SIM_DRAW_SEABED, 0);
  return options->site == SIM_SITE_TANK ? 0 : sim_random_range (&random, -G_PI, G_PI);
}

/* An @angle of 0 with a @scale of 1 gives the origin. */
static Vec2
ring_point (SimSiteKind kind, double angle, double scale)
{
  return vec2 (scale * kinds[kind].half_length * sin (angle), kinds[kind].half_width * (1 - scale * cos (angle)));
}

static void
add_polygon (SimSite *site, const Vec2 *corners, guint count)
{
  for (guint i = 0; i < count; i++)
    site->walls[site->wall_count++] = (SimWall){ corners[i], corners[(i + 1) % count] };
}

static void
add_box (SimSite *site, Vec2 low, Vec2 high)
{
  add_polygon (site, (Vec2[]){ low, { high.x, low.y }, high, { low.x, high.y } }, 4);
}

static void
add_piles (SimSite *site, SimSiteKind kind, SimRandom *random, guint count, double scale)
{
  for (guint i = 0; i < count; i++) {
    double angle = (i + sim_random_range (random, 0, 0.8)) * 2 * G_PI / count;
    site->piles[site->pile_count++] =
        (SimPile){ ring_point (kind, angle, scale), sim_random_range (random, 0.15, 0.35) };
  }
}

static void
draw_harbour (SimSite *site, SimRandom *random)
{
  double slack[10];
  for (guint i = 0; i < G_N_ELEMENTS (slack); i++)
    slack[i] = sim_random_range (random, 0, 5);

  double north = 21 + slack[0], jetty = 2 * slack[1];
  const Vec2 quays[] = {
    { -18 - slack[2], -5 - slack[3] },
    { north, -5 - slack[4] },
    { north, jetty },
    { 18, jetty },
    { 18, jetty + 3 },
    { north, jetty + 3 },
    { north, 18 + slack[5] },
    { 2 * slack[6] - 5, 21 + slack[7] },
    { -18 - slack[8], 18 + slack[9] },
  };
  add_polygon (site, quays, G_N_ELEMENTS (quays));
  add_box (site, vec2 (-2 - slack[3], 5.5), vec2 (2 + slack[5], 8.5));
  add_piles (site, SIM_SITE_HARBOUR, random, 7, 1.35);
}

static void
draw_bank (SimSite *site, SimRandom *random, double least_scale, double most_scale)
{
  Vec2 corners[CANAL_SIDES];

  for (guint i = 0; i < CANAL_SIDES; i++) {
    double angle = (i + sim_random_range (random, 0, 0.4)) * 2 * G_PI / CANAL_SIDES;
    corners[i] = ring_point (SIM_SITE_CANAL, angle, sim_random_range (random, least_scale, most_scale));
  }
  add_polygon (site, corners, CANAL_SIDES);
}

SimSite
sim_site_draw (const SimScanningOptions *options)
{
  SimRandom random = sim_random_at (options->layout, SIM_DRAW_OBJECTS, 0);
  SimSite site = { 0 };

  switch (options->site) {
  case SIM_SITE_HARBOUR:
    draw_harbour (&site, &random);
    break;
  case SIM_SITE_TANK:
    add_box (&site, vec2 (-2.32, -2.52), vec2 (2.08, 2.06));
    site.piles[site.pile_count++] = (SimPile){ { -2.01, 0.24 }, 0.04 };
    break;
  case SIM_SITE_BASIN:
    add_box (&site, vec2 (-12, -4), vec2 (12, 12));
    break;
  case SIM_SITE_CANAL:
    draw_bank (&site, &random, 0.75, 0.88);
    draw_bank (&site, &random, 1.2, 1.35);
    break;
  default:
    site.walls[site.wall_count++] =
        (SimWall){ { -30, -WALL_DISTANCE }, { 30 + options->speed * options->duration, -WALL_DISTANCE } };
  }

  double angle = site_angle (options);
  for (guint i = 0; i < site.wall_count; i++)
    site.walls[i] = (SimWall){ vec2_rotate (site.walls[i].from, angle), vec2_rotate (site.walls[i].to, angle) };
  for (guint i = 0; i < site.pile_count; i++)
    site.piles[i].centre = vec2_rotate (site.piles[i].centre, angle);
  return site;
}

/* As in the thesis's third test, it waits for three turns of the head and then crosses the tank. Here it goes on to
 * and fro. */
SimPile
sim_site_buoy (const SimScanningOptions *options, double seconds)
{
  const double wait = 25, crossing = 90;
  double share = (1 - cos (G_PI * fmax (seconds - wait, 0) / crossing)) / 2;
  Vec2 place = vec2_lerp (vec2 (1.48, -1.68), vec2 (-0.96, -1.48), share);

  return (SimPile){
    vec2_rotate (vec2_scale (place, options->site == SIM_SITE_TANK ? 1 : 1.6), site_angle (options)), 0.15
  };
}

SimHit
sim_site_cast (const SimSite *site, Vec2 from, Vec2 direction)
{
  SimHit hit = { INFINITY };

  for (const SimWall *wall = site->walls; wall < site->walls + site->wall_count; wall++) {
    Vec2 along = vec2_sub (wall->to, wall->from), start = vec2_sub (wall->from, from);
    double facing = vec2_cross (direction, along);
    double range = vec2_cross (start, along) / facing, share = vec2_cross (start, direction) / facing;

    if (range > 1e-6 && range < hit.range && share >= 0 && share <= 1)
      hit = (SimHit){ range, vec2_scale (vec2 (-along.y, along.x), copysign (1 / vec2_norm (along), facing)) };
  }

  for (const SimPile *pile = site->piles; pile < site->piles + site->pile_count; pile++) {
    Vec2 centre = vec2_sub (pile->centre, from);
    double inside = square (pile->radius) - square (vec2_cross (direction, centre));
    double range = inside > 0 ? vec2_dot (direction, centre) - sqrt (inside) : 0;

    if (range > 1e-6 && range < hit.range)
      hit = (SimHit){ range, vec2_scale (vec2_sub (vec2_scale (direction, range), centre), 1 / pile->radius) };
  }
  return hit;
}

/* What the seed chooses of the path. */
typedef struct {
  SimSiteKind kind;
  double sense; /* 1 or -1 */
  double start; /* angle on the ring */
  double strays[2];
} Path;

/* Only for a path along a ring. */
static double
path_angle (const Path *path, double distance)
{
  double radius = (kinds[path->kind].half_length + kinds[path->kind].half_width) / 2;
  return path->start + path->sense * distance / radius;
}

static Vec2
path_point (const Path *path, double distance)
{
  if (path->kind == SIM_SITE_WALL)
    return vec2 (distance, path->strays[0] * sin (distance / 6));

  double angle = path_angle (path, distance);
  double stray = (path->strays[0] * sin (1.7 * angle) + path->strays[1] * sin (3.1 * angle)) / 2;
  return ring_point (path->kind, angle, 1 + kinds[path->kind].stray * stray);
}

static double
path_course (const Path *path, double distance)
{
  double on_circle = path->kind == SIM_SITE_WALL ? 0 : path_angle (path, distance) + (path->sense < 0) * G_PI;
  Vec2 step = vec2_sub (path_point (path, distance + 0.01), path_point (path, distance - 0.01));

  return on_circle + angle_wrap (vec2_angle (step) - on_circle);
}

/* In the tank the vehicle moves sideways as readily as ahead. Elsewhere it points roughly where it goes. */
SimWaypoint
sim_site_waypoint (const SimOptions *options, double seconds)
{
  const SimScanningOptions *own = &options->scanning;
  SimRandom random = sim_random_at (options->seed, SIM_DRAW_MOTION, 0);
  Path path = { own->site, sim_random_chance (&random, 0.5) ? 1 : -1 };
  path.start = own->anywhere * sim_random_range (&random, 0, 2 * G_PI);
  path.strays[0] = sim_random_range (&random, -1, 1);
  path.strays[1] = sim_random_range (&random, -1, 1);

  SimProgress progress = sim_run_up (own->speed, seconds - REST);
  double distance = progress.distance, pace = own->speed > 0 ? progress.pace : 0;
  gboolean in_tank = own->site == SIM_SITE_TANK;

  SimWaypoint point = { vec2_rotate (path_point (&path, distance), site_angle (own)) };
  point.depth = kinds[own->site].depth * (1 + 0.06 * pace * sim_wave (&random, seconds, 70));
  point.angles.roll = pace * options->roll * sim_wave (&random, seconds, 5.3);
  point.angles.pitch = pace * options->pitch * sim_wave (&random, seconds, 7.1);
  point.angles.yaw =
      in_tank ? sim_random_range (&random, -G_PI, G_PI) : site_angle (own) + path_course (&path, distance);
  point.angles.yaw += pace * (in_tank ? 30 : 6) * DEGREE * sim_wave (&random, seconds, in_tank ? 60 : 25);
  return point;
}
