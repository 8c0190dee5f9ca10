/* Keeps a survey's soundings on disk. */
#include "sounding-spool.h"

#include "output-file.h"
#include "records.h"

struct _SoundingSpool {
  FILE *file;
  Notes *notes;
  RecordSlot slot;
};

SoundingSpool *
sounding_spool_new (const char *near, Notes *notes)
{
  SoundingSpool *spool = g_new0 (SoundingSpool, 1);
  GError *error = NULL;

  spool->notes = notes;
  spool->file = scratch_file_new (near, &error);
  if (error)
    notes_take_error (notes, error);
  return spool;
}

void
sounding_spool_free (SoundingSpool *spool)
{
  g_clear_pointer (&spool->file, fclose);
  record_slot_clear (&spool->slot);
  g_free (spool);
}

static void
fail (SoundingSpool *spool)
{
  GError *error = NULL;
  output_error ("the scratch file of soundings", &error);
  notes_take_error (spool->notes, error);
}

void
sounding_spool_add (SoundingSpool *spool, const SubseaSoundings *soundings)
{
  if (fwrite (soundings, soundings->header.size, 1, spool->file) != 1)
    fail (spool);
}

void
sounding_spool_rewind (SoundingSpool *spool)
{
  if (fseeko (spool->file, 0, SEEK_SET) != 0)
    fail (spool);
}

const SubseaSoundings *
sounding_spool_next (SoundingSpool *spool)
{
  SubseaRecord header;
  if (notes_error (spool->notes) || fread (&header, sizeof header, 1, spool->file) != 1) {
    if (ferror (spool->file))
      fail (spool);
    return NULL;
  }

  SubseaRecord *record = record_slot_reserve (&spool->slot, header.size);
  *record = header;
  if (fread (record + 1, header.size - sizeof header, 1, spool->file) == 1)
    return record_as_soundings (record);

  fail (spool);
  return NULL;
}
