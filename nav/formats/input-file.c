/* Opens input files, unpacks those that are compressed with gzip, and finds their formats by their content. */
#include "input-file.h"

#include "formats.h"
#include "location.h"
#include "order.h"
#include "robot-log.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#define GZIP_MAGIC "\x1f\x8b\x08"
#define GZIP_ONLY 16 /* added to zlib's count of window bits */
#define DEEPEST_FOLDER 8

struct _Gunzip {
  z_stream stream;
  int status;
  guint8 packed[FORMAT_HEAD_SIZE];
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

/* Files that were joined are several members in a row. Anything else after a member is padding. */
static gssize
read_packed (InputFile *file, guint8 *buffer, gsize size, GError **error)
{
  Gunzip *gunzip = file->gunzip;
  z_stream *stream = &gunzip->stream;
  stream->next_out = buffer;
  stream->avail_out = size;

  while (stream->avail_out > 0 && (gunzip->status == Z_OK || gunzip->status == Z_STREAM_END)) {
    if (stream->avail_in == 0) {
      gssize count = read_stored (file, gunzip->packed, sizeof gunzip->packed, error);
      if (count < 0)
        return -1;
      stream->next_in = gunzip->packed;
      stream->avail_in = count;
    }
    if (gunzip->status == Z_STREAM_END && (stream->avail_in == 0 || stream->next_in[0] != GZIP_MAGIC[0]))
      return size - stream->avail_out;
    if (gunzip->status == Z_STREAM_END)
      inflateReset (stream);
    gunzip->status = inflate (stream, Z_NO_FLUSH);
  }

  /* The bytes before a fault come first, and the fault with the next read. */
  if (stream->avail_out < size || size == 0)
    return size - stream->avail_out;
  g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: the gzip data is %s at byte %s.", file->name,
               gunzip->status == Z_BUF_ERROR ? "cut short" : "damaged",
               text_count (file->position - stream->avail_in).text);
  return -1;
}

gssize
input_file_read (InputFile *file, guint8 *buffer, gsize size, GError **error)
{
  return (file->gunzip ? read_packed : read_stored) (file, buffer, size, error);
}

/* Takes the @size bytes of the head as the start of the packed data. */
static void
start_unpacking (InputFile *file, gsize size)
{
  Gunzip *gunzip = file->gunzip = g_new0 (Gunzip, 1);

  gunzip->stream.next_in = memcpy (gunzip->packed, file->head, size);
  gunzip->stream.avail_in = size;
  gunzip->status = inflateInit2 (&gunzip->stream, MAX_WBITS + GZIP_ONLY);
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
  if (size > 0 && memcmp (file->head, GZIP_MAGIC, strlen (GZIP_MAGIC)) == 0) {
    start_unpacking (file, size);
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
  if (file->gunzip)
    inflateEnd (&file->gunzip->stream);
  g_free (file->gunzip);
  g_free (file->path);
  g_free (file->name);
  g_free (file);
}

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
    { "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first" },
    { "BZh", "compressed with bzip2; unpack it first" },
    { "#ROSBAG V1", "a ROS bag of version 1; rosbag fix brings it up to date" },
    { "PK\x03\x04", "a ZIP archive; unpack it first" },
    { "\x89PNG", "a PNG picture" },
    { "\xff\xd8\xff", "a JPEG picture" },
    { "II*", "a TIFF picture" },
    { "%PDF", "a PDF document" },
    { "version https://git-lfs", "a Git LFS pointer; fetch the real file" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (known); i++) {
    gsize length = strlen (known[i].magic);
    if (file->head_size >= length && memcmp (file->head, known[i].magic, length) == 0)
      return g_strdup (known[i].description);
  }
  if (g_strstr_len ((const char *) file->head, file->head_size, "name=\"IMC\""))
    return g_strdup ("the list of IMC's messages; the log is the .lsf or .lsf.gz file beside it");
  if (g_utf8_validate_len ((const char *) file->head, MIN (file->head_size, 64), NULL))
    return g_strdup ("text");

  GString *text = g_string_new ("of an unknown type that starts with");
  for (gsize i = 0; i < MIN (file->head_size, 4); i++)
    g_string_append_printf (text, " %02x", file->head[i]);
  return g_string_free (text, FALSE);
}

/* A format that reads the file by itself would see the packed bytes. */
static const Format *
refuse_if_packed (const InputFile *file, const Format *format, GError **error)
{
  if (!file->gunzip || !format->pull)
    return format;
  g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: %s data cannot be read through gzip. Unpack it first.",
               file->name, format->name);
  return NULL;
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

  const char *last_comma = strrchr (wanted->str, ',');
  if (last_comma) {
    gssize place = last_comma - wanted->str;
    g_string_insert (g_string_erase (wanted, place, 1), place, " or");
  }

  if (!fallback) {
    g_autofree char *found =
        foreign
            ? g_strdup_printf ("%s, which %s reads%s", foreign->name, foreign->source,
                               g_str_equal (foreign->source, LOG_SOURCE) ? ". subsea info says what it holds" : "")
            : describe_stranger (file);
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: byte 0 does not start %s data. The file is %s.",
                 file->name, wanted->str, found);
  }
  return fallback;
}

gboolean
input_path_has_extension (const char *path, const char *extension)
{
  g_autofree char *lower = g_ascii_strdown (path, -1);
  if (g_str_has_suffix (lower, ".gz"))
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
