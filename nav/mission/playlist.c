/* The recordings that some locations name. */
#include "playlist.h"

#include "input-file.h"
#include "location.h"
#include "mcap.h"
#include "text.h"

#include <stdlib.h>

static gboolean
is_recording (const char *path)
{
  /* A look into a pipe would use up its start. */
  g_autoptr (InputFile) file = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? input_file_new (path, NULL) : NULL;
  if (file && file->head_size >= MCAP_MAGIC_SIZE && memcmp (file->head, MCAP_MAGIC, MCAP_MAGIC_SIZE) == 0)
    return !mcap_is_ros_bag (file->head, file->head_size);

  g_autofree char *lower = g_ascii_strdown (path, -1);
  return g_str_has_suffix (lower, ".mcap");
}

static GPtrArray *
list_folder (const char *folder)
{
  GPtrArray *paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);

  for (const char *entry; entries && (entry = g_dir_read_name (entries));) {
    g_autofree char *path = g_build_filename (folder, entry, NULL);
    if (entry[0] != '.' && g_file_test (path, G_FILE_TEST_IS_REGULAR) && is_recording (path))
      g_ptr_array_add (paths, g_steal_pointer (&path));
  }
  return paths;
}

gboolean
playlist_suits (const char *location)
{
  g_autofree char *path = location_to_path (location, NULL);
  if (!path || !g_file_test (path, G_FILE_TEST_IS_DIR))
    return path && is_recording (path);

  g_autoptr (GPtrArray) paths = list_folder (path);
  return paths->len > 0;
}

/* @seen holds the real paths so far, so that a file that is named twice plays once. */
static void
add_file (Playlist *self, const char *path, GHashTable *seen)
{
  char *real = realpath (path, NULL);
  if (real && !g_hash_table_add (seen, real))
    return;

  g_autoptr (GError) error = NULL;
  RecordingFacts *facts = recording_facts_new (path, &error);
  if (!facts) {
    g_ptr_array_add (self->faults, g_strdup (error->message));
    return;
  }

  self->first = self->recordings->len == 0 ? facts->first : MIN (self->first, facts->first);
  self->last = MAX (self->last, facts->last);
  self->kinds |= facts->kinds;
  g_ptr_array_add (self->recordings, facts);
}

static void
add_location (Playlist *self, const char *location, GHashTable *seen)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *path = location_to_path (location, &error);
  if (!path) {
    g_ptr_array_add (self->faults, g_strdup (error->message));
    return;
  }
  if (!g_file_test (path, G_FILE_TEST_IS_DIR)) {
    add_file (self, path, seen);
    return;
  }

  g_autoptr (GPtrArray) paths = list_folder (path);
  g_autofree char *name = text_for_display (path);
  if (paths->len == 0)
    g_ptr_array_add (self->faults, g_strdup_printf ("%s: the folder holds no recording that can be read.", name));
  for (guint i = 0; i < paths->len; i++)
    add_file (self, paths->pdata[i], seen);
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const RecordingFacts *one = *(RecordingFacts *const *) a, *other = *(RecordingFacts *const *) b;
  return one->first != other->first ? (one->first > other->first ? 1 : -1) : strcmp (one->path, other->path);
}

Playlist *
playlist_new (const Locations *locations)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, free, NULL);
  Playlist *self = g_new0 (Playlist, 1);

  self->recordings = g_ptr_array_new_with_free_func ((GDestroyNotify) recording_facts_free);
  self->faults = g_ptr_array_new_with_free_func (g_free);

  g_autoptr (GPtrArray) list = locations_list (locations);
  for (guint i = 0; i < list->len; i++)
    add_location (self, list->pdata[i], seen);

  g_ptr_array_sort (self->recordings, compare_starts);
  return self;
}

void
playlist_free (Playlist *self)
{
  g_ptr_array_unref (self->recordings);
  g_ptr_array_unref (self->faults);
  g_free (self);
}

const RecordingFacts *
playlist_find_vehicle (const Playlist *self)
{
  for (guint i = 0; i < self->recordings->len; i++)
    if (((const RecordingFacts *) self->recordings->pdata[i])->vehicle)
      return self->recordings->pdata[i];
  return NULL;
}
