/* How each track format spells a track. */
#include "track-syntax.h"

#include "angle.h"
#include "markup.h"
#include "scalar.h"
#include "text.h"
#include "utc.h"

#define POSITION_DECIMALS 9 /* of a degree: a tenth of a millimetre */
#define DECIMALS 4          /* of metres, and of the degrees of an attitude */

/* Nothing, if it is not known. */
static ShortText
spell (double value, int decimals)
{
  return isfinite (value) ? text_number (value, decimals) : (ShortText){ "" };
}

static ShortText
spell_position (double angle)
{
  return text_number (degrees (angle), POSITION_DECIMALS);
}

/* To the microsecond, which is all that a reader's double can hold. */
static ShortText
spell_seconds (gint64 time)
{
  return text_number (utc_to_seconds (time), 6);
}

/* A sigma that is above zero never rounds to it, since readers divide by it. */
static ShortText
spell_sigma (double sigma)
{
  return spell (sigma > 0 ? fmax (sigma, 1e-4) : sigma, DECIMALS);
}

static void
write_csv_point (const TrackPen *pen, const TimedPose *point)
{
  const SubseaPose *pose = &point->pose;
  double heading_deg = fmod (round (degrees (angle_wrap_positive (pose->heading)) * 1e4) / 1e4, 360);

  fprintf (pen->stream, "%s,%s,%s,%s,%s,%s,%s,%s,%s\n", spell_seconds (point->time).text,
           spell_position (pose->latitude).text, spell_position (pose->longitude).text,
           spell (pose->depth, DECIMALS).text, spell (degrees (pose->roll), DECIMALS).text,
           spell (degrees (pose->pitch), DECIMALS).text, spell (heading_deg, DECIMALS).text,
           spell_sigma (pose->sigma_north).text, spell_sigma (pose->sigma_east).text);
}

/* Longitude, latitude and, if it is known, the height. */
static void
write_coordinates (FILE *stream, const SubseaPose *pose)
{
  fprintf (stream, "%s,%s%s%s", spell_position (pose->longitude).text, spell_position (pose->latitude).text,
           isfinite (pose->depth) ? "," : "", spell (-pose->depth, DECIMALS).text);
}

static void
open_geojson_stretch (const TrackPen *pen)
{
  geojson_begin_feature (pen->stream, pen->stretches, "LineString");
  fputs ("[\n", pen->stream);
}

static void
write_geojson_point (const TrackPen *pen, const TimedPose *point)
{
  fputs (pen->points > 0 ? ",\n[" : "[", pen->stream);
  write_coordinates (pen->stream, &point->pose);
  fputc (']', pen->stream);
}

static void
close_geojson_stretch (const TrackPen *pen)
{
  g_autofree char *start = utc_to_iso (pen->start_time), *end = utc_to_iso (pen->end_time);

  fputs ("\n]", pen->stream);
  geojson_end_feature (pen->stream, "\"start\":\"%s\",\"end\":\"%s\"", start, end);
}

static void
open_gpx_stretch (const TrackPen *pen)
{
  fputs ("<trkseg>\n", pen->stream);
}

static void
write_gpx_point (const TrackPen *pen, const TimedPose *point)
{
  const SubseaPose *pose = &point->pose;
  g_autofree char *time = utc_to_iso (point->time);

  gpx_begin_point (pen->stream, "trkpt", pose_position (pose), POSITION_DECIMALS);
  if (isfinite (pose->depth))
    fprintf (pen->stream, "<ele>%s</ele>", spell (-pose->depth, DECIMALS).text);
  fprintf (pen->stream, "<time>%s</time></trkpt>\n", time);
}

static void
close_gpx_stretch (const TrackPen *pen)
{
  fputs ("</trkseg>\n", pen->stream);
}

static void
open_kml_stretch (const TrackPen *pen)
{
  g_autofree char *start = utc_to_iso (pen->start_time);

  kml_begin_placemark (pen->stream, start);
  fputs ("<styleUrl>#track</styleUrl>\n<LineString><tessellate>1</tessellate><coordinates>\n", pen->stream);
}

static void
write_kml_point (const TrackPen *pen, const TimedPose *point)
{
  write_coordinates (pen->stream, &point->pose);
  fputc ('\n', pen->stream);
}

static void
close_kml_stretch (const TrackPen *pen)
{
  fputs ("</coordinates></LineString></Placemark>\n", pen->stream);
}

static void
write_tum_point (const TrackPen *pen, const TimedPose *point)
{
  GeoPoint position = pose_position (&point->pose);
  Vec2 place = local_plane_from_geo (&pen->plane, position);
  Quat plane_from_world = quat_exp (vec3 (0, 0, local_plane_north_at (&pen->plane, position)));
  Quat turn = quat_multiply (plane_from_world, pose_world_from_body (&point->pose));

  if (pen->points == 0)
    fprintf (pen->stream, "# Metres north, east and down from the surface at latitude %s, longitude %s.\n",
             spell_position (position.latitude).text, spell_position (position.longitude).text);
  fprintf (pen->stream, "%s %s %s %s %s %s %s %s\n", spell_seconds (point->time).text,
           text_number (place.x, DECIMALS).text, text_number (place.y, DECIMALS).text,
           text_number (known_or (point->pose.depth, 0), DECIMALS).text, text_number (turn.x, 9).text,
           text_number (turn.y, 9).text, text_number (turn.z, 9).text, text_number (turn.w, 9).text);
}

static const TrackSyntax syntaxes[] = {
  [TRACK_FORMAT_CSV] = {
    .extensions = "csv",
    .head = "time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg,sigma_north,sigma_east\n",
    .tail = "",
    .write_point = write_csv_point,
  },
  [TRACK_FORMAT_GEOJSON] = {
    .extensions = "geojson json",
    .head = GEOJSON_HEAD,
    .tail = GEOJSON_TAIL,
    .open_stretch = open_geojson_stretch,
    .close_stretch = close_geojson_stretch,
    .write_point = write_geojson_point,
  },
  [TRACK_FORMAT_GPX] = {
    .extensions = "gpx",
    .head = GPX_HEAD "<trk><name>Track</name>\n",
    .tail = "</trk>\n" GPX_TAIL,
    .open_stretch = open_gpx_stretch,
    .close_stretch = close_gpx_stretch,
    .write_point = write_gpx_point,
  },
  [TRACK_FORMAT_KML] = {
    .extensions = "kml",
    .head = KML_HEAD "<Document><name>Track</name>\n"
            "<Style id=\"track\"><LineStyle><color>ff00a5ff</color><width>2</width></LineStyle></Style>\n",
    .tail = "</Document>\n" KML_TAIL,
    .open_stretch = open_kml_stretch,
    .close_stretch = close_kml_stretch,
    .write_point = write_kml_point,
  },
  [TRACK_FORMAT_TUM] = {
    .extensions = "tum txt",
    .head = "# timestamp tx ty tz qx qy qz qw\n",
    .tail = "",
    .write_point = write_tum_point,
  },
};

const TrackSyntax *
track_syntax (TrackFormat format)
{
  return &syntaxes[format];
}
