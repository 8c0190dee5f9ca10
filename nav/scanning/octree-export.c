/* An octree as a point cloud and as a picture from above. */
#include "octree-export.h"

#include "angle.h"
#include "float-raster.h"
#include "notes.h"
#include "ply.h"
#include "projection.h"
#include "text.h"

#define BASELINE 100.0 /* m, over which the grid's turn and scale are measured */

typedef struct {
  const Octree *tree;
  FILE *stream;
  double points;
} Cloud;

static void
count_points (const Cube *cube, gpointer data)
{
  ((Cloud *) data)->points += pow (cube->width, 3);
}

static void
write_points (const Cube *cube, gpointer data)
{
  const Cloud *cloud = data;
  gint32 width = cube->width;
  float certainty = odds_probability (cube->odds);

  for (gint32 i = 0; i < width * width * width; i++) {
    Cell cell = { cube->lowest.x + i % width, cube->lowest.y + i / width % width,
                  cube->lowest.z + i / width / width };
    double place[3];
    vec3_store (octree_cell_centre (cloud->tree, cell), place);
    fwrite (place, sizeof place, 1, cloud->stream);
    fwrite (&certainty, sizeof certainty, 1, cloud->stream);
  }
}

gboolean
octree_write_cloud (const Octree *tree, OutputFile *output, GError **error)
{
  Cloud cloud = { tree, output_file_stream (output) };
  GeoPoint origin = octree_origin (tree);

  octree_foreach_occupied (tree, count_points, &cloud);
  if (cloud.points > CLOUD_MOST_POINTS) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
                 "%s: the map has more occupied cells than the limit of %s. Choose a coarser --resolution.",
                 output_file_name (output), text_count (CLOUD_MOST_POINTS).text);
    return FALSE;
  }

  g_autoptr (GString) comments = g_string_new ("Metres east, north and up from the origin at the surface");
  g_string_append_printf (comments, "\ncell %s", text_number (octree_resolution (tree), 4).text);
  if (isfinite (origin.latitude))
    g_string_append_printf (comments, "\norigin-deg %s %s", text_number (degrees (origin.latitude), 9).text,
                            text_number (degrees (origin.longitude), 9).text);

  ply_put_header (cloud.stream, comments->str, (guint64) cloud.points, "certainty");
  octree_foreach_occupied (tree, write_points, &cloud);
  return TRUE;
}

/* A plan laid on a projection's grid, which is turned against it and has a slightly other scale. */
typedef struct {
  const OctreePlan *plan;
  MapPoint corner; /* the plan's top left */
  MapPoint east;   /* one cell along its top edge */
} Overlay;

static gboolean
lay_out (Overlay *overlay, GeoPoint origin, Projection *projection)
{
  const OctreePlan *plan = overlay->plan;
  LocalPlane plane = local_plane_at (origin);
  MapPoint along;

  if (!projection_forward (projection, local_plane_to_geo (&plane, vec2 (plan->north, plan->west)),
                           &overlay->corner) ||
      !projection_forward (projection, local_plane_to_geo (&plane, vec2 (plan->north, plan->west + BASELINE)),
                           &along))
    return FALSE;

  overlay->east = (MapPoint){ (along.x - overlay->corner.x) * plan->resolution / BASELINE,
                              (along.y - overlay->corner.y) * plan->resolution / BASELINE };
  return TRUE;
}

static CellBox
find_box (const Overlay *overlay)
{
  const OctreePlan *plan = overlay->plan;
  double left = INFINITY, right = -INFINITY, top = INFINITY, bottom = -INFINITY;

  for (int i = 0; i < 4; i++) {
    double column = i & 1 ? plan->width : 0, row = i & 2 ? plan->height : 0;
    double x = (overlay->corner.x + column * overlay->east.x + row * overlay->east.y) / plan->resolution;
    double y = -(overlay->corner.y + column * overlay->east.y - row * overlay->east.x) / plan->resolution;
    left = fmin (left, floor (x));
    right = fmax (right, floor (x) + 1);
    top = fmin (top, floor (y));
    bottom = fmax (bottom, floor (y) + 1);
  }
  return (CellBox){ left, top, right - left, bottom - top };
}

static gboolean
read_box (CellBox box, float *values, gpointer data, GError **error)
{
  const Overlay *overlay = data;
  const OctreePlan *plan = overlay->plan;
  MapPoint east = overlay->east;
  double area = east.x * east.x + east.y * east.y;

  for (gint64 i = 0; i < (gint64) box.width * box.height; i++) {
    gint64 down = i / box.width;
    double x = (box.column + i % box.width + 0.5) * plan->resolution - overlay->corner.x;
    double y = -(box.row + down + 0.5) * plan->resolution - overlay->corner.y;
    double column = (x * east.x + y * east.y) / area, row = (x * east.y - y * east.x) / area;

    if (column >= 0 && column < plan->width && row >= 0 && row < plan->height)
      values[i] = odds_probability (plan->odds[(gsize) row * plan->width + (gsize) column]);
  }
  return TRUE;
}

gboolean
octree_plan_write (const OctreePlan *plan, GeoPoint origin, OutputFile *output, GError **error)
{
  g_autoptr (Projection) projection =
      isfinite (origin.latitude) ? projection_new_epsg (projection_default_epsg (origin), NULL) : NULL;
  Overlay overlay = { plan };

  if (!projection || !lay_out (&overlay, origin, projection)) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT,
                 "%s: the map has no place on the Earth. Give a track, or the latitude and longitude under [start] "
                 "in the vehicle file.",
                 output_file_name (output));
    return FALSE;
  }

  FloatRaster raster = {
    .grid = { plan->resolution, plan->resolution, projection_epsg (projection) },
    .box = find_box (&overlay),
    .band_names = { "occupancy" },
    .read = read_box,
    .data = &overlay,
  };
  return float_raster_write (&raster, output, error);
}
