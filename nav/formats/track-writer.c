/* Writes a track. In the formats that draw it as lines, it is cut at gaps in time and at the date line. */
#include "track-writer.h"

#include "angle.h"
#include "location.h"
#include "output-file.h"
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

const char *
track_writer_name (const TrackWriter *writer)
{
  return output_file_name (writer->file);
}
