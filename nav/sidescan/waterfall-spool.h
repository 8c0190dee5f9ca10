/* The rows of a picture while they wait in a scratch file, and the ways to draw them. */
#pragma once

#include "notes.h"
#include "waterfall-row.h"

typedef struct _WaterfallSpool WaterfallSpool;

/* The scratch file lies beside @location. If it fails, that ends the run through @notes, and drawing returns FALSE.
 */
WaterfallSpool *waterfall_spool_new (const char *location, Notes *notes);
void waterfall_spool_free (WaterfallSpool *self);

/* Adds one ping's echo @codes, which reach to @range. */
void waterfall_spool_add (WaterfallSpool *self, const guint16 *codes, guint count, double range);

/* Goes back to the first ping, to draw it. Add nothing afterwards. */
void waterfall_spool_rewind (WaterfallSpool *self);

/* What is drawn. */
typedef struct {
  guint width, height;
  double range;
  const guint8 *greys; /* for each code */
} WaterfallView;

/* Draws the next ping as a row, with nadir in the middle. */
gboolean waterfall_spool_draw_ping (WaterfallSpool *self, const WaterfallView *view, guint8 *pixels);

/* Draws the next ping of a downward beam as a row, with the surface on the left. */
gboolean waterfall_spool_draw_beam (WaterfallSpool *self, const WaterfallView *view, guint8 *pixels);

/* Draws a row of an echogram, which has a column for each ping and the surface at the top. Rows must be asked for
 * in order. */
gboolean waterfall_spool_draw_depth (WaterfallSpool *self, const WaterfallView *view, guint row, guint8 *pixels);
