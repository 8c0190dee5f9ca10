/* Writes a whole waterfall as one PNG.
 *
 * Without side-scan, it shows the downward beam. The scale and the tone are known only at the end, so the rows wait
 * in a scratch file.
 */
#include "waterfall-picture.h"

#include "figures.h"
#include "output-file.h"
#include "ping.h"
#include "png-writer.h"
#include "text.h"
#include "waterfall-spool.h"

#define WIDEST_SIDE 8192      /* pixels, unless the user asks for more */
#define TALLEST_ECHOGRAM 1024 /* pixels */
#define MARKER 255            /* the pixel value of the bottom line */
/* A range that only this share of the pings has is taken for damage, and does not set the scale. */
#define STRAY_SHARE 0.002
#define LONGEST_KEPT 32

typedef struct {
  Stage stage;
  const WaterfallPictureOptions *options;
  OutputFile *output;
  WaterfallSpool *rows;
  gboolean is_downward;
  guint64 downward_pings;
  guint count, half_width;
  double longest[LONGEST_KEPT]; /* ranges, the longest first */

  Floats scratch;
  GArray *codes;
  EchoHistogram histogram;
  WaterfallView view;
  guint8 greys[G_MAXUINT16 + 1];
} Picture;

static void
keep_if_long (Picture *self, double range)
{
  for (int i = 0; i < LONGEST_KEPT && range > self->longest[LONGEST_KEPT - 1]; i++) {
    double shorter = MIN (range, self->longest[i]);
    self->longest[i] = MAX (range, self->longest[i]);
    range = shorter;
  }
}

static gboolean
is_echogram (const Picture *self)
{
  return self->is_downward && self->options->echogram;
}

/* Of one side, or of a downward beam. */
static guint
choose_half_width (const Picture *self, const SubseaPing *ping, double range)
{
  if (self->options->width > 0 && !is_echogram (self))
    return self->is_downward ? self->options->width : (self->options->width + 1) / 2;

  guint half_width = 1, most = is_echogram (self) ? TALLEST_ECHOGRAM : WIDEST_SIDE;
  FOR_EACH_SIDE (side)
    if (ping->swath[side].count > 0)
      half_width = MAX (half_width, MIN (round (range / ping->swath[side].spacing), most));
  return half_width;
}

static void
add_row (Picture *self, const SubseaPing *ping)
{
  double range = MAX (ping_range (ping), 1e-3);
  guint half_width = choose_half_width (self, ping, range);
  guint16 *codes = (guint16 *) g_array_set_size (self->codes, 2 * half_width)->data;

  waterfall_row_from_ping (ping, range, half_width, self->options->bottom_line, codes, &self->histogram,
                           &self->scratch);
  self->count++;
  self->half_width = MAX (self->half_width, half_width);
  keep_if_long (self, range);

  guint first = self->is_downward ? half_width : 0; /* a downward beam is held as starboard */
  waterfall_spool_add (self->rows, codes + first, 2 * half_width - first, range);
}

static void
drop_downward_rows (Picture *self)
{
  self->count = self->half_width = 0;
  memset (self->longest, 0, sizeof self->longest);
  memset (&self->histogram, 0, sizeof self->histogram);
  waterfall_spool_free (self->rows);
  self->rows = waterfall_spool_new (self->options->location, self->stage.notes);
}

/* One picture cannot show both kinds of ping, and side-scan wins. */
static void
take_ping (Picture *self, const SubseaPing *ping)
{
  gboolean is_downward = (ping->flags & SUBSEA_PING_DOWNWARD) != 0;

  self->downward_pings += is_downward;
  if (self->is_downward && !is_downward)
    drop_downward_rows (self);
  if (self->count == 0)
    self->is_downward = is_downward;
  if (self->is_downward == is_downward)
    add_row (self, ping);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  if (record_as_ping (record))
    take_ping ((Picture *) stage, record_as_ping (record));
  stage_emit (stage, record);
}

static WaterfallView
choose_view (const Picture *self)
{
  double range = self->longest[(int) MIN (STRAY_SHARE * self->count, LONGEST_KEPT - 1)];
  guint sides = self->is_downward ? 1 : 2;
  guint width = self->options->width > 0 ? self->options->width : sides * self->half_width;

  return is_echogram (self) ? (WaterfallView){ self->count, self->half_width, range, self->greys }
                            : (WaterfallView){ width, self->count, range, self->greys };
}

static gboolean
fill_row (guint row, guint8 *pixels, gpointer data)
{
  Picture *self = data;
  if (is_echogram (self))
    return waterfall_spool_draw_depth (self->rows, &self->view, row, pixels);
  return self->is_downward ? waterfall_spool_draw_beam (self->rows, &self->view, pixels)
                           : waterfall_spool_draw_ping (self->rows, &self->view, pixels);
}

static gboolean
write_picture (Picture *self, GError **error)
{
  const WaterfallPictureOptions *options = self->options;
  guint8 brightest = options->bottom_line ? MARKER - 1 : 255;
  Colour colours[256];

  self->view = choose_view (self);
  tone_tabulate (tone_from_histogram (&self->histogram), brightest, self->greys);
  self->greys[BOTTOM_CODE] = MARKER;
  for (int i = 0; i < 256; i++)
    colours[i] = i > brightest ? palette_marker (options->palette)
                               : palette_colour (options->palette, (double) i / brightest);

  gboolean is_plain = options->palette == PALETTE_GREY && !options->bottom_line;
  PngPicture picture = { self->view.width, self->view.height, is_plain ? NULL : colours, fill_row, self };
  waterfall_spool_rewind (self->rows);
  if (!png_write_picture (output_file_stream (self->output), &picture))
    return output_error (output_file_name (self->output), error);
  return output_file_commit (self->output, error);
}

static void
finish (Stage *stage)
{
  Picture *self = (Picture *) stage;
  GError *error = NULL;

  if (self->count == 0) {
    notes_fail (stage->notes, NAV_ERROR_INPUT, "%s: no pings came, so there is nothing to draw. " NO_PINGS_ADVICE,
                output_file_name (self->output));
  } else if (!write_picture (self, &error)) {
    notes_take_error (stage->notes, error);
  } else {
    if (!self->is_downward && self->downward_pings > 0)
      notes_warn (stage->notes,
                  "Left out %s ping%s of downward beams. Draw the files without side-scan on their own.",
                  text_count (self->downward_pings).text, text_plural (self->downward_pings));
    if (!self->is_downward && self->options->echogram)
      notes_warn (stage->notes,
                  "Side-scan gives no echogram, so it was drawn as a waterfall. --channel-pair chooses "
                  "a downward beam, if subsea info lists one.");
    notes_figure (stage->notes, self->is_downward ? "downward_pings" : "pings", g_variant_new_uint64 (self->count));
    notes_figure (stage->notes, "width", g_variant_new_uint32 (self->view.width));
    figure_set_rounded (stage->notes, "range_m", self->view.range, 3);
  }
}

static void
clear (Stage *stage)
{
  Picture *self = (Picture *) stage;

  g_clear_pointer (&self->rows, waterfall_spool_free);
  g_clear_pointer (&self->output, output_file_free);
  floats_clear (&self->scratch);
  g_array_unref (self->codes);
}

Stage *
waterfall_picture_new (const WaterfallPictureOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Picture *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->options = options;
  self->codes = g_array_new (FALSE, FALSE, sizeof (guint16));
  self->output = output_file_new (options->location, &error);
  if (self->output)
    self->rows = waterfall_spool_new (options->location, notes);
  else
    notes_take_error (notes, error);
  return &self->stage;
}
