/* How much of the net was seen, and where the gaps are. */
#include "net-coverage.h"

#include "angle.h"
#include "order.h"

#define CELL 0.05                    /* m */
#define LEAST_GAP 0.25               /* m² that are worth a line in the report */
#define CLOSED_CIRCLE (350 * DEGREE) /* an inspection that went this far round was meant to go all the way */

static void
mark_seen (gsize cell, Vec2 pixel, double range, gpointer seen)
{
  ((guint8 *) seen)[cell] = TRUE;
}

static guint8 *
find_seen (const NetSurface *surface, const GArray *photos, const NetGrid *grid)
{
  guint8 *seen = g_new0 (guint8, (gsize) grid->width * grid->height);
  for (guint i = 0; i < photos->len; i++)
    net_surface_look (surface, &g_array_index (photos, Photo, i), grid, mark_seen, seen);
  return seen;
}

/* The bearings that are left when the widest stretch that was never seen is taken out. */
static void
find_seen_bearings (const NetGrid *circle, const guint8 *seen_columns, NetArea *area)
{
  int run = 0, widest = 0, widest_end = 0;

  for (int column = 0; column < 2 * circle->width; column++) {
    run = seen_columns[column % circle->width] ? 0 : run + 1;
    widest_end = run > widest ? column + 1 : widest_end;
    widest = MAX (widest, run);
  }

  double span = (circle->width - widest) * circle->bearing_step;
  gboolean is_whole = span <= 0 || span > CLOSED_CIRCLE;
  area->from = is_whole ? 0 : widest_end % circle->width * circle->bearing_step;
  area->to = is_whole ? 2 * G_PI : area->from + span;
}

static NetArea
find_seen_area (const NetGrid *circle, const guint8 *seen)
{
  g_autofree guint8 *columns = g_new0 (guint8, circle->width);
  int first = circle->height, end = 0;

  for (int row = 0; row < circle->height; row++) {
    for (int column = 0; column < circle->width; column++) {
      if (seen[(gsize) row * circle->width + column]) {
        columns[column] = TRUE;
        first = MIN (first, row);
        end = row + 1;
      }
    }
  }

  NetArea area = { .top = end ? first * circle->cell : 0,
                   .bottom = end ? end * circle->cell : net_grid_bottom (circle) };
  find_seen_bearings (circle, columns, &area);
  return area;
}

static double
count_share (const NetGrid *grid, const guint8 *seen, double top, double bottom)
{
  gsize first = lround ((top - grid->top) / grid->cell), end = lround ((bottom - grid->top) / grid->cell),
        count = 0;

  for (gsize cell = first * grid->width; cell < MIN (end, (gsize) grid->height) * grid->width; cell++)
    count += seen[cell];
  return (double) count / MAX ((end - first) * grid->width, 1);
}

typedef struct {
  int column, row;
} Cell;

/* Marks @cell as seen, and returns whether it lies in @grid and was not. All round a pen, the columns go on past
 * both edges. */
static gboolean
claim (const NetGrid *grid, guint8 *seen, Cell cell)
{
  int column = net_grid_is_closed (grid) ? (cell.column % grid->width + grid->width) % grid->width : cell.column;
  if (column < 0 || column >= grid->width || cell.row < 0 || cell.row >= grid->height)
    return FALSE;

  guint8 *mark = &seen[(gsize) cell.row * grid->width + column];
  gboolean was_seen = *mark;
  *mark = TRUE;
  return !was_seen;
}

/* Claims all unseen cells that are joined to @start. */
static NetGap
flood_gap (const NetGrid *grid, double cell_area, guint8 *seen, Cell start)
{
  static const Cell steps[] = { { -1, 0 }, { 1, 0 }, { 0, -1 }, { 0, 1 } };
  g_autoptr (GArray) waiting = g_array_new (FALSE, FALSE, sizeof (Cell));
  NetGap gap = { INFINITY, -INFINITY, INFINITY, -INFINITY };

  g_array_append_val (waiting, start);
  while (waiting->len > 0) {
    Cell cell = g_array_index (waiting, Cell, --waiting->len);
    double bearing = grid->first_bearing + cell.column * grid->bearing_step;
    double depth = grid->top + cell.row * grid->cell;
    gap = (NetGap){ MIN (gap.from, bearing), MAX (gap.to, bearing + grid->bearing_step), MIN (gap.top, depth),
                    MAX (gap.bottom, depth + grid->cell), gap.area + cell_area };

    for (gsize i = 0; i < G_N_ELEMENTS (steps); i++) {
      Cell next = { cell.column + steps[i].column, cell.row + steps[i].row };
      if (claim (grid, seen, next))
        g_array_append_val (waiting, next);
    }
  }

  /* One that goes all round has no ends of its own. */
  if (gap.to - gap.from > net_grid_span (grid)) {
    gap.from = grid->first_bearing;
    gap.to = grid->first_bearing + net_grid_span (grid);
  }
  return gap;
}

static int
compare_gaps (gconstpointer a, gconstpointer b)
{
  const NetGap *first = a, *second = b;
  return COMPARE (second->area, first->area);
}

static GArray *
list_gaps (const NetSurface *surface, const NetGrid *grid, guint8 *seen)
{
  GArray *gaps = g_array_new (FALSE, FALSE, sizeof (NetGap));
  double cell_area = grid->cell * grid->bearing_step * surface->radius;

  for (Cell cell = { 0 }; cell.row < grid->height; cell.row++) {
    for (cell.column = 0; cell.column < grid->width; cell.column++) {
      NetGap gap = claim (grid, seen, cell) ? flood_gap (grid, cell_area, seen, cell) : (NetGap){ 0 };
      if (gap.area >= LEAST_GAP)
        g_array_append_val (gaps, gap);
    }
  }
  g_array_sort (gaps, compare_gaps);
  return gaps;
}

NetCoverage *
net_coverage_new (const NetSurface *surface, const GArray *photos, NetArea wanted)
{
  NetGrid circle = net_surface_make_grid (surface, 0, 2 * G_PI, 0, net_grid_bottom (&surface->grid), CELL);
  g_autofree guint8 *seen_around = find_seen (surface, photos, &circle);
  NetArea area = find_seen_area (&circle, seen_around);

  if (wanted.from != wanted.to) {
    area.from = angle_wrap_positive (wanted.from);
    area.to = area.from + 2 * G_PI - angle_wrap_positive (wanted.from - wanted.to);
  }
  if (wanted.bottom > 0) {
    area.top = wanted.top;
    area.bottom = wanted.bottom;
  }

  NetCoverage *coverage = g_new (NetCoverage, 1);
  coverage->grid = net_surface_make_grid (surface, area.from, area.to - area.from, area.top, area.bottom, CELL);

  g_autofree guint8 *seen = find_seen (surface, photos, &coverage->grid);
  coverage->share = count_share (&coverage->grid, seen, area.top, area.bottom);
  coverage->circle_share = count_share (&circle, seen_around, area.top, area.bottom);
  coverage->gaps = list_gaps (surface, &coverage->grid, seen);
  return coverage;
}

void
net_coverage_free (NetCoverage *coverage)
{
  g_array_unref (coverage->gaps);
  g_free (coverage);
}
