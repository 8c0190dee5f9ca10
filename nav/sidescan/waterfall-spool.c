/* The rows of a picture while they wait in a scratch file, and the ways to draw them. */
#include "waterfall-spool.h"

#include "scratch.h"

#define BAND_SIZE (64 << 20) /* bytes of an echogram that are drawn in one pass through the file */

typedef struct {
  double range;
  guint64 count;
} RowHead;

struct _WaterfallSpool {
  Scratch *rows;
  GArray *codes;
  guint8 *band;
};

WaterfallSpool *
waterfall_spool_new (const char *location, Notes *notes)
{
  WaterfallSpool *self = g_new0 (WaterfallSpool, 1);
  self->rows = scratch_new (location, notes);
  self->codes = g_array_new (FALSE, FALSE, sizeof (guint16));
  return self;
}

void
waterfall_spool_free (WaterfallSpool *self)
{
  scratch_free (self->rows);
  g_array_unref (self->codes);
  g_free (self->band);
  g_free (self);
}

void
waterfall_spool_add (WaterfallSpool *self, const guint16 *codes, guint count, double range)
{
  scratch_write (self->rows, &(RowHead){ range, count }, sizeof (RowHead));
  scratch_write (self->rows, codes, count * sizeof *codes);
}

void
waterfall_spool_rewind (WaterfallSpool *self)
{
  scratch_rewind (self->rows);
}

/* NULL if it fails. */
static const guint16 *
read_row (WaterfallSpool *self, RowHead *head)
{
  if (!scratch_read (self->rows, head, sizeof *head))
    return NULL;

  guint16 *codes = (guint16 *) g_array_set_size (self->codes, head->count)->data;
  return scratch_read (self->rows, codes, head->count * sizeof *codes) ? codes : NULL;
}

gboolean
waterfall_spool_draw_ping (WaterfallSpool *self, const WaterfallView *view, guint8 *pixels)
{
  RowHead head;
  const guint16 *codes = read_row (self, &head);
  if (!codes)
    return FALSE;

  double stretch = head.range / head.count / (view->range / view->width);
  waterfall_row_shade (codes, head.count, stretch, view->greys, pixels, view->width);
  return TRUE;
}

/* Of a downward beam at @range; black beyond its end. */
static guint8
shade_at (const RowHead *head, const guint16 *codes, const WaterfallView *view, double range)
{
  double position = range / head->range * head->count;
  return position < head->count ? view->greys[codes[(guint) position]] : 0;
}

gboolean
waterfall_spool_draw_beam (WaterfallSpool *self, const WaterfallView *view, guint8 *pixels)
{
  RowHead head;
  const guint16 *codes = read_row (self, &head);

  for (guint i = 0; codes && i < view->width; i++)
    pixels[i] = shade_at (&head, codes, view, (i + 0.5) * view->range / view->width);
  return codes != NULL;
}

static gboolean
draw_band (WaterfallSpool *self, const WaterfallView *view, guint first_row, guint rows)
{
  waterfall_spool_rewind (self);

  for (guint column = 0; column < view->width; column++) {
    RowHead head;
    const guint16 *codes = read_row (self, &head);
    if (!codes)
      return FALSE;

    for (guint row = 0; row < rows; row++)
      self->band[(gsize) row * view->width + column] =
          shade_at (&head, codes, view, (first_row + row + 0.5) * view->range / view->height);
  }
  return TRUE;
}

gboolean
waterfall_spool_draw_depth (WaterfallSpool *self, const WaterfallView *view, guint row, guint8 *pixels)
{
  guint band_rows = CLAMP (BAND_SIZE / view->width, 1, view->height);
  if (!self->band)
    self->band = g_malloc ((gsize) band_rows * view->width);
  if (row % band_rows == 0 && !draw_band (self, view, row, band_rows))
    return FALSE;

  memcpy (pixels, self->band + (gsize) (row % band_rows) * view->width, view->width);
  return TRUE;
}
