/* A set of files that is drafted in a hidden folder inside its own, and moved up when all of it is whole. */
#include "result-folder.h"

#include "location.h"
#include "notes.h"
#include "output-file.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define DRAFTS ".subsea-unfinished"

struct _ResultFolder {
  char *path;
  char *draft_folder; /* NULL until it is ours */
  GPtrArray *paths, *drafts;
  int lock;
  gboolean is_new;
};

static gboolean
fail_at (const char *path, int cause, GError **error)
{
  g_autofree char *name = text_for_display (path);
  errno = cause;
  return output_error (name, error);
}

/* Where the file system has no locks, the run goes on without one. */
static gboolean
enter (ResultFolder *folder, GError **error)
{
  folder->is_new = !g_file_test (folder->path, G_FILE_TEST_EXISTS);
  if (g_mkdir_with_parents (folder->path, 0777) == 0)
    folder->lock = g_open (folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
  if (folder->lock < 0)
    return fail_at (folder->path, errno, error);

  if (flock (folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    g_autofree char *name = text_for_display (folder->path);
    g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
                 "%s: another run is writing its results there. Wait for it, or choose another folder.", name);
    return FALSE;
  }
  return TRUE;
}

static void
remove_drafts (const char *draft_folder)
{
  g_autoptr (GDir) entries =
      g_file_test (draft_folder, G_FILE_TEST_IS_SYMLINK) ? NULL : g_dir_open (draft_folder, 0, NULL);

  for (const char *name; entries && (name = g_dir_read_name (entries));) {
    g_autofree char *path = g_build_filename (draft_folder, name, NULL);
    g_unlink (path);
  }
  g_rmdir (draft_folder);
}

/* Only a folder in a file's place makes a move within one's own folder fail. */
static gboolean
check_places (const ResultFolder *folder, GError **error)
{
  for (guint i = 0; i < folder->paths->len; i++)
    if (g_file_test (folder->paths->pdata[i], G_FILE_TEST_IS_DIR))
      return fail_at (folder->paths->pdata[i], EISDIR, error);
  return TRUE;
}

const char *
result_folder_add (ResultFolder *folder, const char *name)
{
  g_autofree char *base = g_strdelimit (g_strdup (name), "/", '-');

  g_ptr_array_add (folder->paths, g_build_filename (folder->path, name, NULL));
  g_ptr_array_add (folder->drafts, g_build_filename (folder->draft_folder, base, NULL));
  return folder->drafts->pdata[folder->drafts->len - 1];
}

ResultFolder *
result_folder_new (const char *location, const char *const *names, GError **error)
{
  if (!location || !*location) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING, "No output folder is named. Set the sink's location.");
    return NULL;
  }

  g_autoptr (ResultFolder) folder = g_new0 (ResultFolder, 1);
  folder->lock = -1;
  folder->paths = g_ptr_array_new_with_free_func (g_free);
  folder->drafts = g_ptr_array_new_with_free_func (g_free);
  folder->path = location_to_path (location, error);
  if (!folder->path || !enter (folder, error))
    return NULL;

  folder->draft_folder = g_build_filename (folder->path, DRAFTS, NULL);
  for (; *names; names++)
    result_folder_add (folder, *names);

  remove_drafts (folder->draft_folder); /* of a run that was killed */
  if (g_mkdir (folder->draft_folder, 0777) != 0) {
    fail_at (folder->path, errno, error);
    return NULL;
  }
  return check_places (folder, error) ? g_steal_pointer (&folder) : NULL;
}

void
result_folder_free (ResultFolder *folder)
{
  if (folder->draft_folder)
    remove_drafts (folder->draft_folder);
  if (folder->draft_folder && folder->is_new)
    g_rmdir (folder->path);
  if (folder->lock >= 0)
    close (folder->lock);

  g_ptr_array_unref (folder->paths);
  g_ptr_array_unref (folder->drafts);
  g_free (folder->draft_folder);
  g_free (folder->path);
  g_free (folder);
}

const char *
result_folder_get_draft (const ResultFolder *folder, guint index)
{
  return folder->drafts->pdata[index];
}

const char *
result_folder_get_path (const ResultFolder *folder, guint index)
{
  return folder->paths->pdata[index];
}

gboolean
result_folder_commit (ResultFolder *folder, GError **error)
{
  if (!check_places (folder, error))
    return FALSE;
  for (guint i = 0; i < folder->drafts->len; i++)
    if (!g_file_test (folder->drafts->pdata[i], G_FILE_TEST_IS_REGULAR))
      return fail_at (folder->drafts->pdata[i], ENOENT, error);

  for (guint i = 0; i < folder->paths->len; i++) {
    g_autofree char *parent = g_path_get_dirname (folder->paths->pdata[i]);
    if (g_mkdir_with_parents (parent, 0777) != 0)
      return fail_at (parent, errno, error);
  }

  for (guint i = 0; i < folder->drafts->len; i++)
    if (g_rename (folder->drafts->pdata[i], folder->paths->pdata[i]) != 0)
      return fail_at (folder->paths->pdata[i], errno, error);

  g_rmdir (folder->draft_folder);
  return TRUE;
}

gboolean
result_folder_deliver (ResultFolder *folder, guint report, Notes *notes, GError **error)
{
  if (!result_folder_commit (folder, error))
    return FALSE;

  notes_figure (notes, "report",
                g_variant_new_take_string (text_for_display (result_folder_get_path (folder, report))));
  return TRUE;
}
