/* Files that appear only when they are whole. */
#include "output-file.h"

#include "location.h"
#include "notes.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct _OutputFile {
  char *target, *name;
  char *unfinished; /* NULL if the target is written directly */
  FILE *stream;
};

gboolean
output_error (const char *name, GError **error)
{
  const char *advice = errno == ENOSPC || errno == EDQUOT || errno == EFBIG ? "Free some space or write elsewhere."
                       : errno == ENOENT                                    ? "Create its folder first."
                                                                            : "Choose another path.";
  g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT, "%s: cannot be written: %s. %s", name,
               g_strerror (errno ? errno : EIO), advice);
  return FALSE;
}

/* Returns NULL with errno set. */
static FILE *
create_in_folder (const char *folder, char **path)
{
  g_autofree char *pattern = g_build_filename (folder, ".subsea-XXXXXX.part", NULL);
  int descriptor = g_mkstemp_full (pattern, O_RDWR | O_CLOEXEC, 0666);
  if (descriptor < 0)
    return NULL;

  *path = g_steal_pointer (&pattern);
  return fdopen (descriptor, "w+b");
}

OutputFile *
output_file_new (const char *location, GError **error)
{
  if (!location || !*location) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING, "No output file is named. Set the sink's location.");
    return NULL;
  }

  g_autofree char *path = location_to_path (location, error);
  if (!path)
    return NULL;

  g_autoptr (OutputFile) file = g_new0 (OutputFile, 1);
  file->name = text_for_display (path);

  if (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR)) {
    file->stream = g_fopen (path, "wbe");
  } else {
    char *resolved = realpath (path, NULL); /* so that a symbolic link stays one */
    file->target = resolved ? resolved : g_strdup (path);
    g_autofree char *folder = g_path_get_dirname (file->target);
    file->stream = create_in_folder (folder, &file->unfinished);
  }

  if (!file->stream) {
    output_error (file->name, error);
    return NULL;
  }
  return g_steal_pointer (&file);
}

void
output_file_free (OutputFile *file)
{
  if (file->stream)
    fclose (file->stream);
  if (file->unfinished)
    g_unlink (file->unfinished);
  g_free (file->unfinished);
  g_free (file->target);
  g_free (file->name);
  g_free (file);
}

FILE *
output_file_stream (OutputFile *file)
{
  return file->stream;
}

const char *
output_file_name (const OutputFile *file)
{
  return file->name;
}

char *
output_file_make_title (const OutputFile *file)
{
  char *title = g_path_get_basename (file->name), *dot = strrchr (title, '.');
  if (dot && dot > title)
    *dot = '\0';
  return title;
}

char *
output_file_find_draft (const OutputFile *file, GError **error)
{
  if (file->unfinished)
    return g_canonicalize_filename (file->unfinished, NULL);

  errno = ESPIPE;
  output_error (file->name, error);
  return NULL;
}

gboolean
output_file_commit (OutputFile *file, GError **error)
{
  if (fflush (file->stream) != 0 || ferror (file->stream) || fclose (g_steal_pointer (&file->stream)) != 0)
    return output_error (file->name, error);
  if (file->unfinished && g_rename (file->unfinished, file->target) != 0)
    return output_error (file->name, error);

  g_clear_pointer (&file->unfinished, g_free);
  return TRUE;
}

FILE *
scratch_file_new (const char *location, GError **error)
{
  g_autofree char *path = location ? location_to_path (location, NULL) : NULL;
  g_autofree char *name = NULL;
  FILE *stream = NULL;

  if (path && (!g_file_test (path, G_FILE_TEST_EXISTS) || g_file_test (path, G_FILE_TEST_IS_REGULAR))) {
    g_autofree char *folder = g_path_get_dirname (path);
    stream = create_in_folder (folder, &name);
  }
  if (!stream)
    stream = create_in_folder (g_get_tmp_dir (), &name);
  if (!stream) {
    g_autofree char *folder = text_for_display (g_get_tmp_dir ());
    output_error (folder, error);
    return NULL;
  }

  g_unlink (name);
  return stream;
}
