/* Finds the files of one Humminbird recording. */
#include "humminbird-files.h"

#include <glib/gstdio.h>
#include <string.h>

#define EXTENSION_LENGTH 4
#define MOST_BEAM_FILES 10

static gboolean
has_extension (const char *name, const char *extension)
{
  gsize length = strlen (name);
  return length > EXTENSION_LENGTH && g_ascii_strcasecmp (name + length - EXTENSION_LENGTH, extension) == 0;
}

static gboolean
names_beam (const char *name)
{
  return strlen (name) == strlen ("B000.SON") && g_ascii_strncasecmp (name, "B00", 3) == 0 &&
         g_ascii_isdigit (name[3]) && (has_extension (name, ".son") || has_extension (name, ".idx"));
}

/* The path of @stem with @extension in @folder, each in whichever case it has there, or NULL. */
static char *
find_in_any_case (const char *folder, const char *stem, const char *extension, GFileTest type)
{
  g_autofree char *upper_stem = g_ascii_strup (stem, -1), *lower_stem = g_ascii_strdown (stem, -1);
  g_autofree char *lower_extension = g_ascii_strdown (extension, -1);
  const char *stems[] = { stem, upper_stem, lower_stem }, *extensions[] = { extension, lower_extension };

  for (guint i = 0; i < G_N_ELEMENTS (stems) * G_N_ELEMENTS (extensions); i++) {
    g_autofree char *name = g_strconcat (stems[i / 2], extensions[i % 2], NULL);
    g_autofree char *path = g_build_filename (g_str_equal (folder, ".") ? "" : folder, name, NULL);
    if (g_file_test (path, type))
      return g_steal_pointer (&path);
  }
  return NULL;
}

static char *
find_summary (const char *beam_folder)
{
  g_autofree char *last = g_path_get_basename (beam_folder);
  gboolean is_named = !g_str_equal (last, ".") && !g_str_equal (last, "..");
  g_autofree char *folder = is_named ? g_strdup (beam_folder) : g_canonicalize_filename (beam_folder, NULL);
  g_autofree char *parent = g_path_get_dirname (folder), *stem = g_path_get_basename (folder);

  return find_in_any_case (parent, stem, ".DAT", G_FILE_TEST_IS_REGULAR);
}

HumminbirdFiles
humminbird_files_find (const char *path)
{
  HumminbirdFiles files = { NULL, g_ptr_array_new_with_free_func (g_free) };
  g_autofree char *name = g_path_get_basename (path), *parent = g_path_get_dirname (path), *folder = NULL;

  if (has_extension (name, ".dat")) {
    name[strlen (name) - EXTENSION_LENGTH] = '\0';
    folder = find_in_any_case (parent, name, "", G_FILE_TEST_IS_DIR);
    files.summary = g_strdup (path);
  } else if (names_beam (name)) {
    folder = g_strdup (parent);
    files.summary = find_summary (folder);
  }

  for (int beam = 0; folder && beam < MOST_BEAM_FILES; beam++) {
    g_autofree char *stem = g_strdup_printf ("B%03d", beam);
    char *found = find_in_any_case (folder, stem, ".SON", G_FILE_TEST_IS_REGULAR);
    if (found)
      g_ptr_array_add (files.beams, found);
  }
  return files;
}

void
humminbird_files_clear (HumminbirdFiles *files)
{
  g_clear_pointer (&files->summary, g_free);
  g_clear_pointer (&files->beams, g_ptr_array_unref);
}

static guint64
measure_file (const char *path)
{
  GStatBuf status;
  return path && g_stat (path, &status) == 0 ? status.st_size : 0;
}

/* A power loss leaves empty files, which cannot stand for anything. */
char *
humminbird_files_find_main (const char *path, guint64 *size)
{
  g_auto (HumminbirdFiles) files = humminbird_files_find (path);
  const char *first = NULL;
  guint64 total = 0;

  for (guint i = 0; i < files.beams->len; i++) {
    total += measure_file (files.beams->pdata[i]);
    first = first || total == 0 ? first : files.beams->pdata[i];
  }
  if (!first || !g_file_test (path, G_FILE_TEST_EXISTS))
    return g_strdup (path);

  *size = total;
  return g_strdup (measure_file (files.summary) > 0 ? files.summary : first);
}
