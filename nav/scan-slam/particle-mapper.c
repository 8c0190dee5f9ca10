/* The first turns make the map. After them a turn is added only once the vehicle has moved, so that what passes by
 * a vehicle at rest stays out. Unlike the thesis, it places each beam by the pose of its own instant. */
#include "particle-mapper.h"

#include "scalar.h"

#define FIRST_TURNS 3       /* these three are the thesis's */
#define REMAP_DISTANCE 0.15 /* m */
#define REMAP_ANGLE (30 * DEGREE)

#define GRAIN 0.1       /* m */
#define NEIGHBOURLY 0.1 /* of the range: an echo that far from both its neighbours is a fish */
#define ROOM 15.0       /* m by which the field grows beyond its walls */

/* Of the distance from the start: the map bends as it grows, which the particles cannot see. */
#define MAP_SLIP 0.02

struct _ParticleMapper {
  const ParticleOptions *options;
  const ScanAid *aid;
  GRand *random;
  Hypothesis *hypothesis;
  Pose2 start, mapped; /* the pose of the last turn that was added */

  GArray *walls;    /* of Vec2 */
  WallField *field; /* NULL in the first turn */
  GArray *turn;     /* of ScanRay, on the map */
  guint turns;
  double heading_sigma;
};

ParticleMapper *
particle_mapper_new (const ParticleOptions *options, const ScanAid *aid, Pose2 start, double heading_sigma)
{
  ParticleMapper *mapper = g_new (ParticleMapper, 1);
  GRand *random = g_rand_new_with_seed (options->seed);

  *mapper = (ParticleMapper){ options,
                              aid,
                              random,
                              hypothesis_new (particle_cloud_new (options, aid, random, start, 0, 0), start, 0),
                              start,
                              start,
                              g_array_new (FALSE, FALSE, sizeof (Vec2)),
                              NULL,
                              g_array_new (FALSE, FALSE, sizeof (ScanRay)) };
  mapper->heading_sigma = heading_sigma;
  return mapper;
}

void
particle_mapper_free (ParticleMapper *mapper)
{
  g_array_unref (mapper->turn);
  g_clear_pointer (&mapper->field, wall_field_free);
  g_array_unref (mapper->walls);
  hypothesis_free (mapper->hypothesis);
  g_rand_free (mapper->random);
  g_free (mapper);
}

/* Returns FALSE if the field cannot grow that far. */
static gboolean
make_room (ParticleMapper *mapper, Vec2 wall)
{
  Vec2 low = mapper->field ? mapper->field->low : wall,
       high = mapper->field ? wall_field_high (mapper->field) : wall;
  if (wall.x > low.x && wall.y > low.y && wall.x < high.x && wall.y < high.y)
    return TRUE;

  WallField *wider = wall_field_new (vec2 (fmin (low.x, wall.x - ROOM), fmin (low.y, wall.y - ROOM)),
                                     vec2 (fmax (high.x, wall.x + ROOM), fmax (high.y, wall.y + ROOM)), GRAIN);
  if (!wider)
    return FALSE;

  for (guint i = 0; i < mapper->walls->len; i++)
    wall_field_add (wider, g_array_index (mapper->walls, Vec2, i));
  g_clear_pointer (&mapper->field, wall_field_free);
  mapper->field = wider;
  return TRUE;
}

static gboolean
are_neighbours (const ScanRay *a, const ScanRay *b)
{
  return fabs (a->range - b->range) < NEIGHBOURLY * a->range;
}

static void
add_turn (ParticleMapper *mapper)
{
  const ScanRay *rays = (const ScanRay *) (gconstpointer) mapper->turn->data;
  guint count = mapper->turn->len;
  g_autoptr (GArray) fresh = g_array_new (FALSE, FALSE, sizeof (Vec2));

  for (guint i = 0; i < count; i++) {
    Vec2 echo = scan_ray_echo (&rays[i]);
    if (((i > 0 && are_neighbours (&rays[i], &rays[i - 1])) ||
         (i + 1 < count && are_neighbours (&rays[i], &rays[i + 1]))) &&
        (mapper->turns < FIRST_TURNS || !mapper->field || wall_field_distance (mapper->field, echo) > GRAIN))
      g_array_append_val (fresh, echo);
  }

  for (guint i = 0; i < fresh->len; i++) {
    Vec2 wall = g_array_index (fresh, Vec2, i);
    if (make_room (mapper, wall)) {
      wall_field_add (mapper->field, wall);
      g_array_append_val (mapper->walls, wall);
    }
  }
}

static void
end_turn (ParticleMapper *mapper, Pose2 pose)
{
  if (mapper->turns < FIRST_TURNS || vec2_distance (pose.position, mapper->mapped.position) > REMAP_DISTANCE ||
      fabs (angle_wrap (pose.angle - mapper->mapped.angle)) > REMAP_ANGLE) {
    add_turn (mapper);
    mapper->mapped = pose;
  }

  /* The first turn was mapped from here, whatever doubt the particles had gathered. */
  if (mapper->turns == 0) {
    particle_cloud_free (mapper->hypothesis->cloud);
    mapper->hypothesis->cloud = particle_cloud_new (mapper->options, mapper->aid, mapper->random, pose, 0, 0);
  }
  g_array_set_size (mapper->turn, 0);
  mapper->turns++;
}

Belief
particle_mapper_advance (ParticleMapper *mapper, const Sector *sector)
{
  hypothesis_advance (mapper->hypothesis, sector, mapper->aid, mapper->field);
  Belief belief = belief_in (mapper->hypothesis);
  Pose2 pose = belief.estimate.pose;

  for (guint i = 0; i < sector->ray_count; i++) {
    ScanRay ray = scan_ray_move (sector->rays[i], pose);
    g_array_append_val (mapper->turn, ray);
  }
  if (mapper->hypothesis->age >= mapper->turns + 1)
    end_turn (mapper, pose);

  double variance = square (MAP_SLIP * vec2_distance (pose.position, mapper->start.position));
  Vec2 swing = vec2_scale (vec2_swing (vec2_sub (pose.position, mapper->start.position)), mapper->heading_sigma);
  belief.estimate.spread = covariance2_add (covariance2_add (belief.estimate.spread, covariance2_outer (swing)),
                                            covariance2_round (variance));
  belief.estimate.heading_sigma = hypot (belief.estimate.heading_sigma, mapper->heading_sigma);
  return belief;
}
