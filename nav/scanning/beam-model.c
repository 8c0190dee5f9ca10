/* The inverse model of a scanning sonar. */
#include "beam-model.h"

#include "angle.h"
#include "fan.h"
#include "pose.h"
#include "scalar.h"
#include "scan-geometry.h"

/* The chance that a cell is occupied, by one beam alone. */
#define AT_AN_ECHO 0.75
#define BEFORE_AN_ECHO 0.33
#define WITHOUT_AN_ECHO 0.47 /* weak, since a smooth wall at a slant sends nothing back */

/* Where the sonar does not tell: between a Ping360's and a Micron's. */
#define USUAL_WIDTH (2.5 * DEGREE)
#define USUAL_HEIGHT (30 * DEGREE)

/* The share of the beam's height from which an echo most likely comes. Out and back, the rim is 6 dB weaker. */
#define LOUD_SHARE 0.5

#define SURE_ODDS (ODDS_EVEN + 2 * ODDS_STEPS) /* a probability of 0.88, from two echoes or more */
#define WALL_CELLS 3                           /* the thickness of a mapped wall */

BeamModel
beam_model_make (void)
{
  BeamModel model = { evidence_from_probability (AT_AN_ECHO), evidence_from_probability (BEFORE_AN_ECHO),
                      evidence_from_probability (WITHOUT_AN_ECHO), evidence_from_probability (WITHOUT_AN_ECHO) };

  for (int odds = 0; odds <= G_MAXUINT8; odds++)
    (odds < SURE_ODDS ? &model.wear : &model.silence)->after[odds] = odds;
  return model;
}

static Fan
aim (const SubseaScanBeam *beam, Vec3 place, double heading, double ceiling)
{
  SubseaPose pose = beam->pose;
  pose.heading = heading;
  Quat world_from_body = pose_world_from_body (&pose);
  Quat world_from_beam = quat_multiply (world_from_body, scan_body_from_beam (beam));

  return (Fan){
    .apex = vec3_add (place, map_from_world (quat_rotate (world_from_body, vec3_load (beam->position)))),
    .axis = map_from_world (quat_rotate (world_from_beam, vec3 (1, 0, 0))),
    .across = map_from_world (quat_rotate (world_from_beam, vec3 (0, 1, 0))),
    .upright = map_from_world (quat_rotate (world_from_beam, vec3 (0, 0, 1))),
    .width = beam->horizontal_beam > 0 ? beam->horizontal_beam : USUAL_WIDTH,
    .height = beam->vertical_beam > 0 ? beam->vertical_beam : USUAL_HEIGHT,
    .ceiling = ceiling,
  };
}

static Vec3
point_on_axis (const Fan *fan, double range)
{
  return vec3_add (fan->apex, vec3_scale (fan->axis, range));
}

/* Near the head the fan is thinner than a cell and misses most centres, so its axis is traced as a ray. */
static void
clear_water (Fan fan, double near, double far, const Evidence *evidence, Octree *tree)
{
  double thin_range = MIN (far, octree_resolution (tree) / MIN (fan.width, fan.height));
  if (near < thin_range && point_on_axis (&fan, thin_range).z < fan.ceiling)
    octree_insert_ray (tree, point_on_axis (&fan, near), point_on_axis (&fan, thin_range), evidence, NULL);

  fan.near = near;
  fan.far = far;
  fan_update (&fan, tree, evidence);
}

/* The arc is a cell thick, and at least a cell wide. */
static void
mark_surface (Fan fan, double range, const Evidence *evidence, Octree *tree)
{
  double cell = octree_resolution (tree);

  fan.width = MAX (fan.width * LOUD_SHARE, cell / range);
  fan.height = MAX (fan.height * LOUD_SHARE, cell / range);
  fan.near = range - cell / 2;
  fan.far = range + cell / 2;
  fan_update (&fan, tree, evidence);
}

/* The range of the first sure wall on the axis, or else @far. */
static double
find_wall (const Fan *fan, double near, double far, const Octree *tree)
{
  double step = octree_resolution (tree) / 2;

  for (int i = 0; near + i * step < far; i++)
    if (octree_get (tree, octree_cell_at (tree, point_on_axis (fan, near + i * step))) >= SURE_ODDS)
      return near + i * step;
  return far;
}

static double
reach_of (const SubseaScanBeam *beam, const Octree *tree)
{
  return MIN (scan_beam_range (beam), BEAM_MOST_CELLS * octree_resolution (tree));
}

void
beam_model_apply (const BeamModel *model, const SubseaScanBeam *beam, Vec3 place, double heading, double ceiling,
                  Octree *tree)
{
  Fan fan = aim (beam, place, heading, ceiling);
  if (!vec3_is_finite (fan.apex) || !vec3_is_finite (fan.axis))
    return;

  double cell = octree_resolution (tree), reach = reach_of (beam, tree);
  double clear = fmin (fmin (beam->clear_range, beam->echo_range[0]), reach) - cell / 2;
  double near = fmax (beam->blind_range, 0);
  if (isfinite (beam->echo_range[0])) {
    clear_water (fan, near, clear, &model->water, tree);
  } else {
    /* Silence counts against a wall in its way, in case that has gone. */
    double wall = find_wall (&fan, near, clear, tree);
    if (wall < clear)
      clear_water (fan, MAX (near, wall - WALL_CELLS * cell), MIN (clear, wall + WALL_CELLS * cell), &model->wear,
                   tree);
  }

  for (int i = 0; i < SUBSEA_SCAN_MOST_ECHOES && beam->echo_range[i] > 0 && beam->echo_range[i] <= reach; i++)
    mark_surface (fan, beam->echo_range[i], &model->surface, tree);
}

void
beam_model_apply_silence (const BeamModel *model, const SubseaScanBeam *beam, Vec3 place, double heading,
                          double ceiling, Octree *tree)
{
  Fan fan = aim (beam, place, heading, ceiling);
  if (!vec3_is_finite (fan.apex) || !vec3_is_finite (fan.axis))
    return;

  double near = fmax (beam->blind_range, 0);
  double far = fmin (beam->clear_range, reach_of (beam, tree)) - octree_resolution (tree) / 2;
  clear_water (fan, near, find_wall (&fan, near, far, tree), &model->silence, tree);
}
