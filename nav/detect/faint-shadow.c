/* The echo tells which rows to average, and their mean shows what no single cell does. */
#include "faint-shadow.h"

#define FAINTEST 0.2     /* mean contrast */
#define LEAST_SPREADS 12 /* that the shadow's cells, summed, stand out from their noise */

typedef struct {
  Span span;
  double sum; /* of the contrast past FAINTEST, over the columns */
} Darkness;

static double
column_darkness (const Mark *echo, const Ribbon *ribbon, int column)
{
  double sum = 0;
  for (gint64 row = echo->first_row; row <= echo->last_row; row++)
    sum -= ribbon_row (ribbon, row)->level[column];
  return sum / mark_count_rows (echo);
}

/* The darkest run that starts within @gap columns of @from, going by @step. */
static Darkness
find_darkness (const Mark *echo, const Ribbon *ribbon, int from, int step, int gap)
{
  Darkness best = { 0 };
  double sum = 0;

  for (int i = from, start = from; i >= 0 && i < ribbon->columns && ABS (start - from) <= gap; i += step) {
    sum += column_darkness (echo, ribbon, i) - FAINTEST;
    if (!(sum > best.sum / 2)) {
      sum = 0;
      start = i + step;
    } else if (sum > best.sum) {
      best = (Darkness){ { MIN (start, i), MAX (start, i) + 1 }, sum };
    }
  }
  return best;
}

Mark *
faint_shadow_find (const Mark *echo, const Ribbon *ribbon, const DetectorOptions *options)
{
  int depth = span_cells (echo->bounds), gap = (int) (options->point_size / 2 / ribbon->cell);
  Darkness behind = find_darkness (echo, ribbon, echo->bounds.far - depth / 2, 1, gap);
  Darkness before = find_darkness (echo, ribbon, echo->bounds.near + depth / 2, -1, depth);
  Darkness best = before.sum > behind.sum ? before : behind;

  int columns = span_cells (best.span), cells = columns * mark_count_rows (echo);
  double contrast = FAINTEST + best.sum / MAX (columns, 1);
  if (contrast * sqrt (cells) < LEAST_SPREADS * mark_spread (echo))
    return NULL;

  Mark *shadow = mark_new (TONE_DARK, echo->first_row, best.span);
  for (gint64 row = echo->first_row; row <= echo->last_row; row++)
    mark_widen (shadow, row, best.span);
  shadow->cells = cells;
  shadow->contrast_sum = contrast * cells;
  shadow->spread_sum = mark_spread (echo) * cells;
  return shadow;
}
