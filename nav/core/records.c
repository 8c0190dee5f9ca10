/* Making and holding records. */
#include "records.h"

#include <string.h>

gpointer
record_slot_reserve (RecordSlot *slot, gsize size)
{
  if (size > slot->capacity) {
    g_free (slot->record);
    slot->record = g_malloc (size);
    slot->capacity = size;
  }
  return slot->record;
}

gpointer
record_slot_copy (RecordSlot *slot, const SubseaRecord *record)
{
  return memcpy (record_slot_reserve (slot, record->size), record, record->size);
}

void
record_slot_clear (RecordSlot *slot)
{
  g_clear_pointer (&slot->record, g_free);
  slot->capacity = 0;
}

SubseaText *
text_record_new (SubseaKind kind, gint64 time, const char *text)
{
  gsize length = strlen (text) + 1;
  gsize size = subsea_record_round_size (sizeof (SubseaText) + length);
  SubseaText *record = g_malloc0 (size);

  record->header = (SubseaRecord){ .size = size, .kind = kind, .time = time };
  record->offset = sizeof (SubseaText);
  memcpy (record + 1, text, length);
  return record;
}

const char *
record_starts_file (const SubseaRecord *record, SubseaKind about)
{
  const SubseaText *text = (const SubseaText *) record;
  return record->kind == SUBSEA_KIND_BOUNDARY && text->about == about ? subsea_text_get (text) : NULL;
}

const char *
record_starts_posed_file (const SubseaRecord *record)
{
  const SubseaText *text = (const SubseaText *) record;
  return record->kind == SUBSEA_KIND_BOUNDARY && kind_is_posed (text->about) ? subsea_text_get (text) : NULL;
}
