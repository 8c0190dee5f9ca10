/* Contacts as GeoJSON, CSV, KML and GPX. Whatever a user has typed stays text in each. */
#include "contact-entry.h"
#include "json-text.h"
#include "markup.h"

#include <string.h>

static void
put_feature (FILE *stream, guint index, const ContactEntry *entry)
{
  g_autoptr (GString) properties = g_string_new (NULL);

  for (guint i = 0; i < entry->field_count; i++) {
    const char *value = contact_field_value (&entry->fields[i]);
    g_string_append_printf (properties, "%s\"%s\":", i > 0 ? "," : "", entry->fields[i].name);
    if (*value && entry->fields[i].type == FIELD_TEXT)
      json_append_text (properties, value);
    else
      g_string_append (properties, *value ? value : "null");
  }

  geojson_begin_feature (stream, index, "Point");
  fprintf (stream, "[%s,%s]", entry->longitude.text, entry->latitude.text);
  geojson_end_feature (stream, "%s", properties->str);
}

gboolean
contacts_write_geojson (const ContactTable *table, OutputFile *file, GError **error)
{
  FILE *stream = output_file_stream (file);

  fputs (GEOJSON_HEAD, stream);
  for (guint i = 0; i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    put_feature (stream, i, &entry);
  }
  fputs (GEOJSON_TAIL, stream);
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

gboolean
contacts_write_kml (const ContactTable *table, OutputFile *file, GError **error)
{
  FILE *stream = output_file_stream (file);

  fputs (KML_HEAD "<Document><Folder><name>Contacts</name>\n", stream);
  for (guint i = 0; i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    g_autofree char *title = contact_entry_make_title (&entry);

    kml_begin_placemark (stream, title);
    fputs ("<ExtendedData>\n", stream);
    for (guint k = 0; k < entry.field_count; k++) {
      if (g_str_equal (entry.fields[k].name, "name"))
        continue; /* a GIS would take it for the placemark's own */
      fprintf (stream, "<Data name=\"%s\"><value>", entry.fields[k].name);
      kml_put_text (stream, contact_field_value (&entry.fields[k]));
      fputs ("</value></Data>\n", stream);
    }
    fprintf (stream, "</ExtendedData><Point><coordinates>%s,%s</coordinates></Point></Placemark>\n",
             entry.longitude.text, entry.latitude.text);
  }
  fputs ("</Folder></Document>\n" KML_TAIL, stream);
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
    const SubseaLandmark *landmark = entry.contact->landmark;

    gpx_begin_point (stream, "wpt", (GeoPoint){ landmark->latitude, landmark->longitude }, DEGREE_DECIMALS);
    fprintf (stream, "<time>%s</time><name>", entry.time.text);
    xml_put_text (stream, title);
    fputs ("</name>\n<desc>", stream);
    for (guint k = 0; k < entry.field_count; k++) {
      const char *value = contact_field_value (&entry.fields[k]);
      if (*value)
        fprintf (stream, "%s%s ", k > 0 ? ", " : "", entry.fields[k].name);
      xml_put_text (stream, value);
    }
    fputs ("</desc></wpt>\n", stream);
  }
  fputs (GPX_TAIL, stream);
  return TRUE;
}
