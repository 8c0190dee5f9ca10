/* The fields of a contact. */
#include "contact-entry.h"

#include "angle.h"
#include "contact-list.h"
#include "markup.h"
#include "utc.h"

#include <string.h>

#define DECIMALS 3

static ContactField
number (const char *name, double value, int decimals)
{
  return (ContactField){ name, decimals > 0 ? FIELD_NUMBER : FIELD_COUNT,
                         .own = isfinite (value) ? text_number (value, decimals) : (ShortText){ "" } };
}

static ContactField
words (const char *name, const char *value)
{
  return (ContactField){ name, FIELD_TEXT, value };
}

static ContactField
truth (const char *name, gboolean value)
{
  return (ContactField){ name, FIELD_TRUTH, value ? "true" : "false" };
}

static void
add_fields (ContactEntry *entry, const ContactField *fields, gsize count)
{
  g_assert (entry->field_count + count <= MOST_CONTACT_FIELDS);
  memcpy (entry->fields + entry->field_count, fields, count * sizeof *fields);
  entry->field_count += count;
}

static void
add_measures (ContactEntry *entry, const SubseaLandmark *contact, const ContactReview *review)
{
  const double *covariance = contact->covariance;
  const ContactField fields[] = {
    review->id ? words ("id", review->id) : number ("id", contact->id, 0),
    words ("class", review->classification ? review->classification : contact_class_name (contact->classification)),
    number ("height", contact->height, DECIMALS),
    number ("height_sigma", contact->height_sigma, DECIMALS),
    number ("length", contact->length, DECIMALS),
    number ("width", contact->width, DECIMALS),
    number ("orientation_deg", degrees (contact->orientation), 1),
    number ("confidence", contact->confidence, DECIMALS),
    number ("sightings", contact->sightings, 0),
    truth ("extended", (contact->flags & SUBSEA_LANDMARK_EXTENDED) != 0),
    truth ("cut", (contact->flags & SUBSEA_LANDMARK_CUT) != 0),
    number ("sigma_north", sqrt (covariance[0]), DECIMALS),
    number ("sigma_east", sqrt (covariance[2]), DECIMALS),
    number ("correlation", covariance[1] / sqrt (covariance[0] * covariance[2]), DECIMALS),
    { "time", FIELD_TEXT, .own = entry->time },
    words ("side", contact->side == SUBSEA_PORT ? "port" : "starboard"),
    number ("range", contact->range, DECIMALS),
    number ("altitude", contact->altitude, DECIMALS),
  };
  add_fields (entry, fields, G_N_ELEMENTS (fields));
}

static void
add_review (ContactEntry *entry, const ContactReview *review)
{
  const ContactField fields[] = {
    words ("status", review->status),
    words ("origin", review->origin),
    words ("name", review->name),
    words ("note", review->note),
  };
  add_fields (entry, fields, G_N_ELEMENTS (fields));
}

ContactEntry
contact_entry_of (const ListedContact *contact)
{
  const SubseaLandmark *landmark = contact->landmark;
  g_autofree char *time = utc_to_iso (landmark->time);

  ContactEntry entry = {
    .contact = contact,
    .latitude = text_number (degrees (landmark->latitude), DEGREE_DECIMALS),
    .longitude = text_number (degrees (angle_wrap (landmark->longitude)), DEGREE_DECIMALS),
  };
  g_strlcpy (entry.time.text, time, sizeof entry.time.text);
  add_measures (&entry, landmark, &contact->review);

  if (contact->review.id) {
    g_strlcpy (entry.id.text, contact->review.id, sizeof entry.id.text);
    add_review (&entry, &contact->review);
  } else {
    g_snprintf (entry.id.text, sizeof entry.id.text, "C%u", landmark->id);
  }
  return entry;
}

char *
contact_entry_make_title (const ContactEntry *entry)
{
  return g_strjoin (" ", entry->id.text, entry->contact->review.name, NULL);
}
