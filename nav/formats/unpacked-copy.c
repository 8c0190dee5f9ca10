/* A compressed file, unpacked into the temporary folder. */
#include "unpacked-copy.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

static gboolean
refuse (const InputFile *file, GError **error)
{
  g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
               "%s: cannot unpack it into the temporary folder: %s. Unpack it first, or set TMPDIR.", file->name,
               g_strerror (errno));
  return FALSE;
}

UnpackedCopy *
unpacked_copy_new (const InputFile *file, GError **error)
{
  g_autofree char *path = g_build_filename (g_get_tmp_dir (), "subsea-unpacked-XXXXXX", NULL);
  int descriptor = g_mkstemp_full (path, O_WRONLY | O_CLOEXEC, S_IRUSR | S_IWUSR);
  if (descriptor < 0) {
    refuse (file, error);
    return NULL;
  }

  UnpackedCopy *copy = g_new (UnpackedCopy, 1);
  *copy = (UnpackedCopy){ g_steal_pointer (&path), fdopen (descriptor, "wb") };
  return copy;
}

void
unpacked_copy_free (UnpackedCopy *copy)
{
  if (copy->stream)
    fclose (copy->stream);
  g_unlink (copy->path);
  g_free (copy->path);
  g_free (copy);
}

gboolean
unpacked_copy_extend (UnpackedCopy *copy, InputFile *file, Notes *notes, GError **error)
{
  if (fwrite (file->head, 1, file->head_size, copy->stream) < file->head_size)
    return refuse (file, error);

  g_autoptr (GError) fault = NULL;
  gssize size = input_file_read (file, file->head, sizeof file->head, &fault);
  if (fault)
    notes_warn (notes, "%s Used what comes before it.", fault->message);

  file->head_size = MAX (size, 0);
  return size > 0 || fclose (g_steal_pointer (&copy->stream)) == 0 || refuse (file, error);
}
