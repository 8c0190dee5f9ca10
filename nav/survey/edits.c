/* Edits in memory. */
#include "edits.h"

#include "scalar.h"
#include "timed.h"

const char *const contact_status_names[] = { "open", "accepted", "rejected", NULL };

static const KnownContact unedited = { .length = NAN, .width = NAN, .height = NAN };

static gboolean
are_same (double a, double b)
{
  return a == b || (isnan (a) && isnan (b));
}

gboolean
known_contact_has_edit_of (const KnownContact *contact, const KnownContact *other)
{
  return contact->status == other->status && g_strcmp0 (contact->name, other->name) == 0 &&
         g_strcmp0 (contact->classification, other->classification) == 0 &&
         g_strcmp0 (contact->note, other->note) == 0 && are_same (contact->length, other->length) &&
         are_same (contact->width, other->width) && are_same (contact->height, other->height);
}

gboolean
known_contact_is_edited (const KnownContact *contact)
{
  return contact->is_added || !known_contact_has_edit_of (contact, &unedited);
}

static void
clear_texts (KnownContact *contact)
{
  g_free (contact->name);
  g_free (contact->classification);
  g_free (contact->note);
}

void
known_contact_copy_edit (KnownContact *contact, const KnownContact *from)
{
  clear_texts (contact);
  contact->status = from->status;
  contact->name = g_strdup (from->name);
  contact->classification = g_strdup (from->classification);
  contact->note = g_strdup (from->note);
  contact->length = from->length;
  contact->width = from->width;
  contact->height = from->height;
}

static void
free_contact (gpointer data)
{
  KnownContact *contact = data;
  clear_texts (contact);
  g_array_unref (contact->anchors);
  g_free (contact->id);
  g_free (contact);
}

Edits *
edits_new (void)
{
  Edits *edits = g_new0 (Edits, 1);
  edits->contacts = g_ptr_array_new_with_free_func (free_contact);
  edits->by_id = g_hash_table_new (g_str_hash, g_str_equal);
  edits->bottoms = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  return edits;
}

void
edits_free (Edits *edits)
{
  g_free (edits->name);
  g_free (edits->survey);
  g_hash_table_unref (edits->by_id);
  g_ptr_array_unref (edits->contacts);
  g_ptr_array_unref (edits->bottoms);
  g_free (edits);
}

KnownContact *
edits_obtain (Edits *edits, const char *id)
{
  KnownContact *contact = g_hash_table_lookup (edits->by_id, id);
  if (contact)
    return contact;

  contact = g_memdup2 (&unedited, sizeof unedited);
  contact->id = g_strdup (id);
  contact->anchors = g_array_new (FALSE, FALSE, sizeof (Anchor));
  g_ptr_array_add (edits->contacts, contact);
  g_hash_table_insert (edits->by_id, contact->id, contact);
  return contact;
}

guint
edits_count (const Edits *edits)
{
  guint count = edits->bottoms->len;
  for (guint i = 0; i < edits->contacts->len; i++)
    count += known_contact_is_edited (edits->contacts->pdata[i]);
  return count;
}

double
edits_find_bottom (const Edits *edits, gint64 time)
{
  for (guint i = edits->bottoms->len; i-- > 0;) {
    const GArray *stretch = edits->bottoms->pdata[i];
    const BottomPoint *points = (const BottomPoint *) (gconstpointer) stretch->data;
    if (time >= points[0].time - MILLISECOND && time <= points[stretch->len - 1].time + MILLISECOND) {
      TimedStep step = timed_find_step (stretch, time);
      return lerp (points[step.from].range, points[step.to].range, step.share);
    }
  }
  return NAN;
}
