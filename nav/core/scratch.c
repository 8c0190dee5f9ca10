/* Keeps records, or any bytes, on disk. */
#include "scratch.h"

#include "output-file.h"
#include "text.h"

#include <errno.h>

#define BLOCK_SIZE (1 << 17) /* bytes for each call to the system */

struct _Scratch {
  Notes *notes;
  char *near;
  FILE *file; /* NULL if it could not be made */
  RecordSlot slot;
  char block[BLOCK_SIZE];
};

Scratch *
scratch_new (const char *near, Notes *notes)
{
  Scratch *scratch = g_new0 (Scratch, 1);
  GError *error = NULL;

  scratch->notes = notes;
  scratch->near = g_strdup (near);
  scratch->file = scratch_file_new (near, &error);
  if (scratch->file)
    setvbuf (scratch->file, scratch->block, _IOFBF, BLOCK_SIZE);
  else
    notes_take_error (notes, error);
  return scratch;
}

void
scratch_free (Scratch *scratch)
{
  g_clear_pointer (&scratch->file, fclose);
  record_slot_clear (&scratch->slot);
  g_free (scratch->near);
  g_free (scratch);
}

gboolean
scratch_error (const char *near, GError **error)
{
  int cause = errno;
  g_autofree char *place = text_for_display (near ? near : g_get_tmp_dir ());
  g_autofree char *name = g_strconcat ("A scratch file ", near ? "beside " : "in ", place, NULL);

  errno = cause;
  return output_error (name, error);
}

static void
fail (Scratch *scratch)
{
  GError *error = NULL;
  scratch_error (scratch->near, &error);
  notes_take_error (scratch->notes, error);
}

void
scratch_write (Scratch *scratch, gconstpointer bytes, gsize size)
{
  if (scratch->file && size > 0 && fwrite (bytes, size, 1, scratch->file) != 1)
    fail (scratch);
}

void
scratch_write_record (Scratch *scratch, const SubseaRecord *record)
{
  scratch_write (scratch, record, record->size);
}

void
scratch_rewind (Scratch *scratch)
{
  if (scratch->file && fseeko (scratch->file, 0, SEEK_SET) != 0)
    fail (scratch);
}

gboolean
scratch_read (Scratch *scratch, gpointer bytes, gsize size)
{
  if (notes_error (scratch->notes))
    return FALSE;
  if (size == 0 || fread (bytes, size, 1, scratch->file) == 1)
    return TRUE;

  if (ferror (scratch->file))
    fail (scratch);
  return FALSE;
}

SubseaRecord *
scratch_read_record (Scratch *scratch)
{
  SubseaRecord header;
  if (!scratch_read (scratch, &header, sizeof header))
    return NULL;

  SubseaRecord *record = record_slot_reserve (&scratch->slot, header.size);
  *record = header;
  return scratch_read (scratch, record + 1, header.size - sizeof header) ? record : NULL;
}
