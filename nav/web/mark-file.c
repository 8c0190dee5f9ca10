/* The file of marks: a GeoJSON feature collection that several programs can change in turn. */
#include "mark-file.h"

#include "location.h"
#include "notes.h"
#include "output-file.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#define LARGEST_FILE (32 << 20)
#define DEEPEST_NESTING 32
#define EMPTY_COLLECTION "{\"type\":\"FeatureCollection\",\"name\":\"marks\",\"features\":[]}"

double
member_number (JsonObject *object, const char *name)
{
  return node_number (json_object_get_member (object, name));
}

const char *
member_text (JsonObject *object, const char *name)
{
  return node_text (json_object_get_member (object, name));
}

JsonObject *
member_object (JsonObject *object, const char *name)
{
  return node_object (json_object_get_member (object, name));
}

JsonArray *
member_array (JsonObject *object, const char *name)
{
  return node_array (json_object_get_member (object, name));
}

JsonNode *
parse_json_object (const char *text, gsize size)
{
  g_autoptr (JsonParser) parser = json_parser_new ();
  int line;
  if (size == 0 || json_check_nesting (text, size, DEEPEST_NESTING, &line) != NESTING_SOUND ||
      !json_parser_load_from_data (parser, text, size, NULL))
    return NULL;

  JsonNode *root = json_parser_get_root (parser);
  return node_object (root) ? json_node_copy (root) : NULL;
}

JsonArray *
mark_file_features (JsonNode *collection)
{
  return member_array (json_node_get_object (collection), "features");
}

static gboolean
holds_marks (JsonNode *collection)
{
  JsonArray *features = mark_file_features (collection);
  if (!features || g_strcmp0 (member_text (json_node_get_object (collection), "name"), "marks") != 0)
    return FALSE;

  for (guint i = 0; i < json_array_get_length (features); i++) {
    JsonNode *feature = json_array_get_element (features, i);
    if (!JSON_NODE_HOLDS_OBJECT (feature) || !member_object (json_node_get_object (feature), "properties"))
      return FALSE;
  }
  return TRUE;
}

JsonNode *
mark_file_read (const char *path, GError **error)
{
  gsize size = 0;
  g_autofree char *text =
      access (path, F_OK) == 0 ? location_load (path, LARGEST_FILE, &size, error) : g_strdup ("");
  if (!text)
    return NULL;

  g_autoptr (JsonNode) collection =
      size > 0 ? parse_json_object (text, size) : json_from_string (EMPTY_COLLECTION, NULL);
  if (collection && holds_marks (collection))
    return g_steal_pointer (&collection);

  g_autofree char *name = text_for_display (path);
  g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT,
               "%s is not a file of marks, so it is left as it is. Name another file for the marks.", name);
  return NULL;
}

static gboolean
write_durably (const char *path, JsonNode *collection, int folder, GError **error)
{
  g_autofree char *text = json_to_string (collection, TRUE);
  g_autoptr (OutputFile) file = output_file_new (path, error);
  if (!file)
    return FALSE;

  FILE *stream = output_file_stream (file);
  fprintf (stream, "%s\n", text);
  if (fflush (stream) != 0 || (fsync (fileno (stream)) != 0 && errno != EINVAL))
    return output_error (output_file_name (file), error);
  if (!output_file_commit (file, error))
    return FALSE;

  fsync (folder);
  return TRUE;
}

JsonNode *
mark_file_edit (const char *path, MarkEdit edit, gpointer data, GError **error)
{
  /* The file is replaced, so the lock is on its folder. Where there is no locking, one program is still safe. */
  g_autofree char *folder_path = g_path_get_dirname (path);
  int folder = open (folder_path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) {
    g_autofree char *name = text_for_display (path);
    output_error (name, error);
    return NULL;
  }
  flock (folder, LOCK_EX);

  g_autoptr (JsonNode) collection = mark_file_read (path, error);
  gboolean is_saved = collection && edit (mark_file_features (collection), data, error) &&
                      write_durably (path, collection, folder, error);
  close (folder);
  return is_saved ? g_steal_pointer (&collection) : NULL;
}
