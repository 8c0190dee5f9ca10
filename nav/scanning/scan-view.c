/* Draws scan beams as frames of video, or as one picture of the last sweep. */
#include "scan-view.h"

#include "output-file.h"
#include "png-writer.h"
#include "video-frame.h"

const ScanViewOptions scan_view_defaults = { { .size = 800, .palette = PALETTE_COPPER, .range_marks = TRUE }, 1 };

typedef struct {
  Stage stage;
  const ScanViewOptions *options;
  PolarPicture *picture;
  VideoFrame *frame;
  OutputFile *still; /* NULL for a video */
  gboolean has_beams;
} View;

static void
draw_frame (Stage *stage)
{
  View *self = (View *) stage;
  polar_picture_draw (self->picture, !self->still, self->frame->pixels);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  View *self = (View *) stage;
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  if (!beam)
    return;

  if (!self->still)
    video_frame_catch_up (self->frame, record->time, self->options->rate, stage, draw_frame);
  polar_picture_add (self->picture, beam);
  self->has_beams = TRUE;
}

static gboolean
fill_row (guint row, guint8 *bytes, gpointer data)
{
  const VideoFrame *frame = data;

  for (guint i = 0; i < 3 * frame->width; i++)
    bytes[i] = frame->pixels[row * frame->width + i / 3] >> (16 - 8 * (i % 3));
  return TRUE;
}

static void
write_still (View *self)
{
  PngPicture png = { self->frame->width, self->frame->height, .fill_row = fill_row, .data = self->frame,
                     .form = PNG_PIXELS_RGB };
  GError *error = NULL;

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

  if (!self->has_beams) {
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No beam of a scanning sonar came, so there is nothing to draw. Check that the input has some.");
    return;
  }

  draw_frame (stage);
  if (self->still)
    write_still (self);
  else
    video_frame_finish (self->frame, stage);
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
  self->picture = polar_picture_new (&options->picture);
  self->frame = video_frame_new (options->picture.size, options->picture.size);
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
