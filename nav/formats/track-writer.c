/* Writes a track. In the formats that draw it as lines, it is cut at gaps in time and at the date line. */
#include "track-writer.h"

#include "angle.h"
#include "location.h"
#include "output-file.h"
#include "records.h"
#include "scratch.h"
#include "table-cell.h"
#include "text.h"
#include "track-syntax.h"

#include <string.h>

/* A step is a gap if it is longer than this, and this many times the step before it. */
#define SHORTEST_GAP (10 * SUBSEA_SECOND)
#define GAP_RATIO 5

struct _TrackWriter {
  OutputFile *file;
  const TrackSyntax *syntax;
  TrackPen pen;
  guint64 count;
  TimedPose last;
  gint64 last_step;
};

static TrackFormat
choose_format (const char *path, GError **error)
{
  const char *dot = path ? strrchr (path, '.') : NULL;
  if (!dot || strchr (dot, '/'))
    return TRACK_FORMAT_CSV;

  for (TrackFormat format = TRACK_FORMAT_CSV; format <= TRACK_FORMAT_TUM; format++)
    if (cell_is_one_of ((Span){ dot + 1, dot + strlen (dot) }, track_syntax (format)->extensions))
      return format;

  g_autofree char *name = text_for_display (path);
  g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
               "%s: no track format has that extension. Use .csv, .geojson, .gpx, .kml or .tum, or set the format.",
               name);
  return TRACK_FORMAT_AUTO;
}

TrackWriter *
track_writer_new (const char *location, TrackFormat format, GError **error)
{
  g_autofree char *path = location ? location_to_path (location, error) : NULL;
  if (location && !path)
    return NULL;

  format = format == TRACK_FORMAT_AUTO ? choose_format (path, error) : format;
  OutputFile *file = format == TRACK_FORMAT_AUTO ? NULL : output_file_new (path, error);
  if (!file)
    return NULL;

  TrackWriter *writer = g_new0 (TrackWriter, 1);
  writer->file = file;
  writer->syntax = track_syntax (format);
  writer->pen.stream = output_file_stream (file);
  return writer;
}

void
track_writer_free (TrackWriter *writer)
{
  output_file_free (writer->file);
  g_free (writer);
}

static void
put_point (TrackWriter *writer, const TimedPose *point)
{
  TrackPen *pen = &writer->pen;

  if (pen->points == 0)
    pen->start_time = point->time;
  if (pen->points == 0 && writer->syntax->open_stretch)
    writer->syntax->open_stretch (pen);

  writer->syntax->write_point (pen, point);
  writer->last = *point;
  pen->end_time = point->time;
  pen->points++;
}

static void
end_stretch (TrackWriter *writer)
{
  TimedPose only = writer->last;
  if (writer->pen.points == 1)
    put_point (writer, &only);

  writer->syntax->close_stretch (&writer->pen);
  writer->pen.stretches++;
  writer->pen.points = 0;
}

/* Ends the line on one edge of the map and starts it again on the other, as RFC 7946 asks. */
static void
cross_date_line (TrackWriter *writer, const TimedPose *to)
{
  TimedPose from = writer->last;
  double edge = copysign (G_PI, from.pose.longitude),
         change = angle_wrap (to->pose.longitude - from.pose.longitude);
  double fraction = change != 0 ? CLAMP ((edge - from.pose.longitude) / change, 0, 1) : 0;
  TimedPose crossing = { from.time + llround (fraction * (to->time - from.time)),
                         pose_lerp (&from.pose, &to->pose, fraction) };

  crossing.pose.longitude = edge;
  put_point (writer, &crossing);
  end_stretch (writer);
  crossing.pose.longitude = -edge;
  put_point (writer, &crossing);
}

static void
cut_line_before (TrackWriter *writer, const TimedPose *point)
{
  gint64 step = point->time - writer->last.time;

  if (writer->count > 1 && step > SHORTEST_GAP && step / GAP_RATIO > writer->last_step)
    end_stretch (writer);
  else if (fabs (point->pose.longitude - writer->last.pose.longitude) > G_PI)
    cross_date_line (writer, point);
  writer->last_step = step;
}

gboolean
track_writer_add (TrackWriter *writer, gint64 time, const SubseaPose *pose)
{
  if (!pose_has_position (pose) || time < 0 || (writer->count > 0 && time <= writer->last.time))
    return FALSE;

  TimedPose point = { time, *pose };
  point.pose.longitude = angle_wrap (pose->longitude);

  if (writer->count == 0) {
    fputs (writer->syntax->head, writer->pen.stream);
    writer->pen.plane = local_plane_at (pose_position (&point.pose));
  } else if (writer->syntax->open_stretch) {
    cut_line_before (writer, &point);
  }
  put_point (writer, &point);
  writer->count++;
  return TRUE;
}

gboolean
track_writer_commit (TrackWriter *writer, GError **error)
{
  if (writer->count == 0) {
    g_set_error (
        error, NAV_ERROR, NAV_ERROR_INPUT,
        "%s: not written, because the data has no positions. Sensor logs need eskf-filter to make a track.",
        output_file_name (writer->file));
    return FALSE;
  }

  if (writer->syntax->close_stretch)
    end_stretch (writer);
  fputs (writer->syntax->tail, writer->pen.stream);
  return output_file_commit (writer->file, error);
}

/* The stage. */

typedef struct {
  Stage stage;
  TrackWriter *writer;
  Scratch *ping_poses; /* wait here until it is known that no track point comes */
} TrackSink;

static void
add_point (TrackSink *self, const TimedPose *point)
{
  TrackWriter *writer = self->writer;
  const char *name = output_file_name (writer->file);

  /* A sonar with two frequencies pings twice at each time. */
  if (track_writer_add (writer, point->time, &point->pose) ||
      (writer->count > 0 && point->time == writer->last.time))
    return;
  if (pose_has_position (&point->pose))
    notes_count (self->stage.notes, "%s: left out a point that is earlier than the one before it.", name);
  else
    notes_count (self->stage.notes, "%s: left out a point without a position.", name);
}

static void
keep_ping_pose (TrackSink *self, const SubseaPosed *ping)
{
  TimedPose point = { ping->header.time, ping->pose };

  if (!self->ping_poses)
    self->ping_poses = scratch_new (NULL, self->stage.notes);
  scratch_write (self->ping_poses, &point, sizeof point);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  TrackSink *self = (TrackSink *) stage;
  const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;

  if (record->kind == SUBSEA_KIND_POSE)
    add_point (self, &(TimedPose){ point->time, point->pose });
  else if (record_as_posed (record) && self->writer->count == 0)
    keep_ping_pose (self, record_as_posed (record));
  stage_emit (stage, record);
}

static void
add_ping_poses (TrackSink *self)
{
  scratch_rewind (self->ping_poses);
  for (TimedPose point; scratch_read (self->ping_poses, &point, sizeof point);)
    add_point (self, &point);
}

static void
finish (Stage *stage)
{
  TrackSink *self = (TrackSink *) stage;
  GError *error = NULL;

  if (self->writer->count == 0 && self->ping_poses)
    add_ping_poses (self);
  if (notes_error (stage->notes))
    return;

  if (!track_writer_commit (self->writer, &error))
    notes_take_error (stage->notes, error);
  else
    notes_figure (stage->notes, "track_points", g_variant_new_uint64 (self->writer->count));
}

static void
clear (Stage *stage)
{
  TrackSink *self = (TrackSink *) stage;

  track_writer_free (self->writer);
  g_clear_pointer (&self->ping_poses, scratch_free);
}

Stage *
track_sink_new (const TrackSinkOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  GError *error = NULL;
  TrackWriter *writer = track_writer_new (options->location, options->format, &error);
  if (!writer) {
    notes_take_error (notes, error);
    return NULL;
  }

  TrackSink *self = stage_new (&klass, sizeof *self, notes);
  self->writer = writer;
  return &self->stage;
}
