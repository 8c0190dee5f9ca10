/* Sightings are taken from the best to the worst. Each joins the nearest contact that it fits, or founds one, so a
 * poor view never decides where a contact is. */
#include "contact-merge.h"

#include "contact-list.h"
#include "covariance2.h"
#include "geodesy.h"
#include "order.h"
#include "scalar.h"

#define GATE 11.8        /* squared standard deviations that hold 99.7 % in the plane */
#define TRACK_SIGMA 0.3  /* metres between two passes on a good track; a wider gate would join neighbours */
#define SQUARE_SIZE 64.0 /* metres: the index's squares, which are wider than any gate that matters */
#define SAME_PASS (2 * SUBSEA_SECOND) /* two shadows that show together are two objects */
#define LARGE_SIZE 8.0                /* metres: more than two rocks that ran together in one view */
#define DOUBTFUL (SUBSEA_LANDMARK_EXTENDED | SUBSEA_LANDMARK_CUT)
#define DOUBTFUL_VOTE 0.5 /* on the class, beside that of a clear view */

typedef struct {
  SubseaLandmark *best;
  GPtrArray *sightings;
} Contact;

typedef struct {
  Stage stage;
  GPtrArray *sightings;
  gboolean has_objects, has_pings, was_searched;
  gint64 now;
} Merge;

static GeoPoint
place_of (const SubseaLandmark *landmark)
{
  return (GeoPoint){ landmark->latitude, landmark->longitude };
}

/* North and east, without the track's error. */
static Covariance2
view_covariance (const SubseaLandmark *sighting)
{
  return covariance2_rotate (covariance2_load (sighting->offset_covariance), sighting->heading);
}

static gboolean
is_large (const SubseaLandmark *sighting)
{
  return sighting->length > LARGE_SIZE;
}

/* Large objects come first, the largest of them first, so that they gather their parts. */
static double
merit (const SubseaLandmark *sighting)
{
  if (is_large (sighting))
    return sighting->length;
  return -(sighting->offset_covariance[0] + sighting->offset_covariance[2]) / square (sighting->confidence);
}

static int
best_first (gconstpointer a, gconstpointer b)
{
  double first = merit (*(SubseaLandmark *const *) a), second = merit (*(SubseaLandmark *const *) b);
  return COMPARE (second, first);
}

/* Below 1 if @sighting may be of the contact whose best sighting is @best. */
static double
misfit (const SubseaLandmark *best, const SubseaLandmark *sighting)
{
  Vec2 apart = geo_offset (place_of (best), place_of (sighting));
  Covariance2 track = covariance2_round (square (TRACK_SIGMA));

  if (is_large (best)) {
    double margin = 3 * TRACK_SIGMA + sighting->width / 2;
    Vec2 local = vec2_rotate (apart, -best->orientation);
    return square (local.x / (best->length / 2 + margin)) + square (local.y / (best->width / 2 + margin));
  }

  if (best->side == sighting->side && ABS (best->time - sighting->time) < SAME_PASS &&
      vec2_norm (apart) > best->width / 2 && sighting->classification != SUBSEA_CLASS_UNKNOWN)
    return INFINITY;
  Covariance2 both = covariance2_add (view_covariance (best), view_covariance (sighting));
  return covariance2_mahalanobis (covariance2_add (both, track), apart) / GATE;
}

static gint64
square_key (Vec2 place, int north, int east)
{
  return ((gint64) floor (place.x / SQUARE_SIZE) + north) * G_MAXINT32 + (gint64) floor (place.y / SQUARE_SIZE) +
         east;
}

static Contact *
find_contact (GHashTable *squares, Vec2 place, const SubseaLandmark *sighting)
{
  Contact *nearest = NULL;
  double least = 1;

  for (int neighbour = 0; neighbour < 9; neighbour++) {
    gint64 key = square_key (place, neighbour / 3 - 1, neighbour % 3 - 1);
    const GPtrArray *contacts = g_hash_table_lookup (squares, &key);
    for (guint i = 0; contacts && i < contacts->len; i++) {
      Contact *contact = contacts->pdata[i];
      double fit = misfit (contact->best, sighting);
      if (fit < least) {
        least = fit;
        nearest = contact;
      }
    }
  }
  return nearest;
}

static void
add_to_square (GHashTable *squares, Vec2 place, Contact *contact)
{
  gint64 key = square_key (place, 0, 0);
  if (!g_hash_table_contains (squares, &key))
    g_hash_table_insert (squares, g_memdup2 (&key, sizeof key), g_ptr_array_new ());
  g_ptr_array_add (g_hash_table_lookup (squares, &key), contact);
}

static void
contact_free (gpointer data)
{
  g_ptr_array_unref (((Contact *) data)->sightings);
  g_free (data);
}

static GPtrArray *
gather_contacts (GPtrArray *sightings)
{
  GPtrArray *contacts = g_ptr_array_new_with_free_func (contact_free);
  g_autoptr (GHashTable) squares =
      g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, (GDestroyNotify) g_ptr_array_unref);
  LocalPlane plane = local_plane_at (place_of (sightings->pdata[0]));

  g_ptr_array_sort (sightings, best_first);
  for (guint i = 0; i < sightings->len; i++) {
    SubseaLandmark *sighting = sightings->pdata[i];
    Vec2 place = local_plane_from_geo (&plane, place_of (sighting));
    Contact *contact = find_contact (squares, place, sighting);

    if (!contact) {
      contact = g_new (Contact, 1);
      *contact = (Contact){ sighting, g_ptr_array_new () };
      g_ptr_array_add (contacts, contact);
      add_to_square (squares, place, contact);
    }
    g_ptr_array_add (contact->sightings, sighting);
  }
  return contacts;
}

/* Each view's error is its own, so they average out. The track's error is shared, and does not. */
static void
fuse_place (const Contact *contact, SubseaLandmark *result)
{
  const SubseaLandmark *best = contact->best;
  Covariance2 information = { 0 };
  Vec2 sum = { 0 };

  for (guint i = 0; i < contact->sightings->len; i++) {
    const SubseaLandmark *sighting = contact->sightings->pdata[i];
    if (is_large (sighting) != is_large (best))
      continue;

    Covariance2 weight = covariance2_invert (view_covariance (sighting));
    information = covariance2_add (information, weight);
    sum = vec2_add (sum, covariance2_apply (weight, geo_offset (place_of (best), place_of (sighting))));
  }

  Covariance2 views = covariance2_invert (information);
  Covariance2 track =
      covariance2_add (covariance2_load (best->covariance), covariance2_scale (view_covariance (best), -1));
  GeoPoint place = geo_move (place_of (best), covariance2_apply (views, sum));
  result->latitude = place.latitude;
  result->longitude = place.longitude;
  covariance2_store (covariance2_add (views, track), result->covariance);
}

/* The class is put to the vote, and the views that agree give the height. */
static void
fuse_height (const Contact *contact, SubseaLandmark *result)
{
  struct {
    double votes, weights, sum, least_sigma;
  } tallies[2] = { { .least_sigma = INFINITY }, { .least_sigma = INFINITY } };

  for (guint i = 0; i < contact->sightings->len; i++) {
    const SubseaLandmark *sighting = contact->sightings->pdata[i];
    if (!(sighting->height_sigma > 0) || is_large (sighting) != is_large (contact->best))
      continue;

    gboolean sunken = sighting->classification == SUBSEA_CLASS_SUNKEN;
    double weight = square (sighting->height / sighting->height_sigma);
    tallies[sunken].votes += sighting->confidence * (sighting->flags & DOUBTFUL ? DOUBTFUL_VOTE : 1);
    tallies[sunken].weights += weight;
    tallies[sunken].sum += weight * sighting->height;
    tallies[sunken].least_sigma = fmin (tallies[sunken].least_sigma, sighting->height_sigma);
  }

  gboolean sunken = tallies[TRUE].votes > tallies[FALSE].votes;
  if (tallies[sunken].weights > 0) {
    result->classification = sunken ? SUBSEA_CLASS_SUNKEN : SUBSEA_CLASS_RAISED;
    result->height = tallies[sunken].sum / tallies[sunken].weights;
    result->height_sigma = tallies[sunken].least_sigma;
  }
}

static SubseaLandmark *
fuse (const Contact *contact)
{
  SubseaLandmark *result = g_memdup2 (contact->best, contact->best->header.size);
  result->flags &= ~SUBSEA_LANDMARK_SIGHTING;
  result->sightings = contact->sightings->len;
  fuse_place (contact, result);
  fuse_height (contact, result);

  double doubt = 1;
  for (guint i = 0; i < contact->sightings->len; i++)
    doubt *= 1 - ((SubseaLandmark *) contact->sightings->pdata[i])->confidence;
  result->confidence = 1 - doubt;
  return result;
}

static gint64
first_seen (const Contact *contact)
{
  gint64 time = G_MAXINT64;
  for (guint i = 0; i < contact->sightings->len; i++)
    time = MIN (time, ((SubseaLandmark *) contact->sightings->pdata[i])->time);
  return time;
}

static int
first_seen_first (gconstpointer a, gconstpointer b)
{
  gint64 first = first_seen (*(Contact *const *) a), second = first_seen (*(Contact *const *) b);
  return COMPARE (first, second);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Merge *merge = (Merge *) stage;
  const SubseaLandmark *landmark = record_as_landmark (record);
  const SubseaPing *ping = record_as_ping (record);
  merge->now = record->time;
  merge->has_pings |= ping != NULL;
  merge->was_searched |= landmark || (ping && ping->flags & SUBSEA_PING_SEARCHED);

  if (landmark && !(landmark->flags & SUBSEA_LANDMARK_SIGHTING))
    merge->has_objects = TRUE;
  else if (landmark && !merge->has_objects && isfinite (landmark->latitude) && isfinite (landmark->longitude))
    g_ptr_array_add (merge->sightings, g_memdup2 (record, record->size));
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Merge *merge = (Merge *) stage;
  if (merge->has_pings && !merge->was_searched)
    notes_fail (stage->notes, NAV_ERROR_SETTING,
                "Nothing has looked for objects. Put landmark-detect in the pipeline.");
  if (merge->has_objects || merge->sightings->len == 0)
    return;

  g_autoptr (GPtrArray) contacts = gather_contacts (merge->sightings);
  g_ptr_array_sort (contacts, first_seen_first);

  for (guint i = 0; i < contacts->len; i++) {
    g_autofree SubseaLandmark *result = fuse (contacts->pdata[i]);
    result->header.time = merge->now;
    result->id = i + 1;
    stage_emit (stage, &result->header);
  }
}

static void
clear (Stage *stage)
{
  g_ptr_array_unref (((Merge *) stage)->sightings);
}

Stage *
contact_merge_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Merge *merge = stage_new (&klass, sizeof (Merge), notes);
  merge->sightings = g_ptr_array_new_with_free_func (g_free);
  return &merge->stage;
}
