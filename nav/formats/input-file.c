/* Opens and reads input files, and unpacks those that are compressed. */
#include "input-file.h"

#include "location.h"
#include "text.h"
#include "unpack.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

struct _Unpacking {
  guint8 room[FORMAT_HEAD_SIZE];
  Cursor packed;     /* in that room */
  guint64 made;      /* bytes that have come out */
  const char *fault; /* to follow "the data" */
};

static gssize
read_stored (InputFile *file, guint8 *buffer, gsize size, GError **error)
{
  gsize done = 0;

  while (done < size) {
    gssize count = read (file->descriptor, buffer + done, size - done);
    if (count == 0)
      break;
    if (count < 0 && errno != EINTR) {
      input_error (file->name, error);
      return -1;
    }
    done += MAX (count, 0);
  }
  file->position += done;
  return done;
}

/* Returns how many bytes came out, which may be none. */
static gssize
unpack_piece (InputFile *file, guint8 *buffer, gsize size, GError **error)
{
  Unpacking *unpacking = file->unpacking;
  if (cursor_left (&unpacking->packed) == 0) {
    gssize count = read_stored (file, unpacking->room, sizeof unpacking->room, error);
    if (count < 0)
      return -1;
    unpacking->packed = cursor_new (unpacking->room, count);
  }

  gsize made = decompressor_run (file->decompressor, &unpacking->packed, buffer, size);
  DecompressorState state = decompressor_state (file->decompressor);
  unpacking->made += made;

  if (state == DECOMPRESSOR_DAMAGED)
    unpacking->fault = "is damaged";
  else if (state == DECOMPRESSOR_INSIDE && unpacking->packed.size == 0 && made == 0)
    unpacking->fault = "is cut short";
  else if (!unpack_is_within_limit (unpacking->made, file->position))
    unpacking->fault = "passes the limit of 10,000 times its packed size";
  return made;
}

static gssize
read_packed (InputFile *file, guint8 *buffer, gsize size, GError **error)
{
  const Unpacking *unpacking = file->unpacking;
  gsize done = 0;

  while (done < size && !unpacking->fault && decompressor_state (file->decompressor) != DECOMPRESSOR_ENDED) {
    gssize made = unpack_piece (file, buffer + done, size - done, error);
    if (made < 0)
      return -1;
    done += made;
  }

  /* The bytes before a fault come first, and the fault with the next read. */
  if (done > 0 || !unpacking->fault)
    return done;
  g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: the %s data %s at byte %s.", file->name,
               decompressor_name (file->decompressor), unpacking->fault,
               text_count (file->position - cursor_left (&unpacking->packed)).text);
  return -1;
}

gssize
input_file_read (InputFile *file, guint8 *buffer, gsize size, GError **error)
{
  return (file->decompressor ? read_packed : read_stored) (file, buffer, size, error);
}

InputFile *
input_file_new (const char *path, GError **error)
{
  g_autoptr (InputFile) file = g_new0 (InputFile, 1);
  file->path = g_strdup (path);
  file->name = text_for_display (path);
  file->descriptor = g_open (path, O_RDONLY | O_CLOEXEC, 0);

  struct stat status;
  if (file->descriptor < 0 || fstat (file->descriptor, &status) != 0) {
    input_error (file->name, error);
    return NULL;
  }
  file->size = S_ISREG (status.st_mode) ? status.st_size : 0;

  gssize size = read_stored (file, file->head, sizeof file->head, error);
  file->decompressor = decompressor_new (cursor_new (file->head, MAX (size, 0)));
  if (file->decompressor) {
    file->unpacking = g_new0 (Unpacking, 1);
    file->unpacking->packed = cursor_new (memcpy (file->unpacking->room, file->head, size), size);
    size = read_packed (file, file->head, sizeof file->head, error);
  }
  file->head_size = size;
  return size < 0 ? NULL : g_steal_pointer (&file);
}

void
input_file_free (InputFile *file)
{
  if (file->descriptor >= 0)
    close (file->descriptor);
  g_clear_pointer (&file->decompressor, decompressor_free);
  g_free (file->unpacking);
  g_free (file->path);
  g_free (file->name);
  g_free (file);
}
