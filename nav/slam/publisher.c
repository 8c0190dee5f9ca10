/* Makes objects and closures. */
#include "publisher.h"

#include "contact-list.h"
#include "contact-merge.h"

#define NOTABLE_MOVE 0.25 /* m: an object that has moved less is not sent again before the end */

/* What was last said of an object. */
typedef struct {
  GeoPoint place;
  guint sightings; /* 0 if nothing, or that it is retracted */
  guint revision;  /* the last that had it */
} Told;

struct _Publisher {
  TrackPublisher *track;
  Chart *chart;

  GArray *objects;  /* of Told, by id */
  GArray *closures; /* of SubseaClosure, by id less 1 */
  GHashTable *ids;  /* of closures, by Match */
  guint revision;
  gboolean final;
};

Publisher *
publisher_new (TrackPublisher *track)
{
  Publisher *publisher = g_new0 (Publisher, 1);
  publisher->track = track;
  publisher->objects = g_array_new (FALSE, TRUE, sizeof (Told));
  publisher->closures = g_array_new (FALSE, FALSE, sizeof (SubseaClosure));
  publisher->ids = g_hash_table_new (NULL, NULL);
  return publisher;
}

void
publisher_free (Publisher *publisher)
{
  g_array_unref (publisher->objects);
  g_array_unref (publisher->closures);
  g_hash_table_unref (publisher->ids);
  g_free (publisher);
}

/* A later stage may change what it is given. */
static void
emit_closure (Publisher *publisher, SubseaClosure closure)
{
  track_publisher_emit (publisher->track, &closure.header);
}

void
publisher_set_chart (Publisher *publisher, Chart *chart)
{
  if (chart == publisher->chart)
    return;

  publisher->chart = chart;
  track_publisher_set_model (publisher->track, chart ? chart->model : NULL);
  g_hash_table_remove_all (publisher->ids);
  for (guint i = 0; i < publisher->closures->len; i++) {
    SubseaClosure *closure = &g_array_index (publisher->closures, SubseaClosure, i);
    if (!(closure->flags & SUBSEA_CLOSURE_RETRACTED)) {
      closure->flags |= SUBSEA_CLOSURE_RETRACTED;
      emit_closure (publisher, *closure);
    }
  }
  publish_matches (publisher, 0);
}

/* The merge may have joined the match's sightings to a better one, whose id the object then has. */
static guint
object_of (const Publisher *publisher, const Match *match, GeoPoint place)
{
  guint id = match->subject ? spot_first_sighting (match->subject)->number : 0;
  const Told *told = (const Told *) (gconstpointer) publisher->objects->data;
  if (id == 0 || id >= publisher->objects->len || told[id].sightings > 0)
    return id;

  double least = INFINITY;
  for (guint other = 1; other < publisher->objects->len; other++)
    if (told[other].sightings > 0 && geo_distance (told[other].place, place) < least) {
      least = geo_distance (told[other].place, place);
      id = other;
    }
  return id;
}

static void
publish_match (Publisher *publisher, const Match *match)
{
  guint id = GPOINTER_TO_UINT (g_hash_table_lookup (publisher->ids, match));
  if (id > 0 && match->retracted) {
    SubseaClosure *closure = &g_array_index (publisher->closures, SubseaClosure, id - 1);
    closure->flags |= SUBSEA_CLOSURE_RETRACTED;
    g_hash_table_remove (publisher->ids, match);
    emit_closure (publisher, *closure);
  }
  if (match->retracted || (id > 0 && !publisher->final))
    return;

  if (id == 0) {
    id = g_array_set_size (publisher->closures, publisher->closures->len + 1)->len;
    g_hash_table_insert (publisher->ids, (gpointer) match, GUINT_TO_POINTER (id));
  }
  GeoPoint place = local_plane_to_geo (&publisher->track->trail->plane,
                                       model_place (publisher->chart->model, match->variables[0]));
  SubseaClosure *closure = &g_array_index (publisher->closures, SubseaClosure, id - 1);
  *closure = (SubseaClosure){
    .header = RECORD_HEADER (SubseaClosure, SUBSEA_KIND_CLOSURE, 0),
    .id = id,
    .evidence = match->evidence,
    .landmark = object_of (publisher, match, place),
    .times = { match->views[0].time, match->views[1].time },
    .latitude = place.latitude,
    .longitude = place.longitude,
    .original_gap = match_length (match, match->original_gap),
    .gap = match_length (match, chart_gap (publisher->chart, match)),
    .probability = match->probability,
  };
  emit_closure (publisher, *closure);
}

void
publish_matches (Publisher *publisher, guint first)
{
  for (guint i = first; publisher->chart && i < publisher->chart->matches->len; i++)
    publish_match (publisher, publisher->chart->matches->pdata[i]);
}

/* A copy of the sighting's record, on the track as it now is. Its reserved field holds its object's id. */
static SubseaLandmark *
place_sighting (Publisher *publisher, const Sighting *sighting)
{
  SubseaLandmark *record = g_memdup2 (sighting->record, sighting->record->header.size);
  record->reserved = sighting->number;
  if (!publisher->chart)
    return record;

  Model *model = publisher->chart->model;
  const Spot *spot = chart_find_spot (publisher->chart, sighting);
  GeoPoint place = local_plane_to_geo (&publisher->track->trail->plane, model_place (model, spot->variable));
  double north = local_plane_north_at (&publisher->track->trail->plane, place);
  double turn = angle_wrap (model_pose (model, record->time).angle - sighting->original.angle);
  Covariance2 covariance = covariance2_add (model_place_covariance (model, spot->variable), spot->noise);

  record->reserved = spot_first_sighting (spot)->number;
  record->latitude = place.latitude;
  record->longitude = place.longitude;
  record->heading = angle_wrap (record->heading + turn);
  record->orientation = fmod (record->orientation + turn + 2 * G_PI, G_PI);
  covariance2_store (covariance2_rotate (covariance, -north), record->covariance);
  return record;
}

static Told *
told_of (Publisher *publisher, guint id)
{
  if (id >= publisher->objects->len)
    g_array_set_size (publisher->objects, id + 1);
  return &g_array_index (publisher->objects, Told, id);
}

static void
publish_object (Publisher *publisher, SubseaLandmark *object, guint id)
{
  Told *told = told_of (publisher, id);
  GeoPoint place = { object->latitude, object->longitude };
  told->revision = publisher->revision;
  if (!publisher->final && told->sightings == object->sightings && geo_distance (told->place, place) < NOTABLE_MOVE)
    return;

  *told = (Told){ place, object->sightings, publisher->revision };
  object->id = id;
  object->reserved = 0;
  track_publisher_emit (publisher->track, &object->header);
}

void
publish_sighting (Publisher *publisher, const Sighting *sighting)
{
  g_autofree SubseaLandmark *object = place_sighting (publisher, sighting);

  object->flags &= ~SUBSEA_LANDMARK_SIGHTING;
  object->sightings = 1;
  if (object->reserved == sighting->number)
    publish_object (publisher, object, sighting->number);
}

static void
take_merged (SubseaRecord *record, gpointer data)
{
  Publisher *publisher = data;
  SubseaLandmark *object = record_as_landmark (record);

  /* What a match has joined is one object, even if the merge finds its views too far apart. */
  if (!(object->flags & SUBSEA_LANDMARK_SIGHTING) &&
      told_of (publisher, object->reserved)->revision != publisher->revision)
    publish_object (publisher, object, object->reserved);
}

/* On the corrected track, views of one object lie together, also those that were no use for steering. */
static void
publish_objects (Publisher *publisher, GPtrArray *sightings)
{
  Notes *notes = publisher->track->stage->notes;
  g_autoptr (Stage) merge =
      stage_chain (contact_merge_new (notes), stage_new_callback (take_merged, publisher, notes), NULL);

  for (guint i = 0; i < sightings->len; i++) {
    g_autofree SubseaLandmark *record = place_sighting (publisher, sightings->pdata[i]);
    stage_push (merge, &record->header);
  }
  stage_finish (merge);

  for (guint id = 1; id < publisher->objects->len; id++) {
    Told *told = told_of (publisher, id);
    if (told->sightings == 0 || told->revision == publisher->revision)
      continue;

    SubseaLandmark gone = { RECORD_HEADER (SubseaLandmark, SUBSEA_KIND_LANDMARK, 0), .id = id,
                            .flags = SUBSEA_LANDMARK_RETRACTED };
    told->sightings = 0;
    track_publisher_emit (publisher->track, &gone.header);
  }
}

void
publish_revision (Publisher *publisher, GPtrArray *sightings, gboolean final)
{
  publisher->revision++;
  publisher->final = final;

  track_publisher_revise (publisher->track, final);
  publish_objects (publisher, sightings);
  publish_matches (publisher, 0);
}
