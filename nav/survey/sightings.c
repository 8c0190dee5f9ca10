/* Ties sightings to this run's objects by their places, and to known contacts by their anchors. */
#include "sightings.h"

#include "order.h"
#include "scalar.h"
#include "timed.h"
#include "utc.h"

#define LEAST_SPEED 0.3 /* m/s */
#define SLACK 1.0       /* m, beyond half its size, by which an object's middle may differ between two runs */
#define LONGEST_SHIFT (20 * SUBSEA_SECOND) /* of the middle of even a wreck */
#define ADDED_HANDICAP 1e3                 /* m */
#define LATITUDE_REACH (60 / 6.4e6)        /* radians: no sighting lies further from its object */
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
} Object;

static int
compare_latitudes (gconstpointer a, gconstpointer b)
{
  double first = ((const Object *) a)->landmark->latitude, second = ((const Object *) b)->landmark->latitude;
  return COMPARE (first, second);
}

static guint
search_latitude (const GArray *objects, double latitude)
{
  guint low = 0, high = objects->len;

  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index (objects, Object, middle).landmark->latitude < latitude)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* NULL if it is of none, or is the best look of one, which stands for it already. */
static const Object *
find_object (const GArray *objects, const SubseaLandmark *sighting, GeoPoint place)
{
  guint end = search_latitude (objects, place.latitude + LATITUDE_REACH);
  const Object *nearest = NULL;
  double least = MEMBER_MISFIT;

  for (guint i = search_latitude (objects, place.latitude - LATITUDE_REACH); i < end; i++) {
    const Object *object = &g_array_index (objects, Object, i);
    const SubseaLandmark *landmark = object->landmark;
    if (landmark->time == sighting->time && landmark->side == sighting->side && landmark->range == sighting->range)
      return NULL;

    double misfit = vec2_norm (geo_offset (place, (GeoPoint){ landmark->latitude, landmark->longitude })) /
                    (SLACK + landmark->length / 2);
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
  g_autoptr (GArray) by_latitude = g_array_new (FALSE, FALSE, sizeof (Object));

  for (guint i = 0; i < objects->len; i++) {
    Object object = { objects->pdata[i], i };
    g_array_append_val (by_latitude, object);
    add_sighting (sightings, object.landmark, i, track);
  }
  g_array_sort (by_latitude, compare_latitudes);

  for (guint i = 0; i < landmarks->len; i++) {
    const SubseaLandmark *landmark = &g_array_index (landmarks, SubseaLandmark, i);
    const Object *object = find_object (by_latitude, landmark, place_on_track (landmark, track));
    if (object)
      add_sighting (sightings, landmark, object->index, track);
  }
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
