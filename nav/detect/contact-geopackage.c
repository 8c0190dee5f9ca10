/* Contacts as a GeoPackage (OGC 12-128r14, version 1.2): one table of points on WGS 84. */
#include "contact-entry.h"

#include "database.h"

#include <string.h>

#define WGS_84 4326

/* The tables and rows that the standard demands. The time of the last change is that of the latest contact, so that
 * a repeated run gives the same bytes. */
static const char catalogue[] =
    "PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200;"
    "CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,"
    " organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL,"
    " description TEXT);"
    "INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', NULL),"
    " ('Undefined geographic', 0, 'NONE', 0, 'undefined', NULL),"
    " ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,"
    "298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433],AUTHORITY[\"EPSG\",\"4326\"]]', "
    "NULL);"
    "CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,"
    " identifier TEXT UNIQUE, description TEXT DEFAULT '',"
    " last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),"
    " min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,"
    " srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));"
    "INSERT INTO gpkg_contents (table_name, data_type, identifier, last_change, srs_id)"
    " VALUES ('contacts', 'features', 'contacts', '1970-01-01T00:00:00.000Z', 4326);"
    "CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),"
    " column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,"
    " srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,"
    " PRIMARY KEY (table_name, column_name));"
    "INSERT INTO gpkg_geometry_columns VALUES ('contacts', 'geom', 'POINT', 4326, 0, 0);"
    "CREATE TABLE contacts (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom POINT";

static const char last_change[] =
    "UPDATE gpkg_contents SET last_change = coalesce ((SELECT max (time) FROM contacts), last_change)";

static char *
spell_schema (const ContactEntry *columns)
{
  static const char *const types[] = {
    [FIELD_COUNT] = "INTEGER", [FIELD_NUMBER] = "REAL", [FIELD_TRUTH] = "BOOLEAN", [FIELD_TEXT] = "TEXT"
  };
  GString *schema = g_string_new (catalogue);

  for (guint i = 0; i < columns->field_count; i++)
    g_string_append_printf (schema, ", \"%s\" %s", columns->fields[i].name, types[columns->fields[i].type]);
  return g_string_free (g_string_append (schema, ")"), FALSE);
}

static char *
spell_insertion (const ContactEntry *columns)
{
  GString *insertion = g_string_new ("INSERT INTO contacts VALUES (NULL, ?");

  for (guint i = 0; i < columns->field_count; i++)
    g_string_append (insertion, ", ?");
  return g_string_free (g_string_append (insertion, ")"), FALSE);
}

/* A header without an envelope, and then the point as well-known binary. Both say their own byte order. */
static void
bind_point (sqlite3_stmt *insert, const ContactEntry *entry)
{
  const guint8 order = G_BYTE_ORDER == G_LITTLE_ENDIAN;
  const guint32 system = WGS_84, point_type = 1;
  const double place[] = { g_ascii_strtod (entry->longitude.text, NULL),
                           g_ascii_strtod (entry->latitude.text, NULL) };
  guint8 blob[29] = { 'G', 'P', 0, order, [8] = order };

  memcpy (blob + 4, &system, sizeof system);
  memcpy (blob + 9, &point_type, sizeof point_type);
  memcpy (blob + 13, place, sizeof place);
  sqlite3_bind_blob (insert, 1, blob, sizeof blob, SQLITE_TRANSIENT); // NOLINT(performance-no-int-to-ptr)
}

/* The column's type turns the text of a number into the number. */
static void
bind_field (sqlite3_stmt *insert, int index, const ContactField *field)
{
  const char *value = contact_field_value (field);

  if (field->type == FIELD_TRUTH)
    sqlite3_bind_int (insert, index, g_str_equal (value, "true"));
  else
    sqlite3_bind_text (insert, index, *value ? value : NULL, -1, SQLITE_STATIC);
}

static gboolean
insert_contacts (sqlite3 *database, const ContactTable *table)
{
  g_autofree char *insertion = spell_insertion (&table->columns);
  g_autoptr (sqlite3_stmt) insert = NULL, update = NULL;
  gboolean is_good = sqlite3_prepare_v2 (database, insertion, -1, &insert, NULL) == SQLITE_OK &&
                     sqlite3_prepare_v2 (database, last_change, -1, &update, NULL) == SQLITE_OK;

  for (guint i = 0; is_good && i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    bind_point (insert, &entry);
    for (guint k = 0; k < entry.field_count; k++)
      bind_field (insert, (int) k + 2, &entry.fields[k]);
    is_good = database_step (insert);
  }
  return is_good && database_step (update);
}

gboolean
contacts_write_geopackage (const ContactTable *table, OutputFile *file, GError **error)
{
  g_autofree char *schema = spell_schema (&table->columns);
  g_autoptr (sqlite3) database = database_new (file, schema, error);
  if (!database)
    return FALSE;

  return (insert_contacts (database, table) || output_error (output_file_name (file), error)) &&
         database_finish (database, file, error);
}
