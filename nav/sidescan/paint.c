/* Finds the cells between two lines, and adds what a method makes of them to a tile. */
#include "paint.h"

#include "angle.h"
#include "scalar.h"
#include "utc.h"

#include <string.h>

/* A turn smears the outer side and folds the inner, so at this rate a look counts half. */
#define TURN_RATE (4 * DEGREE) /* a second */
/* A shadow says nothing of the seabed in it, so in a blend, echoes this far below the ordinary give way to others.
 */
#define SHADOW 0.4f
/* The probabilistic method falls back on the fast one in cells that no ping is likely to have seen. */
#define FILL_WEIGHT 1e-4f
/* In cells. Strips overlap by this much, so that rounding opens no pinhole between them. */
#define SEAM 0.002f

typedef void (*BatchFunc) (const Brush *brush, CellBatch *batch);

typedef struct {
  Sheet *sheet;
  const Brush *brush;
  BatchFunc func;
  gboolean keeps_best;
  CellBatch batch;
} Stroke;

static void
add_batch (Stroke *stroke)
{
  CellBatch *batch = &stroke->batch;
  Sheet *sheet = stroke->sheet;
  gboolean has_extra = stroke->brush->options->method != MAP_FAST;
  int count = batch->count;
  stroke->func (stroke->brush, batch);

  for (int i = 0; i < count && stroke->keeps_best; i++) {
    int cell = batch->cells[i];
    Pair *pair = &sheet->pairs[pair_of_cell (cell)];
    if (batch->weights[i] > pair->weight) {
      *pair = (Pair){ batch->weights[i] * batch->echoes[i], batch->weights[i] };
      sheet->extras[cell] = has_extra ? batch->extras[i] : 0;
    }
  }

  if (!stroke->keeps_best) {
    kernels ()->scatter (&sheet->pairs[0].sum, batch->cells, batch->echoes, batch->weights, count);
    for (int i = 0; i < count && has_extra; i++)
      sheet->extras[batch->cells[i]] += batch->extras[i];
  }
}

/* Along is the axis that the line runs more nearly along. */
typedef struct {
  Edge edge;
  float first, last; /* along, for the nearest and furthest range */
} Border;

static Border
border_of (const SampleLine *line, gboolean along_x, const Strip *strip)
{
  float along = along_x ? line->origin_x : line->origin_y, across = along_x ? line->origin_y : line->origin_x;
  float step = along_x ? line->direction_x : line->direction_y;
  float slope = (along_x ? line->direction_y : line->direction_x) / step;
  float near = along + strip->nearest * step, far = along + strip->furthest * step;

  return (Border){ { across - slope * along, slope }, MIN (near, far), MAX (near, far) };
}

/* Narrows the steps from @first to @last to those at which some of the gap between two edges may be in the tile. */
static void
clip_to_tile (Edge a, Edge b, float *first, float *last)
{
  if (!(a.slope * b.slope > 0))
    return;

  float enters = a.slope > 0 ? -1 : TILE_SIZE, leaves = TILE_SIZE - 1 - enters;
  float per_a = 1 / a.slope, per_b = 1 / b.slope;
  *first = MAX (*first, MIN ((enters - a.offset) * per_a, (enters - b.offset) * per_b));
  *last = MIN (*last, MAX ((leaves - a.offset) * per_a, (leaves - b.offset) * per_b));
}

/* Walks along the two lines, and lists the cells between them at each step. Lines that cross need no special care.
 */
static void
walk_between (Stroke *stroke, const SampleLine *one, const SampleLine *other)
{
  gboolean along_x = fabsf (one->direction_x + other->direction_x) >= fabsf (one->direction_y + other->direction_y);
  Border a = border_of (one, along_x, &stroke->brush->strip), b = border_of (other, along_x, &stroke->brush->strip);
  float from = MIN (a.first, b.first), to = MAX (a.last, b.last);
  clip_to_tile (a.edge, b.edge, &from, &to);
  int first = CLAMP (from - 1, 0, TILE_SIZE), end = CLAMP (to + 2, 0, TILE_SIZE);

  int cells[CELL_LIST_ROOM];
  int count = kernels ()->list_cells (a.edge, b.edge, SEAM, first, end, along_x, cells);
  for (int done = 0; done < count; done += BATCH_ROOM) {
    stroke->batch.cells = cells + done;
    stroke->batch.count = MIN (count - done, BATCH_ROOM);
    add_batch (stroke);
  }
}

static SampleLine
line_in_tile (const MapLine *line, Vec2 corner)
{
  Vec2 origin = vec2_sub (line->origin, corner);
  return (SampleLine){ origin.x,          origin.y,        line->direction.x,   line->direction.y,
                       1 / line->spacing, line->count - 1, line->samples.values };
}

static Brush
make_brush (LineRange range, guint index, Vec2 corner, const MapperOptions *options)
{
  const MapLine *line = range.lines[index], *before = range.lines[index - line->follows];
  double seconds = MAX (utc_to_seconds (line->time - before->time), 0.01);
  double turn_rate = vec2_cross (before->direction, line->direction) / seconds;

  Brush brush = {
    options,
    .strip = { line_in_tile (before, corner), line_in_tile (line, corner), MAX (before->nearest, line->nearest),
               MIN (before->furthest, line->furthest), line->altitude, 1 / (1 + square (turn_rate / TURN_RATE)),
               options->overlap == SUBSEA_OVERLAP_BLEND ? SHADOW : 0 },
    .line = line,
  };

  if (options->method == MAP_KNN) {
    brush.lines[brush.line_count++] = brush.strip.from;
    brush.lines[brush.line_count++] = brush.strip.to;
    if (before->follows && index >= 2)
      brush.lines[brush.line_count++] = line_in_tile (range.lines[index - 2], corner);
    if (index + 1 < range.count && range.lines[index + 1]->follows)
      brush.lines[brush.line_count++] = line_in_tile (range.lines[index + 1], corner);
  }
  return brush;
}

static void
paint_strip (const Brush *brush, CellBatch *batch)
{
  kernels ()->sample_strip (&brush->strip, batch->cells, batch->echoes, batch->weights, batch->count);

  if (brush->options->method == MAP_KNN)
    paint_nearest_neighbours (brush, batch);
  for (int i = 0; i < batch->count && brush->options->method == MAP_PROBABILISTIC; i++) {
    batch->weights[i] *= FILL_WEIGHT;
    batch->extras[i] = 0;
  }
}

/* An edge of the fan, to one @side of its line, moved out by half a cell's diagonal. */
static SampleLine
fan_edge (SampleLine line, double reach, int side)
{
  Vec2 direction = vec2 (line.direction_x, line.direction_y), turned = vec2_rotate (direction, side * reach);

  line.origin_x -= side * direction.y * G_SQRT2 / 2;
  line.origin_y += side * direction.x * G_SQRT2 / 2;
  line.direction_x = turned.x;
  line.direction_y = turned.y;
  return line;
}

gboolean
paint_find_outline (LineRange range, guint index, const MapperOptions *options, Vec2 corners[4])
{
  const MapLine *line = range.lines[index], *before = range.lines[index - line->follows];
  double margin =
      2 + (options->method == MAP_PROBABILISTIC ? probability_reach (line, options) * line->furthest : 0);
  double nearest = fmin (MIN (line->nearest, before->nearest), line->filled_from) - 2;
  double furthest = MAX (line->furthest, before->furthest) + 2;

  /* A rectangle along the line that holds the one before it too. */
  Vec2 across = vec2 (-line->direction.y, line->direction.x);
  Vec2 near = vec2_sub (map_line_at (before, nearest), line->origin),
       far = vec2_sub (map_line_at (before, furthest), line->origin);
  double left = MIN (0, MIN (vec2_dot (near, across), vec2_dot (far, across))) - margin;
  double right = MAX (0, MAX (vec2_dot (near, across), vec2_dot (far, across))) + margin;
  nearest = MIN (nearest, vec2_dot (near, line->direction));
  furthest = MAX (furthest, vec2_dot (far, line->direction));

  for (int i = 0; i < 4; i++)
    corners[i] = vec2_add (map_line_at (line, i < 2 ? nearest : furthest),
                           vec2_scale (across, i == 0 || i == 3 ? left : right));
  return line->follows || options->method == MAP_PROBABILISTIC;
}

static void
paint_filled_nadir (Stroke *stroke)
{
  const Brush *real = stroke->brush;
  Brush filled = *real;
  filled.strip.nearest = real->line->filled_from;
  filled.strip.furthest = real->strip.nearest;
  filled.strip.quality = MADE_UP_WEIGHT / 2;

  stroke->brush = &filled;
  walk_between (stroke, &filled.strip.from, &filled.strip.to);
  stroke->brush = real;
}

void
paint_rank_looks (Sheet *sheet, SubseaExtraLayer extra)
{
  for (int cell = 0; cell < TILE_CELLS; cell++) {
    Pair *pair = &sheet->pairs[pair_of_cell (cell)];
    float weight = pair->weight;
    if (weight == 0)
      continue;

    float rank = weight > MADE_UP_WEIGHT ? 1 : MADE_UP_WEIGHT;
    *pair = (Pair){ pair->sum * (rank / weight), rank };
    sheet->extras[cell] *= extra == SUBSEA_EXTRA_VARIANCE ? rank / weight : 1;
  }
}

void
paint_line (Sheet *sheet, Vec2 corner, LineRange range, guint index, const MapperOptions *options)
{
  Brush brush = make_brush (range, index, corner, options);
  Stroke stroke;
  stroke.sheet = sheet;
  stroke.brush = &brush;
  stroke.func = paint_strip;
  stroke.keeps_best = options->overlap != SUBSEA_OVERLAP_BLEND && options->method != MAP_PROBABILISTIC;

  if (brush.line->follows)
    walk_between (&stroke, &brush.strip.from, &brush.strip.to);
  if (brush.line->follows && isfinite (brush.line->filled_from))
    paint_filled_nadir (&stroke);

  if (options->method == MAP_PROBABILISTIC) {
    double reach = probability_reach (brush.line, options);
    SampleLine left = fan_edge (brush.strip.to, reach, -1), right = fan_edge (brush.strip.to, reach, 1);
    stroke.func = paint_by_probability;
    walk_between (&stroke, &left, &right);
  }
}
