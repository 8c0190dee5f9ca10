/* Follows the line of sight of each sighting across the walls of the map. */
#include "surface-check.h"

#define SOLID 6     /* sightings of a wall; one with fewer may be of something that has moved */
#define BEHIND 0.3  /* m past a wall, beyond which an echo cannot be of that wall */
#define END_SLACK 1 /* m by which a wall may have been drawn past its corner */

static gboolean
is_solid_wall (const Surface *surface)
{
  return !surface->is_pile && surface->ties->len >= SOLID;
}

static gboolean
hides (SurfaceMap *map, const Surface *wall, Vec2 head, Vec2 echo)
{
  const double *value = graph_value (map->model->graph, wall->variable);
  Vec2 normal = vec2_from_angle (value[WALL_NORMAL]);
  double before = vec2_dot (normal, vec2_sub (head, wall->anchor)) - value[WALL_OFFSET];
  double behind = value[WALL_OFFSET] - vec2_dot (normal, vec2_sub (echo, wall->anchor));
  if (before < 0 || behind < BEHIND)
    return FALSE;

  double along = vec2_cross (vec2_sub (vec2_lerp (head, echo, before / (before + behind)), wall->anchor), normal);
  return along > wall->ends[0] + END_SLACK && along < wall->ends[1] - END_SLACK;
}

static const Surface *
find_obstacle (SurfaceMap *map, const Surface *seen, const Glimpse *glimpse)
{
  Pose2 pose = model_pose (map->model, glimpse->time);
  Vec2 head = pose2_apply (pose, glimpse->head), echo = pose2_apply (pose, glimpse->echo);

  for (guint i = 0; i < map->surfaces->len; i++) {
    const Surface *wall = map->surfaces->pdata[i];
    if (wall != seen && is_solid_wall (wall) && hides (map, wall, head, echo))
      return wall;
  }
  return NULL;
}

Contradiction
surface_map_check (SurfaceMap *map)
{
  guint sightings = 0, hidden = 0;
  double first_turns = INFINITY;

  surface_map_measure (map);
  for (guint i = 0; i < map->surfaces->len; i++) {
    const Surface *surface = map->surfaces->pdata[i];
    for (guint j = 0; is_solid_wall (surface) && j < surface->ties->len; j++, sightings++) {
      const ScanSighting *sighting = &surface_tie (surface, j)->sighting;
      const Surface *obstacle = find_obstacle (map, surface, &sighting->glimpses[0]);
      if (obstacle) {
        hidden++;
        first_turns = fmin (first_turns, fmax (sighting->turns, surface_tie (obstacle, 0)->sighting.turns));
      }
    }
  }
  return (Contradiction){ (double) hidden / MAX (sightings, 1), first_turns };
}
