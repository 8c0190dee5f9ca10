/* Finds the formats of input files by their content, and the files in a folder that suit a source. */
#include "formats.h"
#include "input-file.h"
#include "location.h"
#include "order.h"
#include "robot-log.h"
#include "text.h"

#define DEEPEST_FOLDER 8
#define TEXT_PROOF_SIZE 64 /* bytes by which a stranger is called text */

static gboolean
is_recognised_as (const InputFile *file, const Format *format, const Vehicle *vehicle)
{
  return format->recognise && format->recognise (file->head, file->head_size, file->path, vehicle);
}

/* What a file that is none of ours looks like, to follow "it is". */
static char *
describe_stranger (const InputFile *file)
{
  static const struct {
    const char *magic, *description;
  } known[] = {
    { "\x1f\x8b", "compressed with gzip twice, or damaged; unpack it first" },
    { ZSTD_START, "compressed with zstd twice; unpack it first" },
    { "BZh", "compressed with bzip2; unpack it first" },
    { "#ROSBAG V1", "a ROS bag of version 1; rosbag fix brings it up to date" },
    { "PK\x03\x04", "a ZIP archive; unpack it first" },
    { "\x89PNG", "a PNG picture" },
    { "\xff\xd8\xff", "a JPEG picture" },
    { "II*", "a TIFF picture" },
    { "%PDF", "a PDF document" },
    { "version https://git-lfs", "a Git LFS pointer; fetch the real file" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (known); i++)
    if (cursor_starts_with (cursor_new (file->head, file->head_size), known[i].magic))
      return g_strdup (known[i].description);
  if (g_strstr_len ((const char *) file->head, file->head_size, "name=\"IMC\""))
    return g_strdup ("the list of IMC's messages; the log is the .lsf or .lsf.gz file beside it");
  if (g_utf8_validate_len ((const char *) file->head, MIN (file->head_size, TEXT_PROOF_SIZE), NULL))
    return g_strdup ("text");

  GString *text = g_string_new ("of an unknown type that starts with");
  for (gsize i = 0; i < MIN (file->head_size, 4); i++)
    g_string_append_printf (text, " %02x", file->head[i]);
  return g_string_free (text, FALSE);
}

static const Format *
refuse_if_packed (const InputFile *file, const Format *format, GError **error)
{
  if (!file->decompressor || !format->is_file_set)
    return format;
  g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: %s data cannot be read through %s. Unpack it first.",
               file->name, format->name, decompressor_name (file->decompressor));
  return NULL;
}

/* @wanted names the source's formats, with commas between. @foreign is another source's that fits, or NULL. */
static void
refuse_stranger (const InputFile *file, GString *wanted, const Format *foreign, GError **error)
{
  const char *last_comma = strrchr (wanted->str, ',');
  if (last_comma) {
    gssize place = last_comma - wanted->str;
    g_string_insert (g_string_erase (wanted, place, 1), place, " or");
  }

  const char *advice =
      foreign && g_str_equal (foreign->source, LOG_SOURCE) ? ". subsea info says what it holds" : "";
  g_autofree char *found = foreign
                               ? g_strdup_printf ("%s, which %s reads%s", foreign->name, foreign->source, advice)
                               : describe_stranger (file);
  g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: byte 0 does not start %s data. The file is %s.", file->name,
               wanted->str, found);
}

const Format *
input_file_find_format (const InputFile *file, const char *source, const Vehicle *vehicle, GError **error)
{
  if (file->head_size == 0) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: the file is empty (0 bytes). Copy or export it again.",
                 file->name);
    return NULL;
  }

  const Format *fallback = NULL, *foreign = NULL;
  g_autoptr (GString) wanted = g_string_new (NULL);

  for (const Format *const *format = all_formats; *format; format++) {
    gboolean is_ours = g_str_equal ((*format)->source, source);
    if (is_recognised_as (file, *format, vehicle)) {
      if (is_ours)
        return refuse_if_packed (file, *format, error);
      foreign = foreign ? foreign : *format;
    } else if (is_ours) {
      fallback = (*format)->is_fallback ? *format : fallback;
      g_string_append_printf (wanted, "%s%s", wanted->len ? ", " : "", (*format)->name);
    }
  }

  if (!fallback)
    refuse_stranger (file, wanted, foreign, error);
  return fallback;
}

gboolean
input_path_has_extension (const char *path, const char *extension)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);
  if (g_str_has_suffix (lower, ".gz") || g_str_has_suffix (lower, ".zst") || g_str_has_suffix (lower, ".zstd"))
    *strrchr (lower, '.') = '\0';

  const char *dot = strrchr (lower, '.');
  return extension && dot && g_ascii_strcasecmp (dot, extension) == 0;
}

gboolean
input_path_suits (const char *path, const char *source, const Vehicle *vehicle)
{
  /* A look into a pipe would use up its start. */
  g_autoptr (InputFile) file = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? input_file_new (path, NULL) : NULL;

  for (const Format *const *format = all_formats; *format; format++)
    if (g_str_equal ((*format)->source, source) && (input_path_has_extension (path, (*format)->extension) ||
                                                    (file && is_recognised_as (file, *format, vehicle))))
      return TRUE;
  return FALSE;
}

/* Also searches @depth levels of the folders inside it. Returns FALSE, with errno set, if it cannot be opened. */
static gboolean
add_folder (GPtrArray *paths, const char *folder, guint depth, const char *source, const Vehicle *vehicle)
{
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);

  for (const char *entry; entries && (entry = g_dir_read_name (entries));) {
    g_autofree char *path = g_build_filename (folder, entry, NULL);
    if (entry[0] == '.')
      continue;
    if (g_file_test (path, G_FILE_TEST_IS_REGULAR) && input_path_suits (path, source, vehicle))
      g_ptr_array_add (paths, g_steal_pointer (&path));
    else if (depth > 0 && g_file_test (path, G_FILE_TEST_IS_DIR) && !g_file_test (path, G_FILE_TEST_IS_SYMLINK))
      add_folder (paths, path, depth - 1, source, vehicle);
  }
  return entries != NULL;
}

GPtrArray *
input_folder_list (const char *folder, const char *source, const Vehicle *vehicle, GError **error)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  if (!add_folder (paths, folder, g_str_equal (source, "sss-src") ? DEEPEST_FOLDER : 0, source, vehicle)) {
    g_autofree char *name = text_for_display (folder);
    input_error (name, error);
    return NULL;
  }
  g_ptr_array_sort (paths, compare_strings);
  return g_steal_pointer (&paths);
}

GPtrArray *
input_location_list (const char *location, const char *source, const Vehicle *vehicle, GError **error)
{
  g_autofree char *path = location_to_path (location, error);
  if (!path)
    return NULL;
  if (g_file_test (path, G_FILE_TEST_IS_DIR))
    return input_folder_list (path, source, vehicle, error);

  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (paths, g_steal_pointer (&path));
  return paths;
}
