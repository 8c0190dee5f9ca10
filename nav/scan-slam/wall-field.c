/* Stamps a cone of distances around each wall cell. */
#include "wall-field.h"

#include "notes.h"
#include "octree-plan.h"
#include "scalar.h"

#include <string.h>

#define FINEST_CELL 0.05 /* m */
#define MOST_CELLS 16e6  /* which FIELD_WIDEST makes 0.25 m wide */
#define USUAL_CELLS 1e6  /* beyond which the cells grow toward the map's own size */
#define SLAB 0.3         /* m above and below the head, which leaves out the bottom and the surface */

#define ECHO_SIGMA 0.06       /* m: of the range, and of the track that the map was made along */
#define ECHO_SIGMA_SHARE 0.15 /* of the beam's footprint */
#define MATCH_SIGMAS 2.2
#define SURE_REACH 0.6 /* of the range, within which a wall seldom fails to echo */

WallField *
wall_field_new (Vec2 low, Vec2 high, double grain)
{
  Vec2 size = vec2_add (vec2_sub (high, low), vec2 (2 * FIELD_REACH, 2 * FIELD_REACH));
  double area = size.x * size.y;
  if (!(area <= square (FIELD_WIDEST)))
    return NULL;

  WallField *field = g_new0 (WallField, 1);
  field->low = vec2_sub (low, vec2 (FIELD_REACH, FIELD_REACH));
  field->grain = grain;
  field->cell_size = fmax (fmax (FINEST_CELL, fmin (sqrt (area / USUAL_CELLS), grain)), sqrt (area / MOST_CELLS));
  field->rows = (guint) ceil (size.x / field->cell_size);
  field->columns = (guint) ceil (size.y / field->cell_size);
  field->cells = g_malloc ((gsize) field->rows * field->columns);
  memset (field->cells, (int) (FIELD_REACH / FIELD_UNIT), (gsize) field->rows * field->columns);
  return field;
}

void
wall_field_free (WallField *field)
{
  g_free (field->cells);
  g_free (field);
}

void
wall_field_add (WallField *field, Vec2 wall)
{
  Vec2 centre = vec2_scale (vec2_sub (wall, field->low), 1 / field->cell_size);
  double reach = FIELD_REACH / field->cell_size;
  int first_column = (int) fmax (centre.y - reach, 0),
      end_column = (int) fmin (centre.y + reach + 1, field->columns);
  int end_row = (int) fmin (centre.x + reach + 1, field->rows);
  float scale = (float) field->cell_size / FIELD_UNIT, middle = (float) centre.y - 0.5f;

  for (int row = (int) fmax (centre.x - reach, 0); row < end_row; row++) {
    guint8 *cells = field->cells + (gsize) row * field->columns;
    float down = (float) square (row + 0.5 - centre.x);

    for (int column = first_column; column < end_column; column++) {
      float across = (float) column - middle;
      int distance = (int) (scale * sqrtf (down + across * across) + 0.5f);
      cells[column] = (cells[column] & FIELD_OPEN) | MIN (cells[column] & ~FIELD_OPEN, distance);
    }
  }
  field->walls++;
}

typedef struct {
  gint32 lowest;
  guint count;
  double *walls; /* in each level */
} Levels;

static void
count_cube (const Cube *cube, gpointer data)
{
  Levels *levels = data;
  levels->walls[MIN ((guint) (cube->lowest.z + cube->width / 2 - levels->lowest), levels->count - 1)] +=
      cube->width;
}

static double
busiest_depth (const Octree *map)
{
  OctreeCensus census = octree_take_census (map);
  if (census.highest.z < census.lowest.z)
    return 0;

  guint count = census.highest.z - census.lowest.z + 1, best = 0;
  g_autofree double *walls = g_new0 (double, count);
  octree_foreach_occupied (map, count_cube, &(Levels){ census.lowest.z, count, walls });
  for (guint i = 0; i < count; i++)
    best = walls[i] > walls[best] ? i : best;
  return -(census.lowest.z + (gint32) best + 0.5) * octree_resolution (map);
}

static Odds
plan_at (const OctreePlan *plan, Vec2 place)
{
  double row = (plan->north - place.x) / plan->resolution, column = (place.y - plan->west) / plan->resolution;
  gboolean is_inside = row >= 0 && row < plan->height && column >= 0 && column < plan->width;

  return is_inside ? plan->odds[(gsize) row * plan->width + (gsize) column] : ODDS_UNKNOWN;
}

static void
mark_unknown (WallField *field, const OctreePlan *plan)
{
  for (guint row = 0; row < field->rows; row++)
    for (guint column = 0; column < field->columns; column++) {
      Vec2 place = vec2_add (field->low, vec2_scale (vec2 (row + 0.5, column + 0.5), field->cell_size));
      if (plan_at (plan, place) == ODDS_UNKNOWN)
        field->cells[(gsize) row * field->columns + column] |= FIELD_OPEN;
    }
}

/* Some maps hold only their walls. All else is then taken for water. */
WallField *
wall_field_from_map (const Octree *map, double depth, GError **error)
{
  depth = isnan (depth) ? busiest_depth (map) : depth;
  g_autoptr (OctreePlan) plan = octree_plan_new (map, -depth - SLAB, -depth + SLAB, error);
  if (!plan)
    return NULL;

  double grain = plan->resolution;
  WallField *field = wall_field_new (vec2 (plan->north - plan->height * grain, plan->west),
                                     vec2 (plan->north, plan->west + plan->width * grain), grain);
  if (!field) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT,
                 "The map covers more than %d by %d m, which is too much to localise in. Use a part of it.",
                 FIELD_WIDEST, FIELD_WIDEST);
    return NULL;
  }

  gboolean has_water = FALSE;
  for (guint row = 0; row < plan->height; row++)
    for (guint column = 0; column < plan->width; column++) {
      Odds odds = plan->odds[(gsize) row * plan->width + column];
      has_water |= odds_are_free (odds);
      if (odds_are_occupied (odds))
        wall_field_add (field, vec2 (plan->north - (row + 0.5) * grain, plan->west + (column + 0.5) * grain));
    }
  if (has_water)
    mark_unknown (field, plan);
  return field;
}

double
wall_field_echo_variance (const WallField *field, const ScanRay *ray)
{
  return square (ECHO_SIGMA) + square (fmax (field->grain, field->cell_size) / 2) + square (ray->spacing / 2) +
         square (ECHO_SIGMA_SHARE * ray->width * ray->range);
}

/* Each step is as long as the way is known to be clear. */
static gboolean
is_blocked (const WallField *field, const ScanRay *ray, double length)
{
  double thickness = 0.6 * fmax (field->grain, field->cell_size) + FIELD_UNIT;

  for (double range = 0; range < length;) {
    double clear = wall_field_distance (field, vec2_add (ray->head, vec2_scale (ray->direction, range)));
    if (clear < fmin (thickness, FIELD_REACH / 2))
      return TRUE;
    range += fmax (clear - field->cell_size, field->cell_size / 2);
  }
  return FALSE;
}

Verdict
wall_field_judge (const WallField *field, const ScanRay *ray)
{
  if (isnan (ray->range))
    return is_blocked (field, ray, SURE_REACH * ray->reach) ? VERDICT_CONFLICT : VERDICT_QUIET;

  Vec2 echo = scan_ray_echo (ray);
  double tolerance =
      fmin (MATCH_SIGMAS * sqrt (wall_field_echo_variance (field, ray)), FIELD_REACH - 2 * FIELD_UNIT);
  if (wall_field_distance (field, echo) < tolerance)
    return VERDICT_MATCH;
  if (!(wall_field_cell (field, echo) & FIELD_OPEN))
    return VERDICT_CONFLICT;
  return is_blocked (field, ray, ray->range - tolerance) ? VERDICT_CONFLICT : VERDICT_UNKNOWN;
}
