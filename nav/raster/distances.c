/* The exact Euclidean distance transform, first down the columns and then along the rows (Felzenszwalb and
 * Huttenlocher). */
#include "distances.h"

#include "scalar.h"

#define FAR 1e6f /* cells */

typedef struct {
  int column;
  double level; /* its height at column 0 */
  double from;  /* the column from which it is the lowest */
} Bowl;

/* Each cell's squared distance is a parabola along the row. The answer is their lower envelope. */
static void
spread_along (float *row, int width, Bowl *bowls)
{
  int count = 0;

  for (int column = 0; column < width; column++) {
    Bowl bowl = { column, square (row[column]) + square (column), -INFINITY };
    for (; count > 0; count--) {
      bowl.from = (bowl.level - bowls[count - 1].level) / (2 * (column - bowls[count - 1].column));
      if (bowl.from > bowls[count - 1].from)
        break;
    }
    bowls[count++] = bowl;
  }

  for (int column = 0, i = 0; column < width; column++) {
    while (i + 1 < count && bowls[i + 1].from < column)
      i++;
    row[column] = sqrt (bowls[i].level + column * (column - 2.0 * bowls[i].column));
  }
}

void
distances_spread (float *cells, int width, int height)
{
  gssize size = (gssize) width * height;
  g_autofree Bowl *bowls = g_new0 (Bowl, width);

  for (gssize i = 0; i < size; i++)
    cells[i] = cells[i] == 0 ? 0 : i < width ? FAR : cells[i - width] + 1;
  for (gssize i = size - width - 1; i >= 0; i--)
    cells[i] = MIN (cells[i], cells[i + width] + 1);
  for (gssize start = 0; start < size; start += width)
    spread_along (cells + start, width, bowls);
}
