/* Weighted sums of the products of a few quantities: the normal equations of a least-squares fit. */
#pragma once

#include <glib.h>

#define MOMENTS_MOST 18

/* Zero it to start. Only the lower triangle is kept. */
typedef struct {
  double at[MOMENTS_MOST][MOMENTS_MOST];
} Moments;

static inline void
moments_add (Moments *moments, const double *values, guint count, double weight)
{
#pragma GCC unroll 8
  for (guint i = 0; i < count; i++)
#pragma GCC unroll 8
    for (guint j = 0; j <= i; j++)
      moments->at[i][j] += weight * values[i] * values[j];
}

/* Leaves the sums of the quantities before @first as they are once the best fit by those from @first to @count has
 * been taken off each: a Schur complement. */
static inline void
moments_eliminate (Moments *moments, guint first, guint count)
{
  for (guint last = count; last-- > first;) {
    const double *row = moments->at[last];
    for (guint i = 0; row[last] > 0 && i < last; i++)
      for (guint j = 0; j <= i; j++)
        moments->at[i][j] -= row[i] * row[j] / row[last];
  }
}

/* Quantity 0 is a residual and the others are its derivatives. Gives the @step, from index 1 on, that makes it
 * least, and leaves its remaining sum of squares in at[0][0]. */
static inline void
moments_solve (Moments *moments, guint count, double *step)
{
  moments_eliminate (moments, 1, count);

  step[0] = 1;
  for (guint i = 1; i < count; i++) {
    step[i] = 0;
    for (guint j = 0; moments->at[i][i] > 0 && j < i; j++)
      step[i] -= moments->at[i][j] * step[j] / moments->at[i][i];
  }
}
