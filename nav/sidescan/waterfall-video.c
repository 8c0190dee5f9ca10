/* Draws pings as frames of a scrolling waterfall. */
#include "waterfall-video.h"

#include "label.h"
#include "ping.h"
#include "scalar.h"
#include "video-frame.h"
#include "waterfall-row.h"

#define MARKER 255
#define MOST_MARKS 5 /* on each side */

const WaterfallVideoOptions waterfall_video_defaults = {
  .width = 1024, .height = 768, .range_marks = TRUE, .rate = 1
};

typedef struct {
  Stage stage;
  const WaterfallVideoOptions *options;
  WaterfallVideoOptions drawn; /* as they were for the last frame */
  guint half_width;

  /* Rings with a place for each row on the screen. */
  guint16 *codes;
  double *ranges;
  guint64 rows, rows_toned;

  Floats scratch;
  EchoHistogram histogram;
  guint8 greys[G_MAXUINT16 + 1];
  guint32 colours[256];

  VideoFrame *frame;
} Video;

static void
draw_marks (const Video *self, double range)
{
  Bitmap bitmap = { self->frame->pixels, self->options->width, self->options->height };
  double step = round_step_up (range / MOST_MARKS);

  for (int mark = -MOST_MARKS; mark <= MOST_MARKS; mark++) {
    if (mark == 0 || ABS (mark) * step > 0.97 * range)
      continue;

    int x = bitmap.width / 2.0 * (1 + mark * step / range);
    for (int y = 0; y < bitmap.height; y++)
      if (y % 12 < 3)
        bitmap.pixels[y * bitmap.width + x] = self->colours[MARKER];

    label_draw_range (bitmap, x, 0, ABS (mark) * step, step, self->colours[MARKER]);
  }
}

static void
tabulate_colours (Video *self)
{
  Palette palette = self->options->palette;

  for (int i = 0; i < MARKER; i++)
    self->colours[i] = colour_pack (palette_colour (palette, i / (MARKER - 1.0)));
  self->colours[MARKER] = colour_pack (palette_marker (palette));
}

/* With a gain, each echo gets the grey of one that is so much stronger. */
static void
tabulate_greys (Video *self)
{
  tone_tabulate (tone_from_histogram (&self->histogram), MARKER - 1, self->greys);

  if (self->options->display_gain != 0) {
    g_autofree guint8 *plain = g_memdup2 (self->greys, sizeof self->greys);
    float factor = (float) pow (10, self->options->display_gain / 20);
    for (guint code = 0; code < BOTTOM_CODE; code++)
      self->greys[code] = plain[echo_to_code (factor * echo_from_code (code))];
  }
  self->greys[BOTTOM_CODE] = MARKER;
  self->rows_toned = self->rows;
}

static void
draw_frame (Stage *stage)
{
  Video *self = (Video *) stage;
  guint width = self->options->width, height = self->options->height, shown = MIN (self->rows, height);
  g_autofree guint8 *pixels = g_malloc (width);

  /* The tone settles as the rows come, and then hardly changes. */
  if (self->rows >= self->rows_toned + MIN (self->rows_toned / 4 + 1, height) ||
      self->options->display_gain != self->drawn.display_gain)
    tabulate_greys (self);
  if (self->frame->number == 0 || self->options->palette != self->drawn.palette)
    tabulate_colours (self);
  self->drawn = *self->options;

  double range = 0;
  for (guint place = 0; place < shown; place++)
    range = MAX (range, self->ranges[place]);

  for (guint y = 0; y < shown; y++) {
    gsize place = (self->rows - 1 - y) % height;
    double stretch = self->ranges[place] / range * width / (2 * self->half_width);

    waterfall_row_shade (self->codes + place * 2 * self->half_width, 2 * self->half_width, stretch, self->greys,
                         pixels, width);
    for (guint x = 0; x < width; x++)
      self->frame->pixels[y * width + x] = self->colours[pixels[x]];
  }

  if (self->options->range_marks)
    draw_marks (self, range);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Video *self = (Video *) stage;
  const SubseaPing *ping = record_as_ping (record);
  if (!ping)
    return;

  video_frame_catch_up (self->frame, record->time, self->options->rate, stage, draw_frame);

  gsize place = self->rows++ % self->options->height;
  self->ranges[place] = MAX (ping_range (ping), 1e-3);
  waterfall_row_from_ping (ping, self->ranges[place], self->half_width, self->options->bottom_line,
                           self->codes + place * 2 * self->half_width, &self->histogram, &self->scratch);
}

static void
finish (Stage *stage)
{
  Video *self = (Video *) stage;

  if (self->rows == 0) {
    notes_fail (stage->notes, NAV_ERROR_INPUT, "No pings came, so there is nothing to draw. " NO_PINGS_ADVICE);
    return;
  }
  notes_figure (stage->notes, "pings", g_variant_new_uint64 (self->rows));
  draw_frame (stage);
  video_frame_finish (self->frame, stage);
}

static void
clear (Stage *stage)
{
  Video *self = (Video *) stage;
  g_free (self->codes);
  g_free (self->ranges);
  g_free (self->frame);
  floats_clear (&self->scratch);
}

Stage *
waterfall_video_new (const WaterfallVideoOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Video *self = stage_new (&klass, sizeof *self, notes);

  self->options = options;
  self->half_width = (options->width + 1) / 2;
  self->codes = g_new (guint16, (gsize) options->height * 2 * self->half_width);
  self->ranges = g_new (double, options->height);
  self->frame = video_frame_new (options->width, options->height);
  return &self->stage;
}
