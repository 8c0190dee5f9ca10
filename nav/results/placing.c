/* Places bare points on a map, and chooses one of its areas. */
#include "placing.h"

#include "notes.h"
#include "pose.h"

#define FINEST_RESOLUTION 0.001 /* m */

gboolean
placing_check_options (const char *crs, double resolution, GError **error)
{
  if (resolution > 0 && resolution < FINEST_RESOLUTION) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
                 "--resolution is below a millimetre. Give it in metres, such as 0.5.");
    return FALSE;
  }

  MapGrid *grid = map_grid_new (crs, resolution, error);
  if (!grid)
    return FALSE;
  map_grid_free (grid);
  return TRUE;
}

gboolean
placing_find_cell (MapGrid *map, gint64 time, GeoPoint point, Placement *placement)
{
  SubseaPing ping = { .header.time = time };

  pose_set_position (&ping.pose, point);
  if (!pose_has_position (&ping.pose) || !map_grid_place (map, &ping, placement))
    return FALSE;

  placement->cell = vec2_add (placement->cell, vec2 (0.5, 0.5));
  return TRUE;
}

gboolean
area_vote_add (AreaVote *vote, const Placement *placement)
{
  if (++vote->votes[placement->grid.area] <= vote->most)
    return FALSE;

  vote->most++;
  vote->chosen = *placement;
  return TRUE;
}
