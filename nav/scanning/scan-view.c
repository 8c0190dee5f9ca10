/* Draws scan beams as frames of video, or as one picture of the last sweep. */
#include "scan-view.h"

#include "output-file.h"
#include "png-writer.h"

#define LONGEST_PAUSE (2 * SUBSEA_SECOND) /* a longer one is cut to this */

const ScanViewOptions scan_view_defaults = { { .size = 800, .palette = PALETTE_COPPER, .range_marks = TRUE }, 1 };

typedef struct {
  Stage stage;
  const ScanViewOptions *options;
  guint size;
  PolarPicture *picture;
  ScanViewFrame *frame;
  OutputFile *still; /* NULL for a video */

  guint64 beams, beams_drawn;
  gint64 elapsed; /* in the recording, without its pauses */
} View;

static void
emit_frame (View *self)
{
  if (self->beams_drawn != self->beams)
    polar_picture_draw (self->picture, TRUE, self->frame->pixels);
  self->beams_drawn = self->beams;
  stage_emit (&self->stage, &self->frame->header);
  self->frame->number++;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  View *self = (View *) stage;
  if (!record_as_scan_beam (record))
    return;

  if (self->beams > 0 && !self->still)
    self->elapsed += CLAMP (record->time - self->frame->header.time, 0, LONGEST_PAUSE);
  while (self->frame->number * self->options->speed * SUBSEA_SECOND < (double) self->elapsed * SCAN_VIEW_FRAME_RATE)
    emit_frame (self);

  polar_picture_add (self->picture, record_as_scan_beam (record));
  self->frame->header.time = record->time;
  self->beams++;
}

static gboolean
fill_row (guint row, guint8 *bytes, gpointer data)
{
  const View *self = data;

  for (guint i = 0; i < 3 * self->size; i++)
    bytes[i] = self->frame->pixels[row * self->size + i / 3] >> (16 - 8 * (i % 3));
  return TRUE;
}

static void
write_still (View *self)
{
  PngPicture png = { self->size, self->size, .fill_row = fill_row, .data = self, .form = PNG_PIXELS_RGB };
  GError *error = NULL;

  polar_picture_draw (self->picture, FALSE, self->frame->pixels);
  if (png_write_picture (output_file_stream (self->still), &png))
    output_file_commit (self->still, &error);
  else
    output_error (output_file_name (self->still), &error);
  if (error)
    notes_take_error (self->stage.notes, error);
}

static void
finish (Stage *stage)
{
  View *self = (View *) stage;

  if (self->beams == 0) {
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No beam of a scanning sonar came, so there is nothing to draw. Check that the input has some.");
  } else if (self->still) {
    write_still (self);
  } else {
    emit_frame (self);
    notes_figure (stage->notes, "frames", g_variant_new_uint64 (self->frame->number));
  }
}

static void
clear (Stage *stage)
{
  View *self = (View *) stage;
  polar_picture_free (self->picture);
  g_clear_pointer (&self->still, output_file_free);
  g_free (self->frame);
}

Stage *
scan_video_new (const ScanViewOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  View *self = stage_new (&klass, sizeof *self, notes);

  self->options = options;
  self->size = options->picture.size;
  self->picture = polar_picture_new (&options->picture);

  gsize size = subsea_record_round_size (sizeof (ScanViewFrame) + sizeof (guint32) * self->size * self->size);
  self->frame = g_malloc0 (size);
  self->frame->header = (SubseaRecord){ .size = size, .kind = SCAN_VIEW_FRAME_KIND };
  return &self->stage;
}

Stage *
scan_still_new (const ScanViewOptions *options, Notes *notes)
{
  View *self = (View *) scan_video_new (options, notes);
  GError *error = NULL;

  self->still = output_file_new (options->location, &error);
  if (!self->still)
    notes_take_error (notes, error);
  return &self->stage;
}
