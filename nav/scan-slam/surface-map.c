/* Turns sightings into factors. A wall is one line however long it grows, so nothing along it can seem known. */
#include "surface-map.h"

#include "pose-factors.h"

#define PILE_RADIUS_USUAL 0.2 /* m */
#define PILE_RADIUS_SIGMA 0.15
#define PILE_BEARING_SHARE 0.3  /* of the beam's width: the error of a pile's bearing */
#define WALL_BEARING_SHARE 0.05 /* the same for a glimpse of a wall */
#define EDGE_SHARE 0.3          /* the same for the edge that gives the first echo, before it has been learnt */
#define FAR 100.0               /* m or radians: a prior that only keeps the graph regular */
#define TEST_SLACK 0.04         /* m: real walls bend a little more than their pieces show */

/* In sigmas, on the way. The whole map turns as the compass is learnt, and need not be redone each time. */
#define LINEAR_TOLERANCE 0.3

/* A sighting that has passed the test may still lie far from its surface, so its pull must not fade. */
static const Kernel echo_kernel = { KERNEL_HUBER, 2 };

/* The factors of some pairings, with the data that they point to. */
typedef struct {
  Factor factors[INNOVATION_MOST_FACTORS];
  SurfaceEcho echoes[INNOVATION_MOST_FACTORS];
  double sigmas[INNOVATION_MOST_FACTORS][2];
  guint count;
} Draft;

static void
surface_free (gpointer data)
{
  g_array_unref (((Surface *) data)->ties);
  g_free (data);
}

SurfaceMap *
surface_map_new (Model *model, const ScanRay *ray)
{
  const double sigmas[ECHO_SIZE] = { ray->spacing, EDGE_SHARE * ray->width };
  SurfaceMap *map = g_new (SurfaceMap, 1);

  graph_options (model->graph)->linear_tolerance = LINEAR_TOLERANCE;
  *map = (SurfaceMap){ model, graph_add_unknown (model->graph, ECHO_SIZE, NULL, sigmas), ray->width,
                       g_ptr_array_new_with_free_func (surface_free) };
  return map;
}

void
surface_map_free (SurfaceMap *map)
{
  g_ptr_array_unref (map->surfaces);
  g_free (map);
}

static Vec2
wall_normal (SurfaceMap *map, const Surface *wall)
{
  return vec2_from_angle (graph_value (map->model->graph, wall->variable)[WALL_NORMAL]);
}

Outline
surface_map_outline (SurfaceMap *map, const ScanSighting *sighting)
{
  Outline outline = { sighting->is_pile };
  Vec2 back = { 0 };

  for (guint i = 0; i < 2; i++) {
    const Glimpse *glimpse = &sighting->glimpses[sighting->is_pile ? 0 : i];
    Pose2 pose = model_pose (map->model, glimpse->time);
    outline.ends[i] = pose2_apply (pose, glimpse->echo);
    back = vec2_rotate (vec2_sub (glimpse->head, glimpse->echo), pose.angle);
  }

  /* Each glimpse is the middle of half of the piece. */
  Vec2 half = vec2_sub (outline.ends[1], outline.ends[0]), across = sighting->is_pile ? back : vec2_swing (half);
  outline.ends[0] = vec2_sub (outline.ends[0], vec2_scale (half, 0.5));
  outline.ends[1] = vec2_add (outline.ends[1], vec2_scale (half, 0.5));
  outline.normal = vec2_from_angle (vec2_angle (vec2_scale (across, vec2_dot (across, back))));
  outline.range = vec2_norm (back);
  outline.squareness = vec2_dot (outline.normal, back) / outline.range;
  return outline;
}

static double
place_along (SurfaceMap *map, const Surface *wall, Vec2 place)
{
  return vec2_cross (vec2_sub (place, wall->anchor), wall_normal (map, wall));
}

Offset
surface_map_offset (SurfaceMap *map, const Surface *surface, const Outline *outline)
{
  const double *value = graph_value (map->model->graph, surface->variable);
  Vec2 middle = vec2_lerp (outline->ends[0], outline->ends[1], 0.5);
  if (surface->is_pile)
    return (Offset){ vec2_distance (middle, vec2_load (value)), 0, 1 };

  Vec2 normal = wall_normal (map, surface);
  double first = place_along (map, surface, outline->ends[0]),
         second = place_along (map, surface, outline->ends[1]);
  return (Offset){ fabs (vec2_dot (normal, vec2_sub (middle, surface->anchor)) - value[WALL_OFFSET]),
                   fmax (surface->ends[0] - fmax (first, second), fmin (first, second) - surface->ends[1]),
                   vec2_dot (normal, outline->normal) };
}

static void
draft_factor (Draft *draft, SurfaceMap *map, const Surface *surface, const Glimpse *glimpse)
{
  Model *model = map->model;
  SurfaceEcho *echo = &draft->echoes[draft->count];
  double *sigmas = draft->sigmas[draft->count];
  Vec2 sight = vec2_sub (glimpse->echo, glimpse->head);

  *echo = (SurfaceEcho){ model_instant (model, glimpse->time), glimpse->echo, vec2_from_angle (vec2_angle (sight)),
                         surface->anchor };
  if (surface->is_pile) {
    sigmas[0] = glimpse->sigma;
    sigmas[1] = hypot (glimpse->sigma, PILE_BEARING_SHARE * map->beam_width * vec2_norm (sight));
  } else {
    Vec2 normal = vec2_rotate (wall_normal (map, surface), -model_pose (model, glimpse->time).angle);
    echo->squareness = fabs (vec2_dot (normal, echo->outward));
    echo->sideways = fabs (vec2_cross (normal, sight));
    sigmas[0] = hypot (glimpse->sigma, WALL_BEARING_SHARE * map->beam_width * echo->sideways);
  }

  guint knot = echo->instant.knot;
  draft->factors[draft->count++] =
      (Factor){ surface->is_pile ? &factor_pile_echo : &factor_wall_echo,
                { model_knot (model, knot), model_knot (model, knot + 1), surface->variable, map->calibration },
                echo,
                sigmas,
                .kernel = echo_kernel };
}

static guint
count_glimpses (const Surface *surface)
{
  return surface->is_pile ? 1 : 2;
}

static void
draft_pairings (Draft *draft, SurfaceMap *map, const Pairing *pairings, guint count)
{
  draft->count = 0;
  for (const Pairing *pairing = pairings; pairing < pairings + count; pairing++)
    for (guint i = 0; i < count_glimpses (pairing->surface); i++)
      draft_factor (draft, map, pairing->surface, &pairing->sighting.glimpses[i]);
}

Innovation
surface_map_test (SurfaceMap *map, const Pairing *pairings, guint count)
{
  Draft draft;
  draft_pairings (&draft, map, pairings, count);
  return surface_innovation (map->model->graph, draft.factors, draft.count, TEST_SLACK);
}

void
surface_map_stretch (SurfaceMap *map, Surface *surface, const ScanSighting *sighting)
{
  Outline outline = surface_map_outline (map, sighting);

  surface->last_turns = fmax (surface->last_turns, sighting->turns);
  for (guint i = 0; i < 2 && !surface->is_pile; i++) {
    double along = place_along (map, surface, outline.ends[i]);
    surface->ends[0] = fmin (surface->ends[0], along);
    surface->ends[1] = fmax (surface->ends[1], along);
  }
}

void
surface_map_tie (SurfaceMap *map, Surface *surface, const ScanSighting *sighting)
{
  Draft draft;
  Tie tie = { *sighting };

  draft_pairings (&draft, map, &(Pairing){ *sighting, surface }, 1);
  surface_map_stretch (map, surface, sighting);
  for (guint i = 0; i < draft.count; i++)
    tie.factors[i] = graph_add_factor (map->model->graph, &draft.factors[i]);

  g_array_append_val (surface->ties, tie);
}

Surface *
surface_map_add (SurfaceMap *map, const ScanSighting *sighting)
{
  Graph *graph = map->model->graph;
  Outline outline = surface_map_outline (map, sighting);
  Vec2 centre = vec2_sub (outline.ends[0], vec2_scale (outline.normal, PILE_RADIUS_USUAL));
  const double pile[PILE_SIZE] = { centre.x, centre.y, PILE_RADIUS_USUAL };
  const double wall[WALL_SIZE] = { vec2_angle (outline.normal) }, sigmas[] = { FAR, FAR, PILE_RADIUS_SIGMA };
  guint variable = sighting->is_pile ? graph_add_unknown (graph, PILE_SIZE, pile, sigmas)
                                     : graph_add_unknown (graph, WALL_SIZE, wall, sigmas);

  Surface *surface = g_new (Surface, 1);
  *surface =
      (Surface){ sighting->is_pile, variable, outline.ends[0], .ties = g_array_new (FALSE, FALSE, sizeof (Tie)) };
  g_ptr_array_add (map->surfaces, surface);
  surface_map_tie (map, surface, sighting);
  return surface;
}

void
surface_map_merge (SurfaceMap *map, Surface *kept, Surface *gone)
{
  for (guint i = 0; i < gone->ties->len; i++) {
    for (guint j = 0; j < count_glimpses (gone); j++)
      graph_remove_factor (map->model->graph, surface_tie (gone, i)->factors[j]);
    surface_map_tie (map, kept, &surface_tie (gone, i)->sighting);
  }
  g_array_set_size (gone->ties, 0);
}

void
surface_map_measure (SurfaceMap *map)
{
  for (guint i = 0; i < map->surfaces->len; i++) {
    Surface *surface = map->surfaces->pdata[i];
    surface->ends[0] = INFINITY;
    surface->ends[1] = -INFINITY;
    for (guint j = 0; j < surface->ties->len; j++)
      surface_map_stretch (map, surface, &surface_tie (surface, j)->sighting);
  }
}
