/* Refines a peak by Gauss-Newton steps. The shift may vary linearly over the chip, since an error of heading turns
 * or shears one pass against the other.
 *
 * The covariance is the sandwich H⁻¹ B H⁻¹. The curvature H multiplies the slopes of one layer by those of the
 * other, so speckle, which they do not share, adds nothing to it. B is the scatter of the pull of whole blocks of
 * cells, so it needs no model of the noise.
 */
#include "alignment.h"

#include "cholesky.h"
#include "scalar.h"
#include "vec3.h"

#include <string.h>

/* The shift has a component across the peak's ridge and one along it. Each has three terms: a constant, its change
 * along the ridge, and its change across. A true ridge fixes only the first two terms of the first. */
#define TERMS 3
#define UNKNOWNS (2 * TERMS)
#define RIDGE_UNKNOWNS 2

#define BLOCK 6 /* cells; wider than the grain of a layer, so that blocks are nearly independent */
#define BLOCKS (SHEET_CELLS / BLOCK + 1)

#define MOST_STEPS 24
#define SETTLED_STEP 0.03 /* cells */
#define FURTHEST_MOVE 2.5 /* cells from the peak */

typedef struct {
  double value;
  Vec2 slope;
} Sample;

/* A cell that both layers have seen. */
typedef struct {
  int x, y;
  Sample earlier, later;
} Pair;

typedef struct {
  const SheetLayer *earlier, *later;
  Vec2 start, centre;
  Vec2 axes[2];
  int count; /* of the unknowns in use */
  double unknowns[UNKNOWNS];

  GArray *pairs;
  double pull[UNKNOWNS];
  double curvature[UNKNOWNS][UNKNOWNS], scatter[UNKNOWNS][UNKNOWNS];
} Fit;

static gboolean
sample_cell (const SheetLayer *layer, int x, int y, Sample *sample)
{
  const float (*seen)[SHEET_CELLS] = layer->seen, (*value)[SHEET_CELLS] = layer->value;
  if (seen[x][y] * seen[x - 1][y] * seen[x + 1][y] * seen[x][y - 1] * seen[x][y + 1] == 0)
    return FALSE;

  *sample = (Sample){ value[x][y],
                      vec2 ((value[x + 1][y] - value[x - 1][y]) / 2, (value[x][y + 1] - value[x][y - 1]) / 2) };
  return TRUE;
}

static gboolean
sample_place (const SheetLayer *layer, Vec2 place, Sample *sample)
{
  if (!(place.x >= 1 && place.x < SHEET_CELLS - 2 && place.y >= 1 && place.y < SHEET_CELLS - 2))
    return FALSE;

  int x = place.x, y = place.y;
  *sample = (Sample){ 0 };

  for (int i = x; i <= x + 1; i++) {
    for (int j = y; j <= y + 1; j++) {
      Sample corner;
      if (!sample_cell (layer, i, j, &corner))
        return FALSE;

      double weight = (1 - fabs (place.x - i)) * (1 - fabs (place.y - j));
      sample->value += weight * corner.value;
      sample->slope = vec2_add (sample->slope, vec2_scale (corner.slope, weight));
    }
  }
  return TRUE;
}

static Vec3
terms_at (const Fit *fit, Vec2 place)
{
  Vec2 from_centre = vec2_sub (place, fit->centre);
  return vec3 (1, vec2_dot (from_centre, fit->axes[1]), vec2_dot (from_centre, fit->axes[0]));
}

static Vec2
shift_at (const Fit *fit, Vec2 place)
{
  Vec2 shift = fit->start;
  for (int axis = 0; axis < 2; axis++) {
    double distance = vec3_dot (terms_at (fit, place), vec3_load (&fit->unknowns[axis * TERMS]));
    shift = vec2_add (shift, vec2_scale (fit->axes[axis], distance));
  }
  return shift;
}

static void
collect_pairs (Fit *fit)
{
  g_array_set_size (fit->pairs, 0);

  for (int x = SHEET_MARGIN; x < SHEET_CELLS - SHEET_MARGIN; x++) {
    for (int y = SHEET_MARGIN; y < SHEET_CELLS - SHEET_MARGIN; y++) {
      Pair pair = { x, y };
      if (sample_cell (fit->later, x, y, &pair.later) &&
          sample_place (fit->earlier, vec2_add (vec2 (x, y), shift_at (fit, vec2 (x, y))), &pair.earlier))
        g_array_append_val (fit->pairs, pair);
    }
  }
}

#define FOR_EACH_PAIR(pair, fit)                                                                                   \
  for (const Pair *pair = (const Pair *) (fit)->pairs->data, *end = pair + (fit)->pairs->len; pair < end; pair++)

static double
shared_slope (const Pair *pair)
{
  return fmax (vec2_dot (pair->earlier.slope, pair->later.slope), 0);
}

/* The middle of the slopes that the layers share, where a turn or a shear matters least. */
static Vec2
find_centre (const Fit *fit)
{
  Vec2 sum = { 0 };
  double total = 0;

  FOR_EACH_PAIR (pair, fit) {
    sum = vec2_add (sum, vec2_scale (vec2 (pair->x, pair->y), shared_slope (pair)));
    total += shared_slope (pair);
  }
  return vec2_scale (sum, 1 / total);
}

/* Their standard deviation about that middle, in @direction. */
static double
find_spread (const Fit *fit, Vec2 direction)
{
  double sum = 0, total = 0;

  FOR_EACH_PAIR (pair, fit) {
    sum += shared_slope (pair) * square (vec2_dot (vec2_sub (vec2 (pair->x, pair->y), fit->centre), direction));
    total += shared_slope (pair);
  }
  return sqrt (sum / total);
}

/* How the shift at @place, dotted with @slope, changes with each unknown. */
static void
differentiate (const Fit *fit, Vec2 place, Vec2 slope, double jacobian[UNKNOWNS])
{
  for (int axis = 0; axis < 2; axis++)
    vec3_store (vec3_scale (terms_at (fit, place), vec2_dot (slope, fit->axes[axis])), &jacobian[axis * TERMS]);
}

static double
find_gain (const Fit *fit)
{
  double products = 0, squares = 0;
  FOR_EACH_PAIR (pair, fit) {
    products += pair->earlier.value * pair->later.value;
    squares += square (pair->earlier.value);
  }
  return products / squares;
}

typedef enum {
  CURVATURE_OWN,    /* from the earlier layer's slopes alone: rough, but positive however poor the fit is yet */
  CURVATURE_SHARED, /* the true one */
} Curvature;

static void
linearise (Fit *fit, Curvature curvature)
{
  double gain = find_gain (fit);
  double pulls[BLOCKS * BLOCKS][UNKNOWNS] = { 0 }, products[UNKNOWNS][UNKNOWNS] = { 0 };

  FOR_EACH_PAIR (pair, fit) {
    double earlier[UNKNOWNS], later[UNKNOWNS];
    double residual = pair->later.value - gain * pair->earlier.value;
    differentiate (fit, vec2 (pair->x, pair->y), pair->earlier.slope, earlier);
    differentiate (fit, vec2 (pair->x, pair->y),
                   curvature == CURVATURE_SHARED ? pair->later.slope : vec2_scale (pair->earlier.slope, gain),
                   later);

    for (int i = 0; i < UNKNOWNS; i++) {
      pulls[pair->x / BLOCK * BLOCKS + pair->y / BLOCK][i] += residual * earlier[i];
      for (int j = 0; j < UNKNOWNS; j++)
        products[i][j] += earlier[i] * later[j];
    }
  }

  for (int i = 0; i < UNKNOWNS; i++) {
    fit->pull[i] = 0;
    for (int block = 0; block < BLOCKS * BLOCKS; block++)
      fit->pull[i] += pulls[block][i];

    for (int j = 0; j < UNKNOWNS; j++) {
      fit->curvature[i][j] = (products[i][j] + products[j][i]) / 2;
      fit->scatter[i][j] = 0;
      for (int block = 0; block < BLOCKS * BLOCKS; block++)
        fit->scatter[i][j] += pulls[block][i] * pulls[block][j];
    }
  }
}

/* Holds the turn, shear and stretch near zero. The ratio of scatter to curvature is the noise of the data. */
static void
add_prior (Fit *fit, double distortion)
{
  double noise = fit->scatter[0][0] / fit->curvature[0][0];
  double stiffness = noise / square (distortion);

  for (int i = 0; i < UNKNOWNS; i++) {
    if (i % TERMS != 0) {
      fit->pull[i] -= stiffness * fit->unknowns[i];
      fit->curvature[i][i] += stiffness;
      fit->scatter[i][i] += stiffness * noise;
    }
  }
}

/* Multiplies @vector by the inverse of the curvature. Returns FALSE if the fit is not near a maximum. */
static gboolean
solve (const Fit *fit, double vector[UNKNOWNS])
{
  double matrix[UNKNOWNS * UNKNOWNS];
  for (int i = 0; i < fit->count; i++)
    memcpy (&matrix[i * fit->count], fit->curvature[i], fit->count * sizeof (double));
  for (int i = fit->count; i < UNKNOWNS; i++)
    vector[i] = 0;
  return cholesky_solve (matrix, vector, fit->count);
}

/* The dot product of two steps, by how far they move a place a quarter of a chip from the middle. */
static double
step_dot (const double a[UNKNOWNS], const double b[UNKNOWNS])
{
  double sum = 0;
  for (int i = 0; i < UNKNOWNS; i++)
    sum += a[i] * b[i] * (i % TERMS == 0 ? 1 : square (CHIP_CELLS / 4.0));
  return sum;
}

/* Leaves the next step in the pull. */
static gboolean
find_step (Fit *fit, Curvature curvature, double distortion)
{
  linearise (fit, curvature);
  add_prior (fit, distortion);
  return solve (fit, fit->pull);
}

static gboolean
settle (Fit *fit, double distortion)
{
  double share = 1, last[UNKNOWNS] = { 0 };

  for (int step = 0; step < MOST_STEPS && find_step (fit, CURVATURE_OWN, distortion); step++) {
    /* A sharp line on a dull seabed makes full steps swing from side to side. */
    if (step_dot (fit->pull, last) < -step_dot (last, last) / 2)
      share /= 2;
    memcpy (last, fit->pull, sizeof last);

    for (int i = 0; i < UNKNOWNS; i++)
      fit->unknowns[i] += share * last[i];
    collect_pairs (fit);

    if (share * sqrt (step_dot (last, last)) < SETTLED_STEP)
      return hypot (fit->unknowns[0], fit->unknowns[TERMS]) < FURTHEST_MOVE &&
             find_step (fit, CURVATURE_SHARED, distortion);
  }
  return FALSE;
}

static double
sandwich (const Fit *fit, const double a[UNKNOWNS], const double b[UNKNOWNS])
{
  double sum = 0;
  for (int i = 0; i < UNKNOWNS; i++)
    for (int j = 0; j < UNKNOWNS; j++)
      sum += a[i] * fit->scatter[i][j] * b[j];
  return sum;
}

static Pin
make_pin (const Fit *fit, Vec2 place)
{
  double x[UNKNOWNS], y[UNKNOWNS];
  differentiate (fit, place, vec2 (1, 0), x);
  differentiate (fit, place, vec2 (0, 1), y);
  solve (fit, x);
  solve (fit, y);
  return (
      Pin){ place, shift_at (fit, place), { sandwich (fit, x, x), sandwich (fit, x, y), sandwich (fit, y, y) } };
}

static double
find_support (const Fit *fit)
{
  double blocks[BLOCKS * BLOCKS] = { 0 }, sum = 0, squares = 0;
  FOR_EACH_PAIR (pair, fit)
    blocks[pair->x / BLOCK * BLOCKS + pair->y / BLOCK] += pair->earlier.value * pair->later.value;

  for (int block = 0; block < BLOCKS * BLOCKS; block++) {
    sum += blocks[block];
    squares += square (blocks[block]);
  }
  return sum / sqrt (squares);
}

gboolean
align_layers (const SheetLayer *earlier, const SheetLayer *later, const Peak *peak, const TextureOptions *options,
              Alignment *alignment)
{
  g_autoptr (GArray) pairs = g_array_sized_new (FALSE, FALSE, sizeof (Pair), CHIP_CELLS * CHIP_CELLS);
  Fit fit = {
    .earlier = earlier,
    .later = later,
    .start = peak->shift,
    .axes = { vec2_swing (peak->along), peak->along },
    .count = peak->shape == PEAK_RIDGE ? RIDGE_UNKNOWNS : UNKNOWNS,
    .pairs = pairs,
  };

  collect_pairs (&fit);
  fit.centre = find_centre (&fit);
  if (!isfinite (fit.centre.x) || !settle (&fit, options->distortion))
    return FALSE;

  double support = find_support (&fit);
  if (peak->shape == PEAK_RIDGE) {
    Vec2 arm = vec2_scale (peak->along, find_spread (&fit, peak->along));
    *alignment = (Alignment){
      { make_pin (&fit, vec2_sub (fit.centre, arm)), make_pin (&fit, vec2_add (fit.centre, arm)) }, 2, support
    };
  } else {
    *alignment = (Alignment){ { make_pin (&fit, fit.centre) }, 1, support };
  }
  return TRUE;
}
