/* What a surveyor has corrected, and the ids that contacts have had. docs/survey.md gives the file's format.
 *
 * All of it is tied to what the sonar saw, and none of it to the map, so it outlasts any change of the track.
 */
#pragma once

#include "units.h"

#include <subsea/record.h>

#define LONGEST_ID 32

/* The times in the file, and in the report that adds to it, are whole milliseconds. */
static inline gint64
round_to_milliseconds (gint64 time)
{
  return (time + MILLISECOND / 2) / MILLISECOND;
}

/* One look at a contact. */
typedef struct {
  gint64 time;
  SubseaSide side;
  double range; /* slant, so that it does not depend on the bottom line either */
} Anchor;

typedef enum {
  CONTACT_OPEN,
  CONTACT_ACCEPTED,
  CONTACT_REJECTED,
} ContactStatus;

extern const char *const contact_status_names[];

/* What is not said is NULL or NaN. */
typedef struct {
  char *id;
  GArray *anchors;
  gboolean is_added; /* by the surveyor, not by the detector */
  ContactStatus status;
  char *name, *classification, *note;
  double length, width, height;
} KnownContact;

/* Whether it is more than an id. */
gboolean known_contact_is_edited (const KnownContact *contact);

gboolean known_contact_has_edit_of (const KnownContact *contact, const KnownContact *other);
void known_contact_copy_edit (KnownContact *contact, const KnownContact *from);

typedef struct {
  gint64 time;
  double range; /* slant, of the first bottom return */
} BottomPoint;

typedef struct {
  char *name;          /* of the file, for messages; NULL if there is none */
  char *survey;        /* what it was made for, in words; or NULL */
  GPtrArray *contacts; /* of KnownContact */
  GHashTable *by_id;
  GPtrArray *bottoms; /* each a GArray of BottomPoint in order of time. Where they overlap, the last counts */
} Edits;

Edits *edits_new (void);
Edits *edits_read (const char *location, GError **error);
void edits_free (Edits *edits);

/* The contact with this id, which is added if there is none. */
KnownContact *edits_obtain (Edits *edits, const char *id);

/* How many contacts are edited, and how many stretches of the bottom line. */
guint edits_count (const Edits *edits);

/* The text of a file that reads back as @edits. */
GString *edits_spell (const Edits *edits);

/* The redrawn range of the first bottom return, or NaN. */
double edits_find_bottom (const Edits *edits, gint64 time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Edits, edits_free)
