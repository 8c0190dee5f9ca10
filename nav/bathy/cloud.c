/* A survey's soundings as points on a map's grid. */
#include "cloud.h"

#include "angle.h"
#include "soundings.h"
#include "text.h"

#define FINEST_RESOLUTION 0.01 /* m */
#define MOST_SAMPLES 4096      /* of pings, from which the spacing is found */
#define CELL_PER_SPACING 0.8   /* at least; the few cells that stay empty are bridged */
#define PING_SLACK 1.5         /* times the spacing that pings may lie apart, since their rows are even */
#define PIECE_TURN (45 * DEGREE)
#define PIECE_LENGTH 100 /* times the spacing: about as long as a swath is wide */
#define PIECE_PAUSE (60 * SUBSEA_SECOND)

/* An even sample of any number of values. */
typedef struct {
  double values[MOST_SAMPLES];
  guint count;
  guint64 seen, halvings;
} Sample;

static void
sample_add (Sample *sample, double value)
{
  if (!isfinite (value) || sample->seen++ % ((guint64) 1 << sample->halvings) != 0)
    return;

  sample->values[sample->count++] = value;
  if (sample->count == MOST_SAMPLES) {
    for (sample->count = 0; sample->count < MOST_SAMPLES / 2; sample->count++)
      sample->values[sample->count] = sample->values[2 * (gsize) sample->count];
    sample->halvings++;
  }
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
  g_autofree Sample *across = g_new0 (Sample, 1), *along = g_new0 (Sample, 1);
  GeoPoint last = { NAN, NAN };

  scratch_rewind (spool);
  for (const SubseaSoundings *soundings; (soundings = soundings_read (spool));) {
    sample_add (across, find_beam_spacing (soundings));
    if (soundings->header.sensor == 0) {
      sample_add (along, geo_distance (last, pose_position (&soundings->pose)));
      last = pose_position (&soundings->pose);
    }
  }
  return fmax (fmax (median_of_few (across->values, across->count),
                     median_of_few (along->values, along->count) / PING_SLACK),
               FINEST_RESOLUTION);
}

static gboolean
place (const Cloud *cloud, gint64 time, const SubseaPose *pose, Placement *placement)
{
  SubseaPing ping = { .header.time = time, .pose = *pose };
  if (!pose_has_position (pose) || !map_grid_place (cloud->map, &ping, placement))
    return FALSE;

  placement->cell = vec2_add (placement->cell, vec2 (0.5, 0.5));
  return TRUE;
}

Vec2
cloud_locate (const Cloud *cloud, GeoPoint point)
{
  SubseaPose pose = { point.latitude, point.longitude };
  Placement placement;

  map_grid_start_file (cloud->map);
  return place (cloud, 0, &pose, &placement) && placement.grid.area == cloud->grid.area ? placement.cell
                                                                                        : vec2 (NAN, NAN);
}

/* Of places that lie too far apart for one map, it takes the one with the most pings. */
static gboolean
choose_area (Cloud *cloud, Notes *notes)
{
  guint64 pings[MOST_AREAS] = { 0 }, all = 0, most = 0;
  Placement placement;

  scratch_rewind (cloud->spool);
  for (const SubseaSoundings *soundings; (soundings = soundings_read (cloud->spool)); all++) {
    SubseaPose pose = bathy_outcome_correct (cloud->outcome, soundings);
    if (place (cloud, soundings->header.time, &pose, &placement) && placement.grid.area < MOST_AREAS &&
        ++pings[placement.grid.area] > most) {
      most = pings[placement.grid.area];
      cloud->grid = placement.grid;
      cloud->north = atan2 (placement.north.x, -placement.north.y);
    }
  }

  if (most == 0)
    notes_fail (notes, NAV_ERROR_SETTING,
                "The map's CRS cannot hold the survey's positions. Give another with --crs.");
  else if (most < all)
    notes_warn (notes,
                "Left out %s of the %s pings, which lie too far from the rest for one map. If they are another "
                "survey, map it by itself.",
                text_count (all - most).text, text_count (all).text);
  return most > 0;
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
    if (!place (cloud, soundings->header.time, &pose, &placement) || placement.grid.area != cloud->grid.area)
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
  Vec2 least = vec2 (INFINITY, INFINITY), most = vec2 (-INFINITY, -INFINITY);
  if (count == 0)
    return;

  for (const CloudPoint *point = points; point < points + count; point++) {
    least = vec2 (MIN (least.x, point->cell.x), MIN (least.y, point->cell.y));
    most = vec2 (MAX (most.x, point->cell.x), MAX (most.y, point->cell.y));
    cloud->least_depth = MIN (cloud->least_depth, point->depth);
    cloud->greatest_depth = MAX (cloud->greatest_depth, point->depth);
  }

  CellBox box = { floor (least.x), floor (least.y), floor (most.x) - floor (least.x) + 1,
                  floor (most.y) - floor (least.y) + 1 };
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
