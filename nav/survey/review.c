/* Before the pings are played: matches this run's contacts with the known ones. */
#include "review-steps.h"

/* An edit that was typed by hand may give only the id. Other ids are taken over unless the edits have the contact
 * under another. */
static void
adopt_earlier_ids (Review *review, const Edits *earlier)
{
  Edits *edits = review->inputs.edits;
  g_autoptr (GHashTable) outvoted = g_hash_table_new (NULL, NULL);
  g_autofree gboolean *is_taken = g_new0 (gboolean, review->sightings->len + 1);

  for (guint i = 0; i < review->sightings->len; i++)
    is_taken[i] = sighting_at (review, i)->owner != NULL;
  if (survey_judge_edits (review->inputs.times, review->sightings, earlier) == FIT_OTHER_SEABED)
    return;
  for (guint i = 0; i < review->sightings->len; i++)
    if (is_taken[i] && sighting_at (review, i)->owner)
      g_hash_table_add (outvoted, sighting_at (review, i)->owner);

  for (guint i = 0; i < earlier->contacts->len; i++) {
    const KnownContact *old = earlier->contacts->pdata[i];
    KnownContact *known =
        old->is_added || g_hash_table_contains (outvoted, old) ? NULL : edits_obtain (edits, old->id);
    if (known && known->anchors->len == 0)
      g_array_append_vals (known->anchors, old->anchors->data, old->anchors->len);
  }
}

/* Where two known contacts have become one, an edited one keeps its id, or else the one that was seen first. */
static void
assign_known_ids (Review *review)
{
  sightings_claim (review->sightings, review->inputs.edits);

  for (int needs_edit = TRUE; needs_edit >= FALSE; needs_edit--) {
    for (guint i = 0; i < review->sightings->len; i++) {
      const Sighting *sighting = sighting_at (review, i);
      if (!sighting->owner || known_contact_is_edited (sighting->owner) != needs_edit)
        continue;

      g_hash_table_insert (review->claimed, sighting->owner, GUINT_TO_POINTER (sighting->contact + 1));
      if (!contact_at (review, sighting->contact)->known &&
          !g_hash_table_contains (review->places, sighting->owner))
        assign (review, sighting->contact, sighting->owner);
    }
  }
}

/* The first look at each new contact will name it, and what the surveyor wants and nothing detected is placed. */
static void
plan_probes (Review *review)
{
  const GPtrArray *all_known = review->inputs.edits->contacts;
  g_autofree gboolean *is_planned = g_new0 (gboolean, review->contacts->len + 1);

  for (guint i = 0; i < review->sightings->len; i++) {
    Sighting *sighting = sighting_at (review, i);
    Probe probe = { sighting->anchor, sighting->size, sighting->speed, sighting };
    if (!contact_at (review, sighting->contact)->known && !is_planned[sighting->contact])
      g_array_append_val (review->probes, probe);
    is_planned[sighting->contact] = TRUE;
  }

  for (guint i = 0; i < all_known->len; i++) {
    KnownContact *known = all_known->pdata[i];
    for (guint k = 0;
         k < known->anchors->len && must_stay (known) && !g_hash_table_contains (review->claimed, known); k++) {
      Anchor anchor = g_array_index (known->anchors, Anchor, k);
      Probe probe = { anchor, known_or (known->length, 0),
                      track_speed_at (review->inputs.outcome->track, anchor.time), known, TRUE };
      g_array_append_val (review->probes, probe);
    }
  }
}

static gboolean
check_survey (Review *review)
{
  Edits *edits = review->inputs.edits;
  Fit fit = survey_judge_edits (review->inputs.times, review->sightings, edits);
  g_autofree char *theirs = text_for_display (edits->survey ? edits->survey : "a survey that it does not name");

  g_free (edits->survey);
  edits->survey = survey_describe (review->inputs.times, review->inputs.outcome->files);
  if (fit != FIT_GOOD)
    notes_fail (review->notes, NAV_ERROR_INPUT,
                "%s: these edits are from another survey: %s. The file was made for %s, and this run has %s. Name "
                "this survey's own edits, or leave out --edits.",
                edits->name,
                fit == FIT_OTHER_TIME ? "no ping was made at any of their times"
                                      : "the sonar saw other objects at the times of their contacts",
                theirs, edits->survey);
  return fit == FIT_GOOD;
}

static void
clear_contact (gpointer data)
{
  g_free (((ReviewedContact *) data)->landmark);
}

Review *
review_new (const ReviewInputs *inputs, Notes *notes)
{
  g_autoptr (Review) review = g_new0 (Review, 1);
  review->inputs = *inputs;
  review->notes = notes;
  review->contacts = g_array_new (FALSE, FALSE, sizeof (ReviewedContact));
  g_array_set_clear_func (review->contacts, clear_contact);
  review->unfit = g_ptr_array_new_with_free_func (g_free);
  review->probes = probes_new ();
  review->places = g_hash_table_new (NULL, NULL);
  review->claimed = g_hash_table_new (NULL, NULL);

  g_autoptr (GPtrArray) objects = contact_list_get (inputs->outcome->contacts);
  for (guint i = 0; i < objects->len; i++)
    add_contact (review, g_memdup2 (objects->pdata[i], ((SubseaRecord *) objects->pdata[i])->size), "detected");
  review->sightings = sightings_new (inputs->landmarks, objects, inputs->outcome->track);

  if (!check_survey (review))
    return NULL;
  if (inputs->earlier)
    adopt_earlier_ids (review, inputs->earlier);
  assign_known_ids (review);
  plan_probes (review);
  return g_steal_pointer (&review);
}

void
review_free (Review *review)
{
  g_array_unref (review->contacts);
  g_ptr_array_unref (review->unfit);
  g_array_unref (review->sightings);
  g_array_unref (review->probes);
  g_hash_table_unref (review->places);
  g_hash_table_unref (review->claimed);
  g_free (review);
}

Stage *
review_prober_new (Review *review)
{
  return prober_new (review->probes, review->notes);
}
