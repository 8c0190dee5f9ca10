/* Writes a track, point by point, as CSV, GeoJSON, GPX, KML or TUM. */
#pragma once

#include "stage.h"
#include "track.h"

typedef enum {
  TRACK_FORMAT_AUTO, /* by the extension; CSV if there is none */
  TRACK_FORMAT_CSV,
  TRACK_FORMAT_GEOJSON,
  TRACK_FORMAT_GPX,
  TRACK_FORMAT_KML,
  TRACK_FORMAT_TUM,
} TrackFormat;

typedef struct _TrackWriter TrackWriter;

/* The file appears only on commit. */
TrackWriter *track_writer_new (const char *location, TrackFormat format, GError **error);
void track_writer_free (TrackWriter *writer);

/* Of the file, for messages. */
const char *track_writer_name (const TrackWriter *writer);

/* Returns FALSE, and adds nothing, if @pose has no position or @time is no later than the last. */
gboolean track_writer_add (TrackWriter *writer, gint64 time, const SubseaPose *pose);

/* Fails if no point was added. */
gboolean track_writer_commit (TrackWriter *writer, GError **error);

typedef struct {
  char *location;
  TrackFormat format;
} TrackSinkOptions;

/* Writes the stream's track points, or its pings' poses if it has none, and passes every record on. */
Stage *track_sink_new (const TrackSinkOptions *options, Notes *notes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TrackWriter, track_writer_free)
