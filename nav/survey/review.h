/* A run's contacts with their lasting ids, and with the surveyor's edits applied.
 *
 *   Review *review = review_new (&inputs, notes);  gives contacts the ids that they have had
 *   play the pings through review_prober_new (review)
 *   review_finish (review);                        names the new contacts, and places the added ones
 */
#pragma once

#include "contact-entry.h"
#include "slam-outcome.h"
#include "stage.h"
#include "survey-times.h"

typedef struct {
  Edits *edits;         /* which gains the ids of all other contacts */
  const Edits *earlier; /* of the last run into the same folder, for its ids alone; or NULL */
  const SlamOutcome *outcome;
  const GArray *landmarks; /* as for sightings_new */
  const SurveyTimes *times;
} ReviewInputs;

typedef struct {
  SubseaLandmark *landmark; /* with any measurements of the surveyor's */
  KnownContact *known;
  const char *origin;  /* "detected", "added", or "kept" if it is accepted but no longer detected */
  double own_sizes[3]; /* the detector's length, width and height */
} ReviewedContact;

typedef struct {
  ReviewInputs inputs;
  Notes *notes;
  GArray *contacts; /* of ReviewedContact; at the end, in order of id */
  GPtrArray *unfit; /* a sentence on each edit that could not be applied as it was made */

  GArray *sightings, *probes;
  GHashTable *places;  /* from a KnownContact to 1 more than the index of the contact that has its id */
  GHashTable *claimed; /* the same for any contact of which it owns a sighting */
} Review;

/* NULL, with the error in @notes, if the edits are another survey's. */
Review *review_new (const ReviewInputs *inputs, Notes *notes);
void review_free (Review *review);

Stage *review_prober_new (Review *review);
void review_finish (Review *review);

/* An array of ListedContact, without those that were rejected. It borrows from @review. */
GArray *review_list_contacts (const Review *review);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Review, review_free)
