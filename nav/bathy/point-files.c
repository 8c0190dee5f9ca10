/* Writes the corrected soundings as PLY and XYZ. */
#include "point-files.h"

#include "output-file.h"
#include "ply.h"
#include "text.h"

#include <string.h>

typedef struct {
  SubseaGrid grid;
  int decimals; /* that give a millimetre, be the CRS in metres or in degrees */
  FILE *ply, *xyz;
  GString *bytes;
} PointFiles;

static Vec2
to_map (const PointFiles *files, const CloudPoint *point)
{
  return vec2 (point->cell.x * files->grid.cell_width, -point->cell.y * files->grid.cell_height);
}

static void
add_points (const CloudPoint *points, guint count, guint piece, gpointer data)
{
  PointFiles *files = data;
  gsize longest_line = 3 * sizeof (ShortText);
  char *start = g_string_set_size (files->bytes, count * longest_line)->str, *end = start;

  for (guint i = 0; i < count; i++) {
    Vec2 place = to_map (files, &points[i]);
    double vertex[] = { place.x, place.y, -points[i].depth };
    end = (char *) memcpy (end, vertex, sizeof vertex) + sizeof vertex;
  }
  fwrite (start, 1, end - start, files->ply);

  end = start;
  for (guint i = 0; i < count; i++) {
    Vec2 place = to_map (files, &points[i]);
    end = g_stpcpy (end, text_number (place.x, files->decimals).text);
    *end++ = ' ';
    end = g_stpcpy (end, text_number (place.y, files->decimals).text);
    *end++ = ' ';
    end = g_stpcpy (end, text_number (points[i].depth, 3).text);
    *end++ = '\n';
  }
  fwrite (start, 1, end - start, files->xyz);
}

gboolean
point_files_write (const Cloud *cloud, const char *ply_path, const char *xyz_path, GError **error)
{
  g_autoptr (OutputFile) ply = output_file_new (ply_path, error);
  g_autoptr (OutputFile) xyz = ply ? output_file_new (xyz_path, error) : NULL;
  if (!xyz)
    return FALSE;

  g_autofree char *crs = g_strdup_printf ("EPSG:%u", cloud->grid.epsg);
  ply_put_header (output_file_stream (ply), crs, cloud->count, NULL);

  gboolean is_in_degrees = cloud->grid.cell_height < cloud->resolution / 1000;
  g_autoptr (GString) bytes = g_string_new (NULL);
  PointFiles files = { cloud->grid, is_in_degrees ? 8 : 3, output_file_stream (ply), output_file_stream (xyz),
                       bytes };

  cloud_play (cloud, TRUE, add_points, &files);
  return output_file_commit (ply, error) && output_file_commit (xyz, error);
}
