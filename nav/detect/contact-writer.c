/* Writes a list of contacts in the format that its file's name asks for. */
#include "contact-writer.h"

#include "contact-list.h"
#include "location.h"

#include <math.h>
#include <string.h>

typedef gboolean (*WriteFunc) (const ContactTable *table, OutputFile *file, GError **error);

typedef struct {
  Stage stage;
  WriteFunc write;
  OutputFile *file;
  ContactList *list;
} Writer;

static WriteFunc
choose_format (const char *path, GError **error)
{
  static const struct {
    const char *extension;
    WriteFunc write;
  } formats[] = {
    { "geojson", contacts_write_geojson }, { "json", contacts_write_geojson },
    { "csv", contacts_write_csv },         { "kml", contacts_write_kml },
    { "gpx", contacts_write_gpx },         { "gpkg", contacts_write_geopackage },
    { "dxf", contacts_write_dxf },
  };
  g_autofree char *base = g_path_get_basename (path);
  const char *dot = strrchr (base, '.');

  for (gsize i = 0; i < G_N_ELEMENTS (formats); i++)
    if (!dot || g_ascii_strcasecmp (dot + 1, formats[i].extension) == 0)
      return formats[i].write;

  g_autofree char *name = text_for_display (path);
  g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
               "%s: no format for contacts has that extension. Use .geojson, .csv, .kml, .gpx, .gpkg or .dxf.",
               name);
  return NULL;
}

/* Reviewed contacts have more fields, also if there are none. */
static gboolean
write_table (WriteFunc write, const GArray *contacts, gboolean is_reviewed, const char *crs, OutputFile *file,
             GError **error)
{
  static const SubseaLandmark nothing;
  const ListedContact model = { &nothing, { .id = is_reviewed ? "" : NULL } };
  ContactTable table = { contacts, contact_entry_of (&model), crs };

  return write (&table, file, error) && output_file_commit (file, error);
}

gboolean
reviewed_contacts_write (const char *path, const GArray *contacts, const char *crs, GError **error)
{
  WriteFunc write = choose_format (path, error);
  g_autoptr (OutputFile) file = write ? output_file_new (path, error) : NULL;

  return file && write_table (write, contacts, TRUE, crs, file, error);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  contact_list_update (((Writer *) stage)->list, record);
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Writer *writer = (Writer *) stage;
  g_autoptr (GPtrArray) contacts = contact_list_get (writer->list);
  g_autoptr (GArray) placed = g_array_new (FALSE, FALSE, sizeof (ListedContact));

  for (guint i = 0; i < contacts->len; i++) {
    ListedContact contact = { contacts->pdata[i] };
    if (isfinite (contact.landmark->latitude) && isfinite (contact.landmark->longitude))
      g_array_append_val (placed, contact);
    else
      notes_count (stage->notes, "Contact %u has no position, and was left out.", contact.landmark->id);
  }

  GError *error = NULL;
  if (write_table (writer->write, placed, FALSE, NULL, writer->file, &error))
    notes_figure (stage->notes, "contacts", g_variant_new_uint64 (placed->len));
  else
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  Writer *writer = (Writer *) stage;
  g_clear_pointer (&writer->file, output_file_free);
  contact_list_free (writer->list);
}

Stage *
contact_writer_new (const char *location, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Writer *writer = stage_new (&klass, sizeof (Writer), notes);
  writer->list = contact_list_new ();

  GError *error = NULL;
  g_autofree char *path = location ? location_to_path (location, &error) : g_strdup ("");
  writer->write = path ? choose_format (path, &error) : NULL;
  writer->file = writer->write ? output_file_new (location, &error) : NULL;
  if (error)
    notes_take_error (notes, error);
  return &writer->stage;
}
