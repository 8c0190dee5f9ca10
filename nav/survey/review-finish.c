/* After the pings have been played: names the new contacts, places the added ones, and says what became of each
 * edit. */
#include "review-steps.h"

#include "covariance2.h"
#include "utc.h"

#include <string.h>

static ReviewedContact *
look_up (const Review *review, GHashTable *table, const KnownContact *known)
{
  guint number = GPOINTER_TO_UINT (g_hash_table_lookup (table, known));
  return number > 0 ? contact_at (review, number - 1) : NULL;
}

G_GNUC_PRINTF (2, 3)
static void
tell_unfit (Review *review, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  char *sentence = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  notes_warn (review->notes, "%s: %s", review->inputs.edits->name, sentence);
  g_ptr_array_add (review->unfit, sentence);
}

/* 100432P23 has its strongest echo at 10:04:32 UTC, 23 m to port. A second one there is 100432P23-2. */
static KnownContact *
name_contact (Review *review, Anchor peak)
{
  int second = (int) (peak.time / SUBSEA_SECOND % 86400);

  for (guint count = 1;; count++) {
    char id[LONGEST_ID + 1];
    int length = g_snprintf (id, sizeof id, "%02d%02d%02d%c%d", second / 3600, second / 60 % 60, second % 60,
                             peak.side == SUBSEA_PORT ? 'P' : 'S', (int) fmin (peak.range, 1e6));
    if (count > 1)
      g_snprintf (id + length, sizeof id - length, "-%u", count);

    KnownContact *known = edits_obtain (review->inputs.edits, id);
    if (known->anchors->len == 0 && !g_hash_table_contains (review->places, known))
      return known;
  }
}

static void
place_contact (Review *review, KnownContact *known, SubseaLandmark *landmark)
{
  SubseaPose pose = POSE_UNKNOWN;
  track_find_pose (review->inputs.outcome->track, landmark->time, &pose);
  Vec2 swing = vec2_scale (vec2_from_angle (landmark->heading), landmark->range * known_or (pose.sigma_heading, 0));
  Covariance2 track = { square (known_or (pose.sigma_north, 0)), known_or (pose.covariance_north_east, 0),
                        square (known_or (pose.sigma_east, 0)) };

  covariance2_store (
      covariance2_add (covariance2_load (landmark->covariance), covariance2_add (track, covariance2_outer (swing))),
      landmark->covariance);
  add_contact (review, landmark, known->is_added ? "added" : "kept");
  assign (review, review->contacts->len - 1, known);
  if (!known->is_added)
    tell_unfit (review, "contact %s was accepted, but is no longer detected. It is kept where the sonar saw it.",
                known->id);
}

static void
use_probes (Review *review)
{
  for (guint i = 0; i < review->probes->len; i++) {
    Probe *probe = &g_array_index (review->probes, Probe, i);
    if (!probe->wants_landmark)
      assign (review, ((Sighting *) probe->subject)->contact, name_contact (review, probe->peak));
    else if (probe->landmark && !g_hash_table_contains (review->places, probe->subject))
      place_contact (review, probe->subject, g_steal_pointer (&probe->landmark));
  }
}

/* A known contact has become two, and the new one has this look. */
static void
split_off (Review *review, KnownContact *part, const Sighting *sighting)
{
  KnownContact *whole = sighting->owner;

  for (guint i = whole->anchors->len; i-- > 0;) {
    Anchor anchor = g_array_index (whole->anchors, Anchor, i);
    if (anchor.time == sighting->owners_anchor.time && anchor.side == sighting->owners_anchor.side &&
        anchor.range == sighting->owners_anchor.range)
      g_array_remove_index (whole->anchors, i);
  }
  g_array_append_vals (part->anchors, &sighting->anchor, 1);

  if (known_contact_is_edited (whole) && !known_contact_is_edited (part)) {
    known_contact_copy_edit (part, whole);
    tell_unfit (
        review,
        "the looks at contact %s no longer lie together, so %s is now a contact of its own. It has the same edit.",
        whole->id, part->id);
  }
}

/* Looks that belong to another known contact stay with it, so that it gets its id back if they part again. */
static void
remember_looks (Review *review)
{
  for (guint i = 0; i < review->sightings->len; i++) {
    const Sighting *sighting = sighting_at (review, i);
    KnownContact *known = contact_at (review, sighting->contact)->known;

    if (!sighting->owner)
      g_array_append_vals (known->anchors, &sighting->anchor, 1);
    else if (!g_hash_table_contains (review->claimed, known))
      split_off (review, known, sighting);
  }
}

static gboolean
was_pinged (const Review *review, const KnownContact *known)
{
  for (guint i = 0; i < known->anchors->len; i++) {
    gint64 time = g_array_index (known->anchors, Anchor, i).time;
    if (survey_times_meet (review->inputs.times, time, time))
      return TRUE;
  }
  return FALSE;
}

static void
explain_unused (Review *review, const KnownContact *known)
{
  const ReviewedContact *other = look_up (review, review->claimed, known);

  if (other && (known->is_added || !known_contact_has_edit_of (other->known, known)))
    tell_unfit (review, "contact %s is now one with %s, whose edit was applied instead.", known->id,
                other->known->id);
  if (other)
    return;

  tell_unfit (review, "the edit of contact %s was not applied, since %s. It stays in the file.", known->id,
              known->anchors->len == 0      ? "no contact has that id, and it has no look"
              : !was_pinged (review, known) ? "this run has no ping from when it was seen"
              : must_stay (known)           ? "the pings from when it was seen do not reach it"
                                            : "it is no longer detected");
}

static void
tell_of_unused_edits (Review *review)
{
  const Edits *edits = review->inputs.edits;

  for (guint i = 0; i < edits->contacts->len; i++)
    if (known_contact_is_edited (edits->contacts->pdata[i]) &&
        !g_hash_table_contains (review->places, edits->contacts->pdata[i]))
      explain_unused (review, edits->contacts->pdata[i]);

  for (guint i = 0; i < edits->bottoms->len; i++) {
    const GArray *points = edits->bottoms->pdata[i];
    gint64 first = g_array_index (points, BottomPoint, 0).time;
    g_autofree char *time = utc_to_iso (first);
    if (!survey_times_meet (review->inputs.times, first, g_array_index (points, BottomPoint, points->len - 1).time))
      tell_unfit (
          review,
          "the bottom line from %s on was not applied, since this run has no ping from then. It stays in the file.",
          time);
  }
}

static void
apply_sizes (ReviewedContact *contact)
{
  SubseaLandmark *landmark = contact->landmark;

  landmark->length = known_or (contact->known->length, landmark->length);
  landmark->width = known_or (contact->known->width, landmark->width);
  landmark->height = known_or (contact->known->height, landmark->height);
  if (isfinite (contact->known->height))
    landmark->height_sigma = NAN;
}

static int
compare_lasting_ids (gconstpointer a, gconstpointer b)
{
  return strcmp (((const ReviewedContact *) a)->known->id, ((const ReviewedContact *) b)->known->id);
}

void
review_finish (Review *review)
{
  use_probes (review);
  remember_looks (review);
  tell_of_unused_edits (review);

  for (guint i = 0; i < review->contacts->len; i++)
    apply_sizes (contact_at (review, i));
  g_array_sort (review->contacts, compare_lasting_ids);
}

GArray *
review_list_contacts (const Review *review)
{
  GArray *listed = g_array_new (FALSE, FALSE, sizeof (ListedContact));

  for (guint i = 0; i < review->contacts->len; i++) {
    const ReviewedContact *contact = contact_at (review, i);
    const KnownContact *known = contact->known;
    ListedContact entry = { contact->landmark,
                            { known->id, contact_status_names[known->status], contact->origin, known->name,
                              known->classification, known->note } };
    if (known->status != CONTACT_REJECTED)
      g_array_append_val (listed, entry);
  }
  return listed;
}
