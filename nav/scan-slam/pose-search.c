/* Tries all headings and all cells of a coarse grid. For one heading, the scores of all cells are a sum of shifted
 * copies of the grid, which is added eight cells at a time. The peaks are then refined on the fine field. */
#include "pose-search.h"

#include "scalar.h"

#include <string.h>

#define CELL 0.4       /* m */
#define MOST_ECHOES 80 /* each scores up to BEST_SCORE, and their sum must fit a byte */
#define FEWEST_ECHOES 12
#define BEST_SCORE 3
#define LEAST_SHARE 0.45 /* of a perfect score, and */
#define RIVAL_SHARE 0.75 /* of the best one: the grid alone can cost a true pose a fifth */
#define MOST_PEAKS 200000
#define NEAR_DISTANCE 1.0 /* m */
#define NEAR_ANGLE (12 * DEGREE)
#define REFINEMENTS 4 /* each halves the step */

typedef struct {
  Vec2 low;           /* the middle of the first cell where the vehicle may be */
  int rows, columns;  /* of those cells; the columns are a multiple of 8 */
  int margin, stride; /* of the cells around them, where echoes may fall */
  guint8 *scores;
} Grid;

typedef struct {
  Pose2 pose;
  int score;
} Peak;

gboolean
poses_are_near (Pose2 a, Pose2 b)
{
  return vec2_distance (a.position, b.position) < NEAR_DISTANCE &&
         fabs (angle_wrap (a.angle - b.angle)) < NEAR_ANGLE;
}

static Grid
make_grid (const WallField *field, Vec2 centre, double farthest)
{
  Vec2 high = wall_field_high (field);
  Grid grid = { { fmax (field->low.x, fmin (centre.x - SEARCH_REACH, high.x - 2 * SEARCH_REACH)),
                  fmax (field->low.y, fmin (centre.y - SEARCH_REACH, high.y - 2 * SEARCH_REACH)) } };

  grid.rows = (int) (fmin (high.x - grid.low.x, 2 * SEARCH_REACH) / CELL) + 1;
  grid.columns = ((int) (fmin (high.y - grid.low.y, 2 * SEARCH_REACH) / CELL) + 8) / 8 * 8;
  grid.margin = (int) (farthest / CELL) + 2;
  grid.stride = grid.columns + 2 * grid.margin;
  grid.scores = g_malloc0 ((gsize) (grid.rows + 2 * grid.margin) * grid.stride);

  for (int row = 0; row < grid.rows + 2 * grid.margin; row++)
    for (int column = 0; column < grid.stride; column++) {
      Vec2 place = vec2_add (grid.low, vec2_scale (vec2 (row - grid.margin, column - grid.margin), CELL));
      double distance = wall_field_distance (field, place);
      grid.scores[(gsize) row * grid.stride + column] =
          (distance < 0.9 * CELL) + (distance < 1.3 * CELL) + (distance < 1.8 * CELL);
    }
  return grid;
}

/* Raises @least, the score that makes a peak, as better ones are found. */
static void
try_heading (const Grid *grid, const Vec2 *echoes, guint count, double heading, GArray *peaks, int *least)
{
  gsize starts[MOST_ECHOES];
  for (guint i = 0; i < count; i++) {
    Vec2 cells = vec2_scale (vec2_rotate (echoes[i], heading), 1 / CELL);
    starts[i] = (gsize) ((lround (cells.x) + grid->margin) * grid->stride + lround (cells.y) + grid->margin);
  }

  for (int row = 0; row < grid->rows; row++)
    for (int column = 0; column < grid->columns; column += 8) {
      const guint8 *scores = grid->scores + (gsize) row * grid->stride + column;
      guint64 sum = 0, eight;
      guint8 sums[8];

      for (guint i = 0; i < count; i++) {
        memcpy (&eight, scores + starts[i], sizeof eight);
        sum += eight;
      }
      memcpy (sums, &sum, sizeof sums);

      for (int i = 0; i < 8; i++)
        if (sums[i] >= *least && (peaks->len < MOST_PEAKS || RIVAL_SHARE * sums[i] > *least)) {
          Peak peak = { { vec2_add (grid->low, vec2_scale (vec2 (row, column + i), CELL)), heading }, sums[i] };
          g_array_append_val (peaks, peak);
          *least = MAX (*least, (int) (RIVAL_SHARE * sums[i]));
        }
    }
}

static double
misfit (const WallField *field, const Vec2 *echoes, guint count, Pose2 pose)
{
  Vec2 ahead = vec2_from_angle (pose.angle);
  double sum = 0;

  for (guint i = 0; i < count; i++) {
    Vec2 turned = vec2_turn (echoes[i], ahead);
    double squared = square (wall_field_distance (field, vec2_add (pose.position, turned)));
    sum += squared / (squared + square (CELL / 2));
  }
  return sum;
}

/* Goes downhill by the best of the 26 steps around. */
static Pose2
refine (const WallField *field, const Vec2 *echoes, guint count, Pose2 pose, double turn)
{
  double least = misfit (field, echoes, count, pose), size = 0.5;

  for (guint halvings = 0; halvings < REFINEMENTS;) {
    Pose2 from = pose;
    double before = least;

    for (int i = 0; i < 27; i++) {
      const int steps[] = { i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1 };
      Pose2 trial = { vec2_add (from.position, vec2_scale (vec2 (steps[0], steps[1]), size * CELL)),
                      from.angle + steps[2] * size * turn };
      double cost = misfit (field, echoes, count, trial);
      if (cost < least) {
        least = cost;
        pose = trial;
      }
    }
    if (least > before - 0.1) {
      size /= 2;
      halvings++;
    }
  }
  return pose;
}

/* Evenly, from those that the grid can hold. Returns how many. */
static guint
choose_echoes (const ScanRay *rays, guint count, Vec2 echoes[MOST_ECHOES])
{
  guint usable = 0, chosen = 0, passed = 0;

  for (guint i = 0; i < count; i++)
    usable += vec2_norm (scan_ray_echo (&rays[i])) < SEARCH_REACH;
  for (guint i = 0; i < count; i++)
    if (vec2_norm (scan_ray_echo (&rays[i])) < SEARCH_REACH &&
        (guint64) passed++ * MOST_ECHOES >= (guint64) chosen * usable && chosen < MOST_ECHOES)
      echoes[chosen++] = scan_ray_echo (&rays[i]);
  return chosen;
}

static int
compare_peaks (gconstpointer a, gconstpointer b)
{
  return ((const Peak *) b)->score - ((const Peak *) a)->score;
}

static gboolean
is_near_any (const Pose2 *poses, guint count, Pose2 pose)
{
  for (guint i = 0; i < count; i++)
    if (poses_are_near (poses[i], pose))
      return TRUE;
  return FALSE;
}

guint
pose_search (const WallField *field, const ScanRay *rays, guint ray_count, Vec2 centre,
             Pose2 poses[SEARCH_MOST_POSES])
{
  Vec2 echoes[MOST_ECHOES];
  guint count = choose_echoes (rays, ray_count, echoes), found = 0;
  if (count < FEWEST_ECHOES)
    return 0;

  double farthest = 0, squares = 0;
  for (guint i = 0; i < count; i++) {
    farthest = fmax (farthest, vec2_norm (echoes[i]));
    squares += vec2_dot (echoes[i], echoes[i]);
  }

  Grid grid = make_grid (field, centre, farthest);
  g_autoptr (GArray) peaks = g_array_new (FALSE, FALSE, sizeof (Peak));
  int headings = (int) fmax (2 * G_PI * sqrt (squares / count) / CELL, 4 * G_PI / NEAR_ANGLE);
  int least = (int) (LEAST_SHARE * BEST_SCORE * count);
  for (int i = 0; i < headings; i++)
    try_heading (&grid, echoes, count, 2 * G_PI * i / headings, peaks, &least);
  g_free (grid.scores);

  g_array_sort (peaks, compare_peaks);
  for (guint i = 0; i < peaks->len && found < SEARCH_MOST_POSES; i++) {
    const Peak *peak = &g_array_index (peaks, Peak, i);
    if (peak->score >= least && !is_near_any (poses, found, peak->pose))
      poses[found++] = peak->pose;
  }
  for (guint i = 0; i < found; i++)
    poses[i] = refine (field, echoes, count, poses[i], 2 * G_PI / headings);
  return found;
}
