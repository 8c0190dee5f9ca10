/* Ties sightings to this run's objects by their places, and to known contacts by their anchors. */
#include "sightings.h"

#include "bounds.h"
#include "order.h"
#include "scalar.h"
#include "timed.h"
#include "utc.h"

#define LEAST_SPEED 0.3 /* m/s */
#define SLACK 1.0       /* m, beyond half its size, by which an object's middle may differ between two runs */
#define LONGEST_SHIFT (20 * SUBSEA_SECOND) /* of the middle of even a wreck */
#define ADDED_HANDICAP 1e3                 /* m */
#define REACH 60.0                         /* m: no sighting lies further from its object */
#define MEMBER_MISFIT 3                    /* two passes on a poor track agree worse than two runs do */

/* Where in the sonar's pings its best look is. */
static Anchor
landmark_anchor (const SubseaLandmark *landmark)
{
  return (Anchor){ round_to_milliseconds (landmark->time) * MILLISECOND, landmark->side,
                   round (hypot (landmark->range, known_or (landmark->altitude, 0)) * 1e3) / 1e3 };
}

double
track_speed_at (const Track *track, gint64 time)
{
  SubseaPose before, after;
  if (!track_find_pose (track, time - SUBSEA_SECOND / 2, &before) ||
      !track_find_pose (track, time + SUBSEA_SECOND / 2, &after))
    return 1;
  return fmax (geo_distance (pose_position (&before), pose_position (&after)), LEAST_SPEED);
}

static GeoPoint
place_on_track (const SubseaLandmark *sighting, const Track *track)
{
  SubseaPose pose;
  if (!track_find_pose (track, sighting->time, &pose))
    return (GeoPoint){ sighting->latitude, sighting->longitude };

  Vec2 offset = vec2 (sighting->offset[0], sighting->offset[1]);
  return geo_move (pose_position (&pose), vec2_rotate (offset, known_or (pose.heading, sighting->heading)));
}

typedef struct {
  const SubseaLandmark *landmark;
  guint index;
  double along;
} Object;

/* Objects in their order along the survey's longer side, so that few are level with any place, also on a route. */
typedef struct {
  GeoPoint origin;
  Vec2 axis;
  GArray *objects;
} Row;

static GeoPoint
place_of (const SubseaLandmark *landmark)
{
  return (GeoPoint){ landmark->latitude, landmark->longitude };
}

static double
distance_along (const Row *row, GeoPoint place)
{
  return vec2_dot (geo_offset (row->origin, place), row->axis);
}

static int
compare_objects (gconstpointer a, gconstpointer b)
{
  return COMPARE (((const Object *) a)->along, ((const Object *) b)->along);
}

static Row
row_of (const GPtrArray *objects)
{
  Row row = { .objects = g_array_new (FALSE, FALSE, sizeof (Object)) };
  Bounds bounds = BOUNDS_EMPTY;

  row.origin = objects->len > 0 ? place_of (objects->pdata[0]) : row.origin;
  for (guint i = 0; i < objects->len; i++)
    bounds = bounds_add (bounds, geo_offset (row.origin, place_of (objects->pdata[i])));
  row.axis = bounds.high.x - bounds.low.x > bounds.high.y - bounds.low.y ? vec2 (1, 0) : vec2 (0, 1);

  for (guint i = 0; i < objects->len; i++) {
    Object object = { objects->pdata[i], i, distance_along (&row, place_of (objects->pdata[i])) };
    g_array_append_val (row.objects, object);
  }
  g_array_sort (row.objects, compare_objects);
  return row;
}

static guint
count_before (const Row *row, double along)
{
  guint low = 0, high = row->objects->len;

  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index (row->objects, Object, middle).along < along)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* NULL if it is of none, or is the best look of one, which stands for it already. */
static const Object *
find_object (const Row *row, const SubseaLandmark *sighting, GeoPoint place)
{
  double along = distance_along (row, place);
  guint end = count_before (row, along + REACH);
  const Object *nearest = NULL;
  double least = MEMBER_MISFIT;

  for (guint i = count_before (row, along - REACH); i < end; i++) {
    const Object *object = &g_array_index (row->objects, Object, i);
    const SubseaLandmark *landmark = object->landmark;
    if (landmark->time == sighting->time && landmark->side == sighting->side && landmark->range == sighting->range)
      return NULL;

    double misfit = vec2_norm (geo_offset (place, place_of (landmark))) / (SLACK + landmark->length / 2);
    if (misfit < least) {
      least = misfit;
      nearest = object;
    }
  }
  return nearest;
}

static void
add_sighting (GArray *sightings, const SubseaLandmark *landmark, guint contact, const Track *track)
{
  Sighting sighting = { landmark_anchor (landmark), known_or (landmark->length, 0),
                        track_speed_at (track, landmark->time), contact };
  g_array_append_val (sightings, sighting);
}

GArray *
sightings_new (const GArray *landmarks, const GPtrArray *objects, const Track *track)
{
  GArray *sightings = g_array_new (FALSE, FALSE, sizeof (Sighting));
  Row row = row_of (objects);

  for (guint i = 0; i < objects->len; i++)
    add_sighting (sightings, objects->pdata[i], i, track);

  for (guint i = 0; i < landmarks->len; i++) {
    const SubseaLandmark *landmark = &g_array_index (landmarks, SubseaLandmark, i);
    const Object *object = find_object (&row, landmark, place_on_track (landmark, track));
    if (object)
      add_sighting (sightings, landmark, object->index, track);
  }
  g_array_unref (row.objects);
  g_array_sort (sightings, timed_compare);
  return sightings;
}

static void
claim_nearest (GArray *sightings, KnownContact *known, Anchor anchor)
{
  guint end = timed_count_before (sightings, anchor.time + LONGEST_SHIFT);
  Sighting *nearest = NULL;
  double least = INFINITY;

  for (guint i = timed_count_before (sightings, anchor.time - LONGEST_SHIFT); i < end; i++) {
    Sighting *sighting = &g_array_index (sightings, Sighting, i);
    double apart = hypot (utc_to_seconds (anchor.time - sighting->anchor.time) * sighting->speed,
                          anchor.range - sighting->anchor.range);
    if (sighting->anchor.side == anchor.side && apart < SLACK + sighting->size / 2 && apart < least) {
      least = apart;
      nearest = sighting;
    }
  }

  /* What was detected before goes ahead of what was added beside it. */
  least += known->is_added ? ADDED_HANDICAP : 0;
  if (nearest && least < nearest->misfit) {
    nearest->owner = known;
    nearest->owners_anchor = anchor;
    nearest->misfit = least;
  }
}

guint
sightings_claim (GArray *sightings, const Edits *edits)
{
  guint claimed = 0;

  for (guint i = 0; i < sightings->len; i++) {
    g_array_index (sightings, Sighting, i).owner = NULL;
    g_array_index (sightings, Sighting, i).misfit = INFINITY;
  }
  for (guint i = 0; i < edits->contacts->len; i++) {
    KnownContact *known = edits->contacts->pdata[i];
    for (guint k = 0; k < known->anchors->len; k++)
      claim_nearest (sightings, known, g_array_index (known->anchors, Anchor, k));
  }
  for (guint i = 0; i < sightings->len; i++)
    claimed += g_array_index (sightings, Sighting, i).owner != NULL;
  return claimed;
}
