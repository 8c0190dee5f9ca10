/* Writes a mosaic as MBTiles 1.3, for plotters and phones. */
#include "database.h"
#include "text.h"
#include "tile-tree.h"

#define COARSEST_ZOOM 8 /* a tile of about 100 km: a chart at that scale shows where the survey is */

static const char schema[] =
    "PRAGMA application_id = 0x4d504258;"
    "CREATE TABLE metadata (name TEXT, value TEXT);"
    "CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data BLOB);"
    "CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);";

/* Its rows count from the south. */
static gboolean
add_tile (Tile tile, guint parts, GBytes *png, gpointer insert)
{
  gint64 count = G_GINT64_CONSTANT (1) << tile.zoom;

  sqlite3_bind_int (insert, 1, tile.zoom);
  sqlite3_bind_int64 (insert, 2, tile.column % count);
  sqlite3_bind_int64 (insert, 3, count - 1 - tile.row);
  sqlite3_bind_blob (insert, 4, g_bytes_get_data (png, NULL), g_bytes_get_size (png), SQLITE_STATIC);
  return database_step (insert);
}

static gboolean
add_metadata (sqlite3 *database, const char *title, const Tiling *tiling, int coarsest_zoom)
{
  /* Bounds cannot cross the antimeridian, so they then go round the world. */
  GeoBox box = tiling->box;
  gboolean crosses = box.east > 180;
  g_autofree char *bounds =
      g_strjoin (",", text_number (crosses ? -180 : box.west, 8).text, text_number (box.south, 8).text,
                 text_number (crosses ? 180 : box.east, 8).text, text_number (box.north, 8).text, NULL);
  g_autofree char *centre = g_strjoin (",", text_number (MIN ((box.west + box.east) / 2, 180), 8).text,
                                       text_number ((box.south + box.north) / 2, 8).text,
                                       text_number (tiling->overview_zoom, 0).text, NULL);
  ShortText least = text_number (coarsest_zoom, 0), most = text_number (tiling->finest_zoom, 0);
  const char *rows[][2] = {
    { "name", title },    { "format", "png" },  { "type", "overlay" },     { "description", "Side-scan mosaic" },
    { "bounds", bounds }, { "center", centre }, { "minzoom", least.text }, { "maxzoom", most.text },
  };

  g_autoptr (sqlite3_stmt) insert = NULL;
  sqlite3_prepare_v2 (database, "INSERT INTO metadata VALUES (?, ?)", -1, &insert, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++) {
    sqlite3_bind_text (insert, 1, rows[i][0], -1, SQLITE_STATIC);
    sqlite3_bind_text (insert, 2, rows[i][1], -1, SQLITE_STATIC);
    if (!database_step (insert))
      return FALSE;
  }
  return TRUE;
}

gboolean
mosaic_write_mbtiles (const Mosaic *mosaic, OutputFile *output, GError **error)
{
  Tiling tiling;
  if (!tiling_init_mercator (&tiling, mosaic, output_file_name (output), error))
    return FALSE;

  g_autoptr (sqlite3) database = database_new (output, schema, error);
  if (!database)
    return FALSE;

  int coarsest_zoom = MIN (COARSEST_ZOOM, tiling.overview_zoom);
  g_autofree char *title = output_file_make_title (output);
  g_autoptr (sqlite3_stmt) insert = NULL;
  sqlite3_prepare_v2 (database, "INSERT OR REPLACE INTO tiles VALUES (?, ?, ?, ?)", -1, &insert, NULL);

  if (!add_metadata (database, title, &tiling, coarsest_zoom) ||
      !tile_tree_make (mosaic, &tiling, coarsest_zoom, add_tile, insert))
    return output_error (output_file_name (output), error);
  return database_finish (database, output, error);
}
