/* Finds the files that an input stands for, and sums them. */
#include "run-inputs.h"

#include "humminbird-files.h"
#include "input-file.h"
#include "location.h"
#include "playlist.h"
#include "text.h"

#include <glib/gstdio.h>
#include <string.h>

#define BLOCK_SIZE (1 << 16)
#define MOST_NAMED_FAULTS 20

gboolean
checksums_add_file (Checksums *checksums, const char *name, const char *path, const int *is_cancelled)
{
  FILE *stream = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_fopen (path, "rbe") : NULL;
  if (!stream)
    return FALSE;

  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autofree guchar *block = g_malloc (BLOCK_SIZE);
  while (!feof (stream) && !ferror (stream) && !(is_cancelled && g_atomic_int_get (is_cancelled)))
    g_checksum_update (checksum, block, (gssize) fread (block, 1, BLOCK_SIZE, stream));

  gboolean is_whole = feof (stream) && !ferror (stream);
  fclose (stream);
  if (is_whole)
    g_tree_insert (checksums, g_strdup (name), g_strdup (g_checksum_get_string (checksum)));
  return is_whole;
}

/* A folder stands for its sonar files, or else for its recordings, or else for the logs in it. */
static GPtrArray *
list_folder (const char *folder)
{
  GPtrArray *paths = input_folder_list (folder, "sss-src", NULL, NULL);
  if (paths && paths->len > 0)
    return paths;

  g_clear_pointer (&paths, g_ptr_array_unref);
  paths = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
  gboolean has_recordings = playlist_suits (folder);

  for (const char *name; entries && (name = g_dir_read_name (entries));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    if (*name != '.' && g_file_test (path, G_FILE_TEST_IS_REGULAR) && (!has_recordings || playlist_suits (path)))
      g_ptr_array_add (paths, g_steal_pointer (&path));
  }
  return paths;
}

/* Its name is its path from the folder @base, or from the one above if it lies outside. */
static void
add_member (Checksums *files, const char *base, const char *path, const int *is_cancelled)
{
  gsize length = strlen (base);
  gboolean is_inside = g_str_has_prefix (path, base) && path[length] == G_DIR_SEPARATOR;
  g_autofree char *name = is_inside ? g_strdup (path + length + 1) : g_path_get_basename (path);

  if (!g_tree_lookup (files, name))
    checksums_add_file (files, name, path, is_cancelled);
}

static void
add_with_companions (Checksums *files, const char *base, const char *path, const int *is_cancelled)
{
  g_auto (HumminbirdFiles) recording = humminbird_files_find (path);

  add_member (files, base, path, is_cancelled);
  if (recording.summary)
    add_member (files, base, recording.summary, is_cancelled);
  for (guint i = 0; i < recording.beams->len; i++)
    add_member (files, base, recording.beams->pdata[i], is_cancelled);
}

static void
sum_input (Checksums *files, const char *path, const int *is_cancelled)
{
  if (!g_file_test (path, G_FILE_TEST_IS_DIR)) {
    g_autofree char *base = g_path_get_dirname (path);
    add_with_companions (files, base, path, is_cancelled);
    return;
  }

  g_autoptr (GPtrArray) members = list_folder (path);
  for (guint i = 0; i < members->len; i++)
    add_with_companions (files, path, members->pdata[i], is_cancelled);
}

void
run_record_sum_inputs (RunRecord *record, const int *is_cancelled)
{
  for (guint i = 0; i < record->inputs->len; i++) {
    RunInput *input = record->inputs->pdata[i];
    sum_input (input->files, input->path, is_cancelled);
  }
}

/* Repeating. */

/* Where @path is now, if it has moved together with the folder that was at @then and is at @now. */
static char *
follow_move (const char *path, const char *then, const char *now)
{
  g_autofree char *old_base = g_canonicalize_filename (then, "/"), *new_base = g_strdup (now);

  while (!g_str_equal (old_base, "/") &&
         !(g_str_has_prefix (path, old_base) &&
           (path[strlen (old_base)] == G_DIR_SEPARATOR || !path[strlen (old_base)]))) {
    g_autofree char *old_child = old_base, *new_child = new_base;
    old_base = g_canonicalize_filename ("..", old_child + (g_str_has_prefix (old_child, "//") ? 1 : 0));
    new_base = g_canonicalize_filename ("..", new_child);
  }
  return g_build_filename (new_base, path + strlen (old_base), NULL);
}

/* A path that is not absolute, as a user may type one, starts at the record. */
static char *
find_input (const RunRecord *record, const RunInput *input, const char *folder)
{
  g_autofree char *recorded = g_canonicalize_filename (input->path, folder);
  g_autofree char *moved =
      record->folder && g_path_is_absolute (input->path) ? follow_move (recorded, record->folder, folder) : NULL;

  return moved && g_file_test (moved, G_FILE_TEST_EXISTS) ? g_steal_pointer (&moved) : g_steal_pointer (&recorded);
}

static void
add_fault (GPtrArray *faults, const char *path, const char *name, const char *fault)
{
  g_autofree char *base = g_file_test (path, G_FILE_TEST_IS_DIR) ? g_strdup (path) : g_path_get_dirname (path);
  g_autofree char *member = name ? g_build_filename (base, name, NULL) : g_strdup (path);
  g_autofree char *shown = text_for_display (member);
  g_ptr_array_add (faults, g_strjoin (" ", shown, fault, NULL));
}

static void
check_input (const RunInput *input, const char *path, GPtrArray *faults)
{
  if (g_tree_nnodes (input->files) == 0 || !g_file_test (path, G_FILE_TEST_EXISTS)) {
    add_fault (faults, path, NULL,
               g_tree_nnodes (input->files) == 0 ? "has no checksum in the record" : "is missing");
    return;
  }

  g_autoptr (GTree) present = checksums_new ();
  sum_input (present, path, NULL);
  for (GTreeNode *node = g_tree_node_first (input->files); node; node = g_tree_node_next (node)) {
    const char *checksum = g_tree_lookup (present, g_tree_node_key (node));
    if (g_strcmp0 (checksum, g_tree_node_value (node)) != 0)
      add_fault (faults, path, g_tree_node_key (node), checksum ? "has changed" : "is missing or cannot be read");
  }
  for (GTreeNode *node = g_tree_node_first (present); node; node = g_tree_node_next (node))
    if (!g_tree_lookup (input->files, g_tree_node_key (node)))
      add_fault (faults, path, g_tree_node_key (node), "is new");
}

static void
refuse (const char *name, GPtrArray *faults, GError **error)
{
  guint unnamed = faults->len - MIN (faults->len, MOST_NAMED_FAULTS);

  g_ptr_array_set_size (faults, (int) (faults->len - unnamed));
  if (unnamed > 0)
    g_ptr_array_add (faults, g_strdup_printf ("and %s more", text_count (unnamed).text));
  g_ptr_array_add (faults, NULL);

  g_autofree char *all = g_strjoinv ("; ", (char **) faults->pdata);
  g_set_error (
      error, NAV_ERROR, NAV_ERROR_INPUT,
      "%s: the run cannot be repeated: %s. Put the inputs back as they were, or correct their paths in the record.",
      name, all);
}

GStrv
run_record_prepare_repeat (const RunRecord *record, const char *location, GError **error)
{
  g_autofree char *name = text_for_display (location), *path = location_to_path (location, NULL);
  g_autofree char *whole = g_canonicalize_filename (path, NULL), *folder = g_path_get_dirname (whole);
  if (g_strcmp0 (record->command, "survey") != 0 || record->inputs->len == 0 ||
      g_tree_nnodes (record->outputs) == 0) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: %s", name,
                 g_strcmp0 (record->command, "survey") != 0
                     ? "subsea survey did not make this run. Repeat the pipeline that did."
                     : "the record is cut short: its inputs or its outputs are missing.");
    return NULL;
  }

  g_autoptr (GStrvBuilder) arguments = g_strv_builder_new ();
  g_autoptr (GPtrArray) faults = g_ptr_array_new_with_free_func (g_free);
  g_strv_builder_add (arguments, record->command);

  for (guint i = 0; i < record->settings->len; i++) {
    g_autofree char *word = g_strconcat ("--", record->settings->pdata[i], NULL);
    g_strv_builder_add (arguments, word);
  }
  for (guint i = 0; i < record->inputs->len; i++) {
    const RunInput *input = record->inputs->pdata[i];
    g_autofree char *found = find_input (record, input, folder);
    g_autofree char *word = input->flag ? g_strconcat ("--", input->flag, "=", found, NULL) : g_strdup (found);
    check_input (input, found, faults);
    g_strv_builder_add (arguments, word);
  }

  if (faults->len == 0)
    return g_strv_builder_end (arguments);
  refuse (name, faults, error);
  return NULL;
}

char *
run_record_compare_outputs (const RunRecord *record, const RunRecord *again)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (GTreeNode *node = g_tree_node_first (record->outputs); node; node = g_tree_node_next (node))
    if (g_strcmp0 (g_tree_lookup (again->outputs, g_tree_node_key (node)), g_tree_node_value (node)) != 0)
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", (const char *) g_tree_node_key (node));
  return names->len > 0 ? text_for_display (names->str) : NULL;
}
