/* Keeps the contacts on the board. */
#include "live-contacts.h"

#include "contact-list.h"
#include "message.h"

#define MOST_CONTACTS 50000

struct _LiveContacts {
  Board *board;
  GHashTable *numbers; /* from a contact's id to the guint64 of its message on the board */
  gboolean has_objects;
};

LiveContacts *
live_contacts_new (Board *board)
{
  LiveContacts *self = g_new (LiveContacts, 1);
  *self = (LiveContacts){ board, g_hash_table_new_full (NULL, NULL, NULL, g_free) };
  return self;
}

void
live_contacts_free (LiveContacts *self)
{
  g_hash_table_unref (self->numbers);
  g_free (self);
}

static void
retract (gpointer id, gpointer number, gpointer board)
{
  GString *message = message_new ("contact-retracted");
  message_number (message, "id", GPOINTER_TO_UINT (id), 0);
  board_pin (board, LANE_MAP, number, message_end (message));
}

static GBytes *
describe (const SubseaLandmark *landmark)
{
  GString *message = message_new ("contact");
  message_number (message, "id", landmark->id, 0);
  message_time (message, "time", landmark->time);
  message_place (message, (GeoPoint){ landmark->latitude, landmark->longitude });
  message_text (message, "class", contact_class_name (landmark->classification));
  message_number (message, "height", landmark->height, 2);
  message_number (message, "length", landmark->length, 2);
  message_number (message, "width", landmark->width, 2);
  message_number (message, "confidence", landmark->confidence, 2);
  message_number (message, "sightings", landmark->sightings, 0);
  return message_end (message);
}

void
live_contacts_add (LiveContacts *self, const SubseaLandmark *landmark)
{
  gboolean is_object = !(landmark->flags & SUBSEA_LANDMARK_SIGHTING);
  if (!is_object && self->has_objects)
    return;
  if (is_object && !self->has_objects)
    g_hash_table_foreach (self->numbers, retract, self->board);
  self->has_objects = is_object;

  gpointer id = GUINT_TO_POINTER (landmark->id);
  if (!g_hash_table_contains (self->numbers, id) && g_hash_table_size (self->numbers) < MOST_CONTACTS)
    g_hash_table_insert (self->numbers, id, g_new0 (guint64, 1));

  guint64 *number = g_hash_table_lookup (self->numbers, id);
  if (!number)
    return;

  if (landmark->flags & SUBSEA_LANDMARK_RETRACTED || !isfinite (landmark->latitude + landmark->longitude))
    retract (id, number, self->board);
  else
    board_pin (self->board, LANE_MAP, number, describe (landmark));
}
