/* What the two halves of a review share. */
#pragma once

#include "probes.h"
#include "review.h"
#include "scalar.h"

static inline ReviewedContact *
contact_at (const Review *review, guint index)
{
  return &g_array_index (review->contacts, ReviewedContact, index);
}

static inline Sighting *
sighting_at (const Review *review, guint index)
{
  return &g_array_index (review->sightings, Sighting, index);
}

static inline void
assign (Review *review, guint index, KnownContact *known)
{
  contact_at (review, index)->known = known;
  g_hash_table_insert (review->places, known, GUINT_TO_POINTER (index + 1));
}

static inline void
add_contact (Review *review, SubseaLandmark *landmark, const char *origin)
{
  ReviewedContact contact = { landmark, NULL, origin, { landmark->length, landmark->width, landmark->height } };
  g_array_append_val (review->contacts, contact);
}

static inline gboolean
must_stay (const KnownContact *known)
{
  return known->is_added || known->status == CONTACT_ACCEPTED;
}
