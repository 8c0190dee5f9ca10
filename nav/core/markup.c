/* Writes the parts of GeoJSON, GPX and KML that tracks, contacts, gaps and contours have in common. */
#include "markup.h"

#include "angle.h"
#include "text.h"

void
geojson_begin_feature (FILE *stream, guint64 index, const char *geometry)
{
  fprintf (stream, "%s\n{\"type\":\"Feature\",\"geometry\":{\"type\":\"%s\",\"coordinates\":", index > 0 ? "," : "",
           geometry);
}

void
geojson_end_feature (FILE *stream, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *properties = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  fprintf (stream, "},\"properties\":{%s}}", properties);
}

/* XML 1.0 has no way to write most control codes. They become the replacement character. */
void
xml_put_text (FILE *stream, const char *text)
{
  for (; *text; text = g_utf8_next_char (text)) {
    gunichar letter = g_utf8_get_char (text);
    if (letter < 128 && strchr ("&<>\"\t\r\n", letter))
      fprintf (stream, "&#%u;", letter);
    else if (letter < ' ' || letter == 0xfffe || letter == 0xffff)
      fputs ("\uFFFD", stream);
    else
      fwrite (text, 1, g_utf8_next_char (text) - text, stream);
  }
}

/* Google Earth shows names and values as HTML in a balloon, and there a "<" that no letter follows is only a sign.
 * So an invisible joiner goes after each. */
void
kml_put_text (FILE *stream, const char *text)
{
  g_autoptr (GString) harmless = g_string_new (text);
  g_string_replace (harmless, "<", "<\u2060", 0);
  xml_put_text (stream, harmless->str);
}

void
kml_begin_placemark (FILE *stream, const char *name)
{
  fputs ("<Placemark><name>", stream);
  kml_put_text (stream, name);
  fputs ("</name>", stream);
}

/* GPX allows a longitude of -180, but not of 180. */
void
gpx_begin_point (FILE *stream, const char *tag, GeoPoint point, int decimals)
{
  double longitude_deg = fmin (degrees (angle_wrap (point.longitude)), 180 - pow (10, -decimals));

  fprintf (stream, "<%s lat=\"%s\" lon=\"%s\">", tag, text_number (degrees (point.latitude), decimals).text,
           text_number (longitude_deg, decimals).text);
}
