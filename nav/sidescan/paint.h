/* Draws lines of samples into one tile. Each method is one function of a list of cells. */
#pragma once

#include "kernels.h"
#include "map-line.h"
#include "mapper.h"

#define BATCH_ROOM 1024

/* The worth of a cell of filled nadir, which is far below that of the poorest real look. A MapCell holds it
 * exactly. */
#define MADE_UP_WEIGHT 0x1p-50f

/* Side by side, since they are added to together. */
typedef struct {
  float sum, weight;
} Pair;

/* A tile that is being drawn. All of it is zero between uses. */
typedef struct {
  Pair pairs[TILE_SIZE * PAIRS_A_ROW]; /* see pair_of_cell */
  float extras[TILE_CELLS];
} Sheet;

/* Cells of a tile, and what is to be added to them. */
typedef struct {
  int count;
  const int *cells;
  float echoes[BATCH_ROOM], weights[BATCH_ROOM], extras[BATCH_ROOM];
} CellBatch;

/* The strip that leads up to one line, in a tile's coordinates. */
typedef struct {
  const MapperOptions *options;
  Strip strip;
  const MapLine *line;
  int line_count;
  SampleLine lines[4]; /* the strip's two, and those before and after them that follow without a gap */
} Brush;

/* Adds the line at @index to @sheet, whose first cell is at @corner. */
void paint_line (Sheet *sheet, Vec2 corner, LineRange range, guint index, const MapperOptions *options);

/* Makes all real looks in a finished @sheet weigh the same, so that only their order counts when patches meet. */
void paint_rank_looks (Sheet *sheet, SubseaExtraLayer extra);

/* The corners of a rectangle around all that the line at @index can touch. FALSE if it draws nothing. */
gboolean paint_find_outline (LineRange range, guint index, const MapperOptions *options, Vec2 corners[4]);

/* Given the fast method's echoes, this replaces them and sets the extras. */
void paint_nearest_neighbours (const Brush *brush, CellBatch *batch);

/* Sets all three for the chance that the brush's own line saw each cell. */
void paint_by_probability (const Brush *brush, CellBatch *batch);

/* Beyond this angle from a line, no cell reaches the least probability. */
double probability_reach (const MapLine *line, const MapperOptions *options);
