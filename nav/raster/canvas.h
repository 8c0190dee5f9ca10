/* An endless map of echoes that grows where patches fall. Tiles that do not fit in its memory wait in a scratch
 * file. */
#pragma once

#include "tone.h"

#include <subsea/record.h>

/* In cells. An empty one has no width. */
typedef struct {
  gint64 column, row, width, height;
} CellBox;

CellBox cell_box_union (CellBox a, CellBox b);
CellBox cell_box_intersection (CellBox a, CellBox b);

typedef struct _Canvas Canvas;

/* The scratch file is made beside @near. */
Canvas *canvas_new (SubseaExtraLayer extra, gsize memory, const char *near);
void canvas_free (Canvas *canvas);

/* @patch has the canvas's kind of extra layer. */
gboolean canvas_merge (Canvas *canvas, const SubseaPatch *patch, GError **error);

/* The cells of @box, row by row, and unless @extras is NULL, the variance or the probability of each. Several
 * threads may read at once. FALSE, with errno set, if the scratch file fails. */
gboolean canvas_read (const Canvas *canvas, CellBox box, MapCell *cells, float *extras);

/* The same as greys: 1 to 255, and 0 in empty cells. */
gboolean canvas_read_greys (const Canvas *canvas, CellBox box, Tone tone, guint8 *greys);

/* One that suits the echoes that were merged. */
Tone canvas_choose_tone (const Canvas *canvas);

/* Says that @box will soon be read, or that it will not be read again. Several threads may do so at once. */
void canvas_advise (const Canvas *canvas, CellBox box, gboolean is_needed);

/* Whether anything was merged in or near @box. */
gboolean canvas_touches (const Canvas *canvas, CellBox box);

/* Of all that was merged; for a large map, with a margin of less than a tile. */
CellBox canvas_get_bounds (const Canvas *canvas);
guint canvas_count_tiles (const Canvas *canvas);

/* Lowers its memory, by moving tiles to the scratch file. */
gboolean canvas_set_memory (Canvas *canvas, gsize memory, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Canvas, canvas_free)
