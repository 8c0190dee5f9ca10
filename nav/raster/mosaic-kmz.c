/* Writes a mosaic as KMZ, for Google Earth. It is a super-overlay: each tile has a document that links to those of
 * its parts, which load as the eye comes near them. */
#include "markup.h"
#include "tile-tree.h"

#include <minizip/zip.h>

#define LEAST_PIXELS 128 /* on the screen, from which a tile is shown */

typedef struct {
  zipFile archive;
  Tiling tiling;
} Kmz;

/* The stream is the OutputFile's, so the archive neither opens nor closes it. */
static voidpf
lend_stream (voidpf stream, const void *name, int mode)
{
  return stream;
}

static int
keep_stream (voidpf opaque, voidpf stream)
{
  return 0;
}

static zipFile
open_archive (FILE *stream)
{
  zlib_filefunc64_def functions;
  fill_fopen64_filefunc (&functions);
  functions.zopen64_file = lend_stream;
  functions.zclose_file = keep_stream;
  functions.opaque = stream;
  return zipOpen2_64 ("", APPEND_STATUS_CREATE, NULL, &functions);
}

/* A fixed date makes the same map the same file. */
static gboolean
add_member (zipFile archive, const char *name, gconstpointer bytes, gsize size, gboolean deflates)
{
  zip_fileinfo facts = { .tmz_date = { .tm_mday = 1, .tm_year = 1980 } };

  return zipOpenNewFileInZip64 (archive, name, &facts, NULL, 0, NULL, 0, NULL, deflates ? Z_DEFLATED : 0,
                                deflates ? Z_DEFAULT_COMPRESSION : 0, FALSE) == ZIP_OK &&
         zipWriteInFileInZip (archive, bytes, size) == ZIP_OK && zipCloseFileInZip (archive) == ZIP_OK;
}

static gboolean
add_document (zipFile archive, const char *name, GString *kml)
{
  g_string_append (kml, "</Document></kml>\n");
  return add_member (archive, name, kml->str, kml->len, TRUE);
}

static char *
name_tile (const char *folder, Tile tile, const char *extension)
{
  return g_strdup_printf ("%s%d-%" G_GINT64_FORMAT "-%" G_GINT64_FORMAT ".%s", folder, tile.zoom, tile.column,
                          tile.row, extension);
}

static void
append_box (GString *kml, const char *tag, GeoBox box)
{
  const char *names[] = { "north", "south", "east", "west" };
  double edges[] = { box.north, box.south, box.east, box.west };
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf (kml, "<%s>", tag);
  for (gsize i = 0; i < G_N_ELEMENTS (edges); i++)
    g_string_append_printf (kml, "<%s>%s</%s>", names[i], g_ascii_formatd (text, sizeof text, "%.12f", edges[i]),
                            names[i]);
  g_string_append_printf (kml, "</%s>", tag);
}

static void
append_region (GString *kml, const Tiling *tiling, Tile tile)
{
  g_string_append (kml, "<Region>");
  append_box (kml, "LatLonAltBox", tiling_find_box (tiling, tile));
  g_string_append_printf (kml,
                          "<Lod><minLodPixels>%d</minLodPixels><maxLodPixels>-1</maxLodPixels></Lod></Region>\n",
                          tile.zoom == 0 ? 0 : LEAST_PIXELS);
}

static void
append_link (GString *kml, const Tiling *tiling, const char *folder, Tile tile)
{
  g_autofree char *name = name_tile (folder, tile, "kml");

  g_string_append (kml, "<NetworkLink>");
  append_region (kml, tiling, tile);
  g_string_append_printf (
      kml, "<Link><href>%s</href><viewRefreshMode>onRegion</viewRefreshMode></Link></NetworkLink>\n", name);
}

static gboolean
add_tile (Tile tile, guint parts, GBytes *png, gpointer data)
{
  const Kmz *self = data;
  g_autofree char *picture = name_tile ("", tile, "png");
  g_autoptr (GString) kml = g_string_new (KML_HEAD "<Document>\n");

  append_region (kml, &self->tiling, tile);
  g_string_append_printf (kml, "<GroundOverlay><drawOrder>%d</drawOrder><Icon><href>%s</href></Icon>", tile.zoom,
                          picture);
  append_box (kml, "LatLonBox", tiling_find_box (&self->tiling, tile));
  g_string_append (kml, "</GroundOverlay>\n");
  for (int part = 0; part < 4; part++)
    if (parts >> part & 1)
      append_link (kml, &self->tiling, "", tile_part (tile, part));

  g_autofree char *picture_path = name_tile ("tiles/", tile, "png"), *path = name_tile ("tiles/", tile, "kml");
  return add_member (self->archive, picture_path, g_bytes_get_data (png, NULL), g_bytes_get_size (png), FALSE) &&
         add_document (self->archive, path, kml);
}

/* Google Earth opens the first document in the archive. Its list of places shows one item, not every tile. */
static gboolean
add_root (const Kmz *self, const char *title)
{
  g_autofree char *name = g_markup_printf_escaped ("<name>%s</name>\n", title);
  g_autoptr (GString) kml = g_string_append (g_string_new (KML_HEAD "<Document>\n"), name);

  g_string_append (kml, "<styleUrl>#closed</styleUrl><Style id=\"closed\"><ListStyle>"
                        "<listItemType>checkHideChildren</listItemType></ListStyle></Style>\n");
  append_link (kml, &self->tiling, "tiles/", (Tile){ 0 });
  return add_document (self->archive, "doc.kml", kml);
}

gboolean
mosaic_write_kmz (const Mosaic *mosaic, OutputFile *output, GError **error)
{
  Kmz self;
  if (!tiling_init_local (&self.tiling, mosaic, output_file_name (output), error))
    return FALSE;

  g_autofree char *title = output_file_make_title (output);
  self.archive = open_archive (output_file_stream (output));
  gboolean is_written =
      self.archive && add_root (&self, title) && tile_tree_make (mosaic, &self.tiling, 0, add_tile, &self);

  is_written &= zipClose (self.archive, NULL) == ZIP_OK;
  return is_written || output_error (output_file_name (output), error);
}
