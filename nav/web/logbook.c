/* The marks that people make, kept in a GeoJSON file. */
#include "logbook.h"

#include "location.h"
#include "mark-file.h"
#include "message.h"
#include "notes.h"
#include "output-file.h"

#include <string.h>

/* What viewers were last told of a mark. */
typedef struct {
  GBytes *message;
  guint64 number; /* on the board */
  gboolean is_in_file;
} Told;

struct _Logbook {
  char *path;
  Scene *scene;
  Board *board;
  MarkFunc func;
  gpointer data;

  JsonNode *collection; /* as it was last read or written */
  GHashTable *told;     /* by id */
  guint last_id;
  gboolean has_unsaved_moves;
};

/* Telling viewers and the application. */

static GBytes *
describe (const Mark *mark)
{
  GString *message = message_new (mark->is_removed ? "mark-removed" : "mark");

  message_number (message, "id", mark->id, 0);
  if (!mark->is_removed) {
    message_text (message, "name", mark->name);
    message_text (message, "note", mark->note);
    message_place (message, mark->place);
    message_number (message, "time", mark->time, TIME_DECIMALS);
    message_number (message, "range", mark->range, 2);
  }
  return message_end (message);
}

static void
free_told (gpointer data)
{
  g_bytes_unref (((Told *) data)->message);
  g_free (data);
}

static void
tell (Logbook *self, const Mark *mark)
{
  Told *told = g_hash_table_lookup (self->told, GUINT_TO_POINTER (mark->id));
  if (!told) {
    told = g_new0 (Told, 1);
    g_hash_table_insert (self->told, GUINT_TO_POINTER (mark->id), told);
  }
  told->is_in_file = !mark->is_removed;
  self->last_id = MAX (self->last_id, mark->id);

  g_autoptr (GBytes) old = told->message;
  told->message = describe (mark);
  if (old && g_bytes_equal (old, told->message))
    return;

  board_pin (self->board, LANE_MARKS, &told->number, g_bytes_ref (told->message));
  if (self->func)
    self->func (mark, self->data);
}

/* Takes over @collection, and tells of all that differs in it. */
static gboolean
adopt (Logbook *self, JsonNode *collection)
{
  if (!collection)
    return FALSE;
  g_clear_pointer (&self->collection, json_node_unref);
  self->collection = collection;

  g_autoptr (GList) ids = g_hash_table_get_keys (self->told);
  for (GList *id = ids; id; id = id->next)
    ((Told *) g_hash_table_lookup (self->told, id->data))->is_in_file = FALSE;

  JsonArray *features = mark_file_features (collection);
  for (guint i = 0; i < json_array_get_length (features); i++) {
    Mark mark = mark_feature_read (json_array_get_object_element (features, i));
    if (mark.id > 0)
      tell (self, &mark);
  }

  for (GList *id = ids; id; id = id->next)
    if (!((Told *) g_hash_table_lookup (self->told, id->data))->is_in_file)
      tell (self, &(Mark){ GPOINTER_TO_UINT (id->data), "", "", { NAN, NAN }, NAN, NAN, TRUE });
  return TRUE;
}

Logbook *
logbook_new (const char *location, Scene *scene, Board *board, MarkFunc func, gpointer data, GError **error)
{
  g_autoptr (Logbook) self = g_new0 (Logbook, 1);
  self->scene = scene;
  self->board = board;
  self->told = g_hash_table_new_full (NULL, NULL, NULL, free_told);

  self->path = location_to_path (location, error);
  if (!self->path || !adopt (self, mark_file_read (self->path, error)))
    return NULL;

  /* The time to learn that marks cannot be kept is before the dive. */
  g_autoptr (OutputFile) trial = output_file_new (self->path, error);
  self->func = func;
  self->data = data;
  return trial ? g_steal_pointer (&self) : NULL;
}

void
logbook_free (Logbook *self)
{
  g_clear_pointer (&self->collection, json_node_unref);
  g_hash_table_unref (self->told);
  g_free (self->path);
  g_free (self);
}

GBytes *
logbook_dump (Logbook *self)
{
  char *text = json_to_string (self->collection, FALSE);
  return g_bytes_new_take (text, strlen (text));
}

/* Changes. */

typedef struct {
  Logbook *logbook;
  Mark mark;
} Change;

static gboolean
refuse (GError **error, const char *text)
{
  g_set_error_literal (error, NAV_ERROR, NAV_ERROR_SETTING, text);
  return FALSE;
}

static gboolean
is_plain_text (JsonObject *request, const char *member, glong longest)
{
  const char *text = json_object_has_member (request, member) ? member_text (request, member) : "";
  if (!text || !g_utf8_validate (text, -1, NULL) || g_utf8_strlen (text, -1) > longest)
    return FALSE;

  while (*text && (!g_ascii_iscntrl (*text) || g_ascii_isspace (*text)))
    text++;
  return *text == '\0';
}

static gboolean
add_feature (JsonArray *features, gpointer data, GError **error)
{
  Change *change = data;
  Mark *mark = &change->mark;
  if (json_array_get_length (features) >= MOST_MARKS)
    return refuse (error, "The file holds " G_STRINGIFY (MOST_MARKS) " marks, which is the most. Remove some.");

  mark->id = change->logbook->last_id + 1;
  for (guint i = 0; i < json_array_get_length (features); i++)
    mark->id = MAX (mark->id, mark_feature_read (json_array_get_object_element (features, i)).id + 1);

  json_array_add_object_element (features, mark_feature_new (mark, change->logbook->scene));
  return TRUE;
}

static gboolean
remove_feature (JsonArray *features, gpointer data, GError **error)
{
  const Change *change = data;

  for (guint i = 0; change->mark.id > 0 && i < json_array_get_length (features); i++) {
    if (mark_feature_read (json_array_get_object_element (features, i)).id == change->mark.id) {
      json_array_remove_element (features, i);
      return TRUE;
    }
  }
  return refuse (error, "There is no such mark.");
}

static GBytes *
make_change (Logbook *self, MarkEdit edit, Mark mark, GError **error)
{
  Change change = { self, mark };
  if (!adopt (self, mark_file_edit (self->path, edit, &change, error)))
    return NULL;

  /* A mark that another program made can be removed before this one has heard of it. */
  const Told *told = g_hash_table_lookup (self->told, GUINT_TO_POINTER (change.mark.id));
  return told ? g_bytes_ref (told->message) : describe (&(Mark){ change.mark.id, .is_removed = TRUE });
}

GBytes *
logbook_add (Logbook *self, JsonObject *request, GError **error)
{
  Mark mark = mark_read_members (request);
  gboolean is_on_waterfall = isfinite (mark.time) && isfinite (mark.range);

  if (!is_plain_text (request, "name", LONGEST_NAME))
    refuse (error, "The name must be plain text of at most " G_STRINGIFY (LONGEST_NAME) " characters.");
  else if (!is_plain_text (request, "note", LONGEST_NOTE))
    refuse (error, "The note must be plain text of at most " G_STRINGIFY (LONGEST_NOTE) " characters.");
  else if (is_on_waterfall == (isfinite (mark.place.latitude) != 0))
    refuse (error, "A mark needs either a time and a range, or a latitude and a longitude in degrees.");
  else
    return make_change (self, add_feature, mark, error);
  return NULL;
}

GBytes *
logbook_remove (Logbook *self, guint id, GError **error)
{
  return make_change (self, remove_feature, (Mark){ id }, error);
}

static gboolean
follow_all (JsonArray *features, gpointer scene, GError **error)
{
  gboolean has_moved = FALSE;
  for (guint i = 0; i < json_array_get_length (features); i++)
    has_moved |= mark_feature_follow (json_array_get_object_element (features, i), scene);
  return has_moved;
}

gboolean
logbook_follow (Logbook *self, GError **error)
{
  /* The copy in memory shows whether the file needs to be touched. */
  g_autoptr (GError) failure = NULL;
  if (follow_all (mark_file_features (self->collection), self->scene, NULL) || self->has_unsaved_moves)
    adopt (self, mark_file_edit (self->path, follow_all, self->scene, &failure));

  self->has_unsaved_moves = failure != NULL;
  if (failure)
    g_propagate_error (error, g_error_copy (failure));
  return failure == NULL;
}
