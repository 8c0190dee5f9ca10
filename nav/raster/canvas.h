/* An endless raster of a few layers of floats that grows where patches fall. Tiles that do not fit in its memory
 * wait in a scratch file. */
#pragma once

#include <subsea/record.h>

/* In cells. An empty one has no width. */
typedef struct {
  gint64 column, row, width, height;
} CellBox;

CellBox cell_box_union (CellBox a, CellBox b);
CellBox cell_box_intersection (CellBox a, CellBox b);

#define CANVAS_MOST_LAYERS 3

typedef struct _Canvas Canvas;

/* Layer 1 is the weight, which is 0 where nothing has been added. The scratch file is made beside @near. */
Canvas *canvas_new (guint layers, gsize memory, const char *near);
void canvas_free (Canvas *canvas);

/* @values holds each layer of @box in turn, row by row. */
gboolean canvas_merge (Canvas *canvas, CellBox box, const float *values, SubseaOverlap overlap, GError **error);

/* The reverse. Several threads may read at once. FALSE, with errno set, if the scratch file fails. */
gboolean canvas_read (const Canvas *canvas, CellBox box, float *values);

/* Starts to fetch from the scratch file what a read of @box will need. Several threads may do so at once. */
void canvas_prefetch (Canvas *canvas, CellBox box);

/* Whether anything was merged in or near @box. */
gboolean canvas_touches (const Canvas *canvas, CellBox box);

/* Of all that was merged. */
CellBox canvas_get_bounds (const Canvas *canvas);
guint canvas_count_tiles (const Canvas *canvas);

/* Lowers its memory, by moving tiles to the scratch file. */
gboolean canvas_set_memory (Canvas *canvas, gsize memory, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Canvas, canvas_free)
