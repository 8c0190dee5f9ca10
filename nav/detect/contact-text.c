/* Contacts as GeoJSON, CSV, KML and GPX. Whatever a user has typed stays text in each. */
#include "contact-entry.h"
#include "markup.h"

#include <string.h>

static void
put_json_text (FILE *stream, const char *text)
{
  fputc ('"', stream);
  for (; *text; text++) {
    if ((guchar) *text < ' ')
      fprintf (stream, "\\u%04x", *text);
    else
      fprintf (stream, *text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
  }
  fputc ('"', stream);
}

static void
put_feature (FILE *stream, const ContactEntry *entry)
{
  fprintf (stream,
           "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,%s]},\"properties\":{",
           entry->longitude.text, entry->latitude.text);

  for (guint i = 0; i < entry->field_count; i++) {
    const char *value = contact_field_value (&entry->fields[i]);
    fprintf (stream, "%s\"%s\":", i > 0 ? "," : "", entry->fields[i].name);
    if (*value && entry->fields[i].type == FIELD_TEXT)
      put_json_text (stream, value);
    else
      fputs (*value ? value : "null", stream);
  }
  fputs ("}}", stream);
}

gboolean
contacts_write_geojson (const ContactTable *table, OutputFile *file, GError **error)
{
  FILE *stream = output_file_stream (file);

  fputs (GEOJSON_HEAD "\n", stream);
  for (guint i = 0; i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    fputs (i > 0 ? ",\n" : "", stream);
    put_feature (stream, &entry);
  }
  fputs ("\n]}\n", stream);
  return TRUE;
}

/* A spreadsheet takes a cell that starts like a formula for one, unless an apostrophe comes first. One that is set
 * to cut cells at semicolons or tabs starts a cell after each of those, whatever the quotes. */
static void
put_csv_text (FILE *stream, const char *text)
{
  gboolean is_quoted = strpbrk (text, ",;\"\t\r\n") != NULL;
  gboolean starts_cell = TRUE;

  fputs (is_quoted ? "\"" : "", stream);
  for (; *text; text++) {
    if (starts_cell && strchr ("=+-@", *text))
      fputc ('\'', stream);
    fprintf (stream, *text == '"' ? "\"%c" : "%c", *text);
    starts_cell = strchr (";\t\r\n", *text) || (starts_cell && (*text == ' ' || *text == '"'));
  }
  fputs (is_quoted ? "\"" : "", stream);
}

gboolean
contacts_write_csv (const ContactTable *table, OutputFile *file, GError **error)
{
  FILE *stream = output_file_stream (file);

  fputs ("latitude,longitude", stream);
  for (guint k = 0; k < table->columns.field_count; k++)
    fprintf (stream, ",%s", table->columns.fields[k].name);
  fputc ('\n', stream);

  for (guint i = 0; i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    fprintf (stream, "%s,%s", entry.latitude.text, entry.longitude.text);

    for (guint k = 0; k < entry.field_count; k++) {
      fputc (',', stream);
      if (entry.fields[k].type == FIELD_TEXT)
        put_csv_text (stream, contact_field_value (&entry.fields[k]));
      else
        fputs (contact_field_value (&entry.fields[k]), stream);
    }
    fputc ('\n', stream);
  }
  return TRUE;
}

/* XML 1.0 has no way to write most control codes. They become the replacement character. */
static void
put_xml_text (FILE *stream, const char *text)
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
static void
put_kml_text (FILE *stream, const char *text)
{
  g_autoptr (GString) harmless = g_string_new (text);
  g_string_replace (harmless, "<", "<\u2060", 0);
  put_xml_text (stream, harmless->str);
}

gboolean
contacts_write_kml (const ContactTable *table, OutputFile *file, GError **error)
{
  FILE *stream = output_file_stream (file);

  fputs (KML_HEAD "<Document><Folder><name>Contacts</name>\n", stream);
  for (guint i = 0; i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    g_autofree char *title = contact_entry_make_title (&entry);

    fputs ("<Placemark><name>", stream);
    put_kml_text (stream, title);
    fputs ("</name><ExtendedData>\n", stream);
    for (guint k = 0; k < entry.field_count; k++) {
      if (g_str_equal (entry.fields[k].name, "name"))
        continue; /* a GIS would take it for the placemark's own */
      fprintf (stream, "<Data name=\"%s\"><value>", entry.fields[k].name);
      put_kml_text (stream, contact_field_value (&entry.fields[k]));
      fputs ("</value></Data>\n", stream);
    }
    fprintf (stream, "</ExtendedData><Point><coordinates>%s,%s</coordinates></Point></Placemark>\n",
             entry.longitude.text, entry.latitude.text);
  }
  fputs ("</Folder></Document>\n</kml>\n", stream);
  return TRUE;
}

/* A plotter shows a waypoint's description, and ignores extensions. */
gboolean
contacts_write_gpx (const ContactTable *table, OutputFile *file, GError **error)
{
  FILE *stream = output_file_stream (file);

  fputs (GPX_HEAD, stream);
  for (guint i = 0; i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    g_autofree char *title = contact_entry_make_title (&entry);

    fprintf (stream, "<wpt lat=\"%s\" lon=\"%s\"><time>%s</time><name>", entry.latitude.text, entry.longitude.text,
             entry.time.text);
    put_xml_text (stream, title);
    fputs ("</name>\n<desc>", stream);
    for (guint k = 0; k < entry.field_count; k++) {
      const char *value = contact_field_value (&entry.fields[k]);
      if (*value)
        fprintf (stream, "%s%s ", k > 0 ? ", " : "", entry.fields[k].name);
      put_xml_text (stream, value);
    }
    fputs ("</desc></wpt>\n", stream);
  }
  fputs ("</gpx>\n", stream);
  return TRUE;
}
