/* Weighted sums of squared differences, by FFT (Roman, 4.3.1). Slopes are compared and not depths, so that neither
 * a tide nor a rolled head, which lift and tilt a sub-map, moves the best shift. */
#include "shift-search.h"

#include "fft.h"
#include "order.h"
#include "scalar.h"

#define GATE 14.0          /* squared sigmas: the ellipse that holds 99.9 % */
#define MOST_REACH 60      /* cells, which is most of a swath */
#define MOST_SIZE 160      /* cells along each side of the pictures; a wide search takes coarser ones */
#define LEAST_OVERLAP 80.0 /* cells of full weight */
#define OVERLAP_SHARE 0.3  /* of that at the guess, for a shift to count: a small overlap fits by chance */
#define MOST_MISMATCH 0.6
#define RIVAL_FACTOR 1.5 /* a shift whose mismatch is within this factor and margin of the best is as good */
#define RIVAL_MARGIN 0.05

/* Each layer but the first is multiplied by the weight. */
enum {
  WEIGHT,
  SLOPE_X,
  SLOPE_Y,
  POWER,
  LAYERS
};

enum {
  OVERLAP,
  POWERS,
  PRODUCTS,
  SUMS
};

typedef struct {
  Vec2 corner, mean_slope;
  double cell;
  int rows, columns, reach;
  Fft *fft;
  float *sums[SUMS]; /* for each shift, wrapped around */
} Search;

static Vec2
find_mean_slope (const Surface *surface)
{
  Vec2 sum = { 0 };
  for (int i = 0; i < surface->rows * surface->columns; i++)
    sum = vec2_add (sum, node_slope (&surface->nodes[i]));
  return vec2_scale (sum, 1.0 / MAX (surface->known, 1));
}

/* The pictures are in the earlier frame. They hold what of the later surface can overlap, with a margin of the
 * reach so that nothing wraps. */
static Search
lay_out (const Surface *earlier, const Surface *later, Pose2 guess, Covariance2 doubt)
{
  Vec2 low = { INFINITY, INFINITY }, high = { -INFINITY, -INFINITY };
  for (int i = 0; i < 4; i++) {
    Vec2 corner = surface_place (later, i / 2 * later->rows, i % 2 * later->columns);
    corner = pose2_apply (guess, corner);
    low = vec2 (fmin (low.x, corner.x), fmin (low.y, corner.y));
    high = vec2 (fmax (high.x, corner.x), fmax (high.y, corner.y));
  }

  double cell = fmax (earlier->cell, later->cell);
  double reach = fmin (sqrt (GATE) * covariance2_ellipse (doubt).major, MOST_REACH * cell);
  Vec2 far = surface_place (earlier, earlier->rows, earlier->columns);
  low = vec2 (fmax (low.x, earlier->corner.x - reach), fmax (low.y, earlier->corner.y - reach));
  high = vec2 (fmax (fmin (high.x, far.x + reach), low.x), fmax (fmin (high.y, far.y + reach), low.y));
  cell = fmax (cell, (fmax (high.x - low.x, high.y - low.y) + 2 * reach) / (MOST_SIZE - 5));

  Search search = { .mean_slope = find_mean_slope (earlier), .cell = cell, .reach = (int) (reach / cell) + 2 };
  search.corner = vec2_sub (low, vec2 (search.reach * cell, search.reach * cell));
  search.rows = fft_good_size ((guint) ((high.x - low.x) / cell) + 2 * search.reach + 1);
  search.columns = fft_good_size ((guint) ((high.y - low.y) / cell) + 2 * search.reach + 1);
  return search;
}

static gsize
count_bins (const Search *search)
{
  return (gsize) search->rows * (search->columns / 2 + 1);
}

/* A node counts for less as its depth is less sure than a few of the surface's usual soundings. */
static void
transform (const Search *search, const Surface *surface, Pose2 pose, int margin, FftComplex *spectra[LAYERS])
{
  Vec2 corner = pose2_unapply (pose, search->corner), turn = vec2_from_angle (pose.angle);
  Vec2 down = vec2_rotate (vec2 (search->cell, 0), -pose.angle), across = vec2_swing (down);
  double usual = square (surface->scatter) / 2 + square (1e-3 * search->cell);
  float *pictures[LAYERS];

  for (guint layer = 0; layer < LAYERS; layer++)
    pictures[layer] = fft_real_new ((gsize) search->rows * search->columns);
  for (int row = margin; row < search->rows - margin; row++)
    for (int column = margin; column < search->columns - margin; column++) {
      int index = row * search->columns + column;
      Node node;
      if (!surface_sample (
              surface, vec2_add (corner, vec2_add (vec2_scale (down, row), vec2_scale (across, column))), &node))
        continue;

      Vec2 slope = vec2_sub (vec2_turn (node_slope (&node), turn), search->mean_slope);
      double weight = usual / (usual + node.variance);
      pictures[WEIGHT][index] = weight;
      pictures[SLOPE_X][index] = weight * slope.x;
      pictures[SLOPE_Y][index] = weight * slope.y;
      pictures[POWER][index] = weight * vec2_dot (slope, slope);
    }

  for (guint layer = 0; layer < LAYERS; layer++) {
    spectra[layer] = fft_complex_new (count_bins (search));
    fft_real_forward (search->fft, pictures[layer], spectra[layer]);
    fft_array_free (pictures[layer]);
  }
}

static void
add_product (const Search *search, const FftComplex *earlier, const FftComplex *later, FftComplex *sum)
{
  float scale = 1.0f / (search->rows * search->columns);

  for (gsize bin = 0; bin < count_bins (search); bin++) {
    FftComplex product = fft_times_conjugate (earlier[bin], later[bin]);
    sum[bin].real += scale * product.real;
    sum[bin].imaginary += scale * product.imaginary;
  }
}

static void
correlate (Search *search, const Surface *earlier, const Surface *later, Pose2 guess)
{
  static const struct {
    guint sum, earlier, later;
  } terms[] = { { OVERLAP, WEIGHT, WEIGHT },
                { POWERS, POWER, WEIGHT },
                { POWERS, WEIGHT, POWER },
                { PRODUCTS, SLOPE_X, SLOPE_X },
                { PRODUCTS, SLOPE_Y, SLOPE_Y } };
  FftComplex *first[LAYERS], *second[LAYERS];

  transform (search, earlier, (Pose2){ 0 }, 0, first);
  transform (search, later, guess, search->reach, second);
  for (guint sum = 0; sum < SUMS; sum++) {
    FftComplex *spectrum = fft_complex_new (count_bins (search));
    for (guint i = 0; i < G_N_ELEMENTS (terms); i++)
      if (terms[i].sum == sum)
        add_product (search, first[terms[i].earlier], second[terms[i].later], spectrum);

    search->sums[sum] = fft_real_new ((gsize) search->rows * search->columns);
    fft_real_backward (search->fft, spectrum, search->sums[sum]);
    fft_array_free (spectrum);
  }

  for (guint layer = 0; layer < LAYERS; layer++) {
    fft_array_free (first[layer]);
    fft_array_free (second[layer]);
  }
}

static double
sum_at (const Search *search, guint sum, int x, int y)
{
  int row = (x + search->rows) % search->rows, column = (y + search->columns) % search->columns;
  return search->sums[sum][row * search->columns + column];
}

static double
mismatch_at (const Search *search, int x, int y)
{
  return 1 - 2 * sum_at (search, PRODUCTS, x, y) / fmax (sum_at (search, POWERS, x, y), 1e-6);
}

static gboolean
is_local_minimum (const Search *search, int x, int y)
{
  for (int i = 0; i < 9; i++)
    if (mismatch_at (search, x + i / 3 - 1, y + i % 3 - 1) < mismatch_at (search, x, y))
      return FALSE;
  return TRUE;
}

static GArray *
find_minima (const Search *search, Covariance2 doubt)
{
  GArray *minima = g_array_new (FALSE, FALSE, sizeof (Shift));
  double least_overlap = fmax (LEAST_OVERLAP, OVERLAP_SHARE * sum_at (search, OVERLAP, 0, 0));

  doubt = covariance2_add (doubt, covariance2_round (square (search->cell) / 4));
  for (int x = 1 - search->reach; x < search->reach; x++)
    for (int y = 1 - search->reach; y < search->reach; y++) {
      Shift shift = { vec2 (x * search->cell, y * search->cell), mismatch_at (search, x, y) };
      shift.surprise = covariance2_mahalanobis (doubt, shift.shift);
      if (shift.surprise < GATE && shift.mismatch < MOST_MISMATCH &&
          sum_at (search, OVERLAP, x, y) >= least_overlap && is_local_minimum (search, x, y))
        g_array_append_val (minima, shift);
    }
  return minima;
}

static int
by_surprise (gconstpointer a, gconstpointer b)
{
  return compare_doubles (&((const Shift *) a)->surprise, &((const Shift *) b)->surprise);
}

GArray *
shift_search (const Surface *earlier, const Surface *later, Pose2 guess, Covariance2 doubt)
{
  Search search = lay_out (earlier, later, guess, doubt);
  g_autoptr (Fft) fft = search.fft = fft_new_real_2d (search.rows, search.columns);

  correlate (&search, earlier, later, guess);
  GArray *minima = find_minima (&search, doubt);
  for (guint sum = 0; sum < SUMS; sum++)
    fft_array_free (search.sums[sum]);

  double best = INFINITY;
  for (guint i = 0; i < minima->len; i++)
    best = fmin (best, g_array_index (minima, Shift, i).mismatch);
  for (guint i = minima->len; i-- > 0;)
    if (g_array_index (minima, Shift, i).mismatch > RIVAL_FACTOR * best + RIVAL_MARGIN)
      g_array_remove_index_fast (minima, i);
  g_array_sort (minima, by_surprise);
  return minima;
}
