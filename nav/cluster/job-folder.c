/* The folder in which a job keeps its partial mosaics. */
#include "job-folder.h"

#include "location.h"
#include "output-file.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <json-glib/json-glib.h>
#include <sys/file.h>
#include <unistd.h>

static void
close_folder (JobFolder *folder)
{
  if (folder->descriptor >= 0)
    close (folder->descriptor);
  g_free (folder->path);
  g_free (folder->name);
  g_free (folder);
}

JobFolder *
job_folder_new (const char *output, GError **error)
{
  g_autofree char *target = location_to_path (output, error);
  if (!target)
    return NULL;

  g_autofree char *path = g_strconcat (target, ".parts", NULL);
  JobFolder *folder = g_new (JobFolder, 1);
  *folder = (JobFolder){ g_canonicalize_filename (path, NULL), text_for_display (path), -1 };
  if (g_mkdir (folder->path, 0777) == 0 || errno == EEXIST)
    folder->descriptor = g_open (folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);

  /* Some clusters' file systems have no locks, which must not stop the job. */
  if (folder->descriptor < 0)
    output_error (folder->name, error);
  else if (flock (folder->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    g_set_error (error, NAV_ERROR, NAV_ERROR_OUTPUT,
                 "%s: another subsea is making this map. Wait for it, or choose another output.", folder->name);
  else
    return folder;

  close_folder (folder);
  return NULL;
}

void
job_folder_free (JobFolder *folder)
{
  g_rmdir (folder->path);
  close_folder (folder);
}

char *
job_folder_find (const JobFolder *folder, guint task, const char *extension)
{
  return g_strdup_printf ("%s/%u.%s", folder->path, task, extension);
}

void
job_folder_remove (const JobFolder *folder, const char *pattern)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_RAW, 0, NULL);
  g_autoptr (GDir) entries = g_dir_open (folder->path, 0, NULL);

  for (const char *entry; entries && (entry = g_dir_read_name (entries));)
    if (g_regex_match (regex, entry, 0, NULL))
      unlinkat (folder->descriptor, entry, 0);
}

GVariant *
job_folder_read_outcome (const JobFolder *folder, guint task)
{
  g_autofree char *path = job_folder_find (folder, task, "json");
  g_autofree char *text = NULL;
  g_autoptr (JsonNode) root = g_file_get_contents (path, &text, NULL, NULL) ? json_from_string (text, NULL) : NULL;
  GVariant *outcome = root && JSON_NODE_HOLDS_OBJECT (root) ? json_gvariant_deserialize (root, NULL, NULL) : NULL;

  return outcome ? g_variant_ref_sink (outcome) : NULL;
}
