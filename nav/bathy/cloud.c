/* A survey's soundings as points on a map's grid. */
#include "cloud.h"

#include "angle.h"
#include "bounds.h"
#include "even-sample.h"
#include "order.h"
#include "placing.h"
#include "soundings.h"
#include "text.h"

#define FINEST_RESOLUTION 0.01 /* m */
#define MOST_SAMPLES 4096      /* of pings, from which the spacing is found */
#define CELL_PER_SPACING 0.8   /* at least; the few cells that stay empty are bridged */
#define PING_SLACK 1.5         /* times the spacing that pings may lie apart, since their rows are even */
#define PIECE_TURN (45 * DEGREE)
#define PIECE_LENGTH 100 /* times the spacing: about as long as a swath is wide */
#define PIECE_PAUSE (60 * SUBSEA_SECOND)

static void
add_spacing (EvenSample *spacings, double spacing)
{
  if (isfinite (spacing))
    even_sample_add (spacings, &spacing);
}

static double
find_median (EvenSample *spacings)
{
  g_array_sort (spacings->items, compare_doubles);
  return spacings->items->len > 0 ? g_array_index (spacings->items, double, spacings->items->len / 2) : NAN;
}

/* The mean step from beam to beam; NaN with fewer than two. */
static double
find_beam_spacing (const SubseaSoundings *soundings)
{
  double least = INFINITY, most = -INFINITY;
  guint valid = 0;

  for (guint i = 0; i < soundings->count; i++) {
    Vec3 point = soundings_get (soundings, i);
    if (sounding_is_valid (point)) {
      least = MIN (least, point.y);
      most = MAX (most, point.y);
      valid++;
    }
  }
  return valid > 1 ? (most - least) / (valid - 1) : NAN;
}

static double
find_spacing (Scratch *spool)
{
  g_auto (EvenSample) across = even_sample_make (sizeof (double), MOST_SAMPLES, NULL);
  g_auto (EvenSample) along = even_sample_make (sizeof (double), MOST_SAMPLES, NULL);
  GeoPoint last = { NAN, NAN };

  scratch_rewind (spool);
  for (const SubseaSoundings *soundings; (soundings = soundings_read (spool));) {
    add_spacing (&across, find_beam_spacing (soundings));
    if (soundings->header.sensor == 0) {
      add_spacing (&along, geo_distance (last, pose_position (&soundings->pose)));
      last = pose_position (&soundings->pose);
    }
  }
  return fmax (fmax (find_median (&across), find_median (&along) / PING_SLACK), FINEST_RESOLUTION);
}

/* FALSE if it is not in the cloud's own area. */
static gboolean
place (const Cloud *cloud, gint64 time, GeoPoint point, Placement *placement)
{
  return placing_find_cell (cloud->map, time, point, placement) && placement->grid.area == cloud->grid.area;
}

Vec2
cloud_locate (const Cloud *cloud, GeoPoint point)
{
  Placement placement;

  map_grid_start_file (cloud->map);
  return place (cloud, 0, point, &placement) ? placement.cell : vec2 (NAN, NAN);
}

static gboolean
choose_area (Cloud *cloud, Notes *notes)
{
  AreaVote vote = { 0 };
  guint64 all = 0;
  Placement placement;

  scratch_rewind (cloud->spool);
  for (const SubseaSoundings *soundings; (soundings = soundings_read (cloud->spool)); all++) {
    SubseaPose pose = bathy_outcome_correct (cloud->outcome, soundings);
    if (placing_find_cell (cloud->map, soundings->header.time, pose_position (&pose), &placement))
      area_vote_add (&vote, &placement);
  }
  cloud->grid = vote.chosen.grid;
  cloud->north = placement_north (&vote.chosen);

  if (vote.most == 0)
    notes_fail (notes, NAV_ERROR_SETTING,
                "The map's CRS cannot hold the survey's positions. Give another with --crs.");
  else if (vote.most < all)
    notes_warn (notes,
                "Left out %s of the %s pings, which lie too far from the rest for one map. If they are another "
                "survey, map it by itself.",
                text_count (all - vote.most).text, text_count (all).text);
  return vote.most > 0;
}

typedef struct {
  guint number;
  SubseaPose start;
  gint64 last_time;
} Piece;

static void
follow_piece (Piece *piece, const SubseaSoundings *soundings, double length)
{
  const SubseaPose *pose = &soundings->pose;

  if (piece->number == 0 || ABS (soundings->header.time - piece->last_time) > PIECE_PAUSE ||
      fabs (angle_wrap (pose->heading - piece->start.heading)) > PIECE_TURN ||
      vec2_norm (geo_offset (pose_position (&piece->start), pose_position (pose))) > length)
    *piece = (Piece){ piece->number + 1, *pose };
  piece->last_time = soundings->header.time;
}

static guint
place_beams (const SubseaSoundings *soundings, const Fan *fan, const Placement *placement, CloudPoint *points)
{
  guint count = 0;

  for (guint i = 0; i < soundings->count; i++) {
    Vec3 point = fan_place (fan, soundings_get (soundings, i));
    if (sounding_is_valid (point))
      points[count++] =
          (CloudPoint){ vec2_add (placement->cell, placement_step (placement, vec2 (point.x, point.y))), point.z };
  }
  return count;
}

void
cloud_play (const Cloud *cloud, gboolean is_corrected, CloudFunc func, gpointer data)
{
  g_autoptr (GArray) room = g_array_new (FALSE, FALSE, sizeof (CloudPoint));
  Piece piece = { 0 };
  Placement placement;

  map_grid_start_file (cloud->map);
  scratch_rewind (cloud->spool);
  for (const SubseaSoundings *soundings; (soundings = soundings_read (cloud->spool));) {
    SubseaPose pose = is_corrected ? bathy_outcome_correct (cloud->outcome, soundings) : soundings->pose;
    if (!place (cloud, soundings->header.time, pose_position (&pose), &placement))
      continue;

    Fan fan = fan_new (soundings, &pose,
                       is_corrected ? bathy_outcome_turn_head (cloud->outcome, soundings) : QUAT_IDENTITY);
    CloudPoint *points = (CloudPoint *) (gpointer) g_array_set_size (room, soundings->count)->data;
    follow_piece (&piece, soundings, PIECE_LENGTH * cloud->spacing);
    func (points, place_beams (soundings, &fan, &placement, points), piece.number, data);
  }
}

static void
measure (const CloudPoint *points, guint count, guint piece, gpointer data)
{
  Cloud *cloud = data;
  Bounds bounds = BOUNDS_EMPTY;
  if (count == 0)
    return;

  for (const CloudPoint *point = points; point < points + count; point++) {
    bounds = bounds_add (bounds, point->cell);
    cloud->least_depth = MIN (cloud->least_depth, point->depth);
    cloud->greatest_depth = MAX (cloud->greatest_depth, point->depth);
  }

  Vec2 first = vec2 (floor (bounds.low.x), floor (bounds.low.y));
  CellBox box = { first.x, first.y, floor (bounds.high.x) - first.x + 1, floor (bounds.high.y) - first.y + 1 };
  cloud->box = cell_box_union (cloud->box, box);
  cloud->count += count;
}

Cloud *
cloud_new (Scratch *spool, const BathyOutcome *outcome, const char *crs, double resolution, Notes *notes)
{
  g_autoptr (Cloud) cloud = g_new0 (Cloud, 1);
  GError *error = NULL;

  *cloud = (Cloud){ spool, outcome, .spacing = find_spacing (spool), .least_depth = INFINITY,
                    .greatest_depth = -INFINITY };
  cloud->resolution = resolution > 0 ? resolution : round_step_up (CELL_PER_SPACING * cloud->spacing);
  cloud->map = map_grid_new (crs, cloud->resolution, &error);
  if (error)
    notes_take_error (notes, error);
  if (notes_error (notes) || !choose_area (cloud, notes))
    return NULL;

  cloud_play (cloud, TRUE, measure, cloud);
  if (cloud->count == 0)
    notes_fail (
        notes, NAV_ERROR_INPUT,
        "No beam has a valid sounding, so there is nothing to map. Check that the sonar had found the seabed.");
  return notes_error (notes) ? NULL : g_steal_pointer (&cloud);
}

void
cloud_free (Cloud *cloud)
{
  g_clear_pointer (&cloud->map, map_grid_free);
  g_free (cloud);
}
