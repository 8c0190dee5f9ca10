/* Reads one file, a list or a folder as one stream. */
#include "file-source.h"

#include "humminbird-files.h"
#include "input-file.h"
#include "location.h"
#include "records.h"
#include "text.h"

#include <glib/gstdio.h>
#include <stdint.h>

#define READ_SIZE (64 << 10)
#define PEEK_LIMIT (32 << 20) /* bytes that are searched for a file's first time */

typedef struct {
  char *path;
  gint64 start;
} Entry;

/* One file on its way through its parser. */
typedef struct {
  InputFile *file;
  Parser *parser;
  guint64 bytes_read;
  GError *error;
} Reading;

typedef struct {
  Stage stage;
  char *source;
  ParserSetup setup;

  GArray *entries;
  guint started, used;
  guint64 bytes_in_all, bytes_done;
  Reading reading;
  gboolean has_emitted; /* from the file that is being read */
} FileSource;

static void
reading_open (Reading *reading, const char *path, const char *source, ParserSetup setup)
{
  *reading = (Reading){ NULL };
  reading->file = input_file_new (path, &reading->error);
  if (!reading->file)
    return;

  const Format *format = input_file_find_format (reading->file, source, setup.vehicle, &reading->error);
  setup.name = reading->file->name;
  setup.path = reading->file->path;
  reading->parser = format ? parser_new (format, &setup) : NULL;
}

static gboolean
reading_feed (Reading *reading)
{
  guint8 buffer[READ_SIZE];
  gboolean at_start = reading->bytes_read == 0;
  gssize size = at_start ? (gssize) reading->file->head_size
                         : input_file_read (reading->file, buffer, sizeof buffer, &reading->error);
  if (size > 0) {
    parser_feed (reading->parser, at_start ? reading->file->head : buffer, size);
    reading->bytes_read = reading->file->position;
  } else {
    parser_finish (reading->parser);
  }
  return size > 0;
}

/* Parses one more piece. Returns FALSE at the end, or once the file has been given up. */
static gboolean
reading_step (Reading *reading)
{
  Parser *parser = reading->parser;
  if (!parser)
    return FALSE;

  gboolean has_more = parser->format->pull ? parser->format->pull (parser) : reading_feed (reading);
  if (parser->format->pull)
    reading->bytes_read = parser->offset;

  if (!reading->error)
    reading->error = g_steal_pointer (&parser->error);
  return has_more && !reading->error;
}

static void
reading_close (Reading *reading)
{
  g_clear_pointer (&reading->parser, parser_free);
  g_clear_pointer (&reading->file, input_file_free);
  g_clear_error (&reading->error);
}

static void
keep_first_time (SubseaRecord *record, gpointer data)
{
  gint64 *start = data;
  if (*start == G_MAXINT64)
    *start = record->time;
}

static gint64
peek_start (const FileSource *self, const char *path)
{
  gint64 start = G_MAXINT64;
  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return start;

  g_autoptr (Notes) unheard = notes_new (NULL, NULL);
  ParserSetup setup = { NULL, self->setup.options, self->setup.vehicle, unheard, keep_first_time, &start };
  Reading reading;

  reading_open (&reading, path, self->source, setup);
  while (start == G_MAXINT64 && reading.bytes_read < PEEK_LIMIT && reading_step (&reading))
    continue;
  reading_close (&reading);
  return start;
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const Entry *first = a, *second = b;
  return (first->start > second->start) - (first->start < second->start);
}

/* A file is read once, however often it is named, and so is a recording that is several files. */
static void
add_file (FileSource *self, const char *named, GHashTable *seen)
{
  guint64 recording_size = 0;
  g_autofree char *path = humminbird_files_find_main (named, &recording_size);

  GStatBuf status;
  if (g_stat (path, &status) == 0) {
    if (!g_hash_table_add (seen, g_strdup_printf ("%ju %ju", (uintmax_t) status.st_dev, (uintmax_t) status.st_ino)))
      return;
    self->bytes_in_all += MAX ((guint64) status.st_size, recording_size);
  }

  Entry entry = { g_strdup (path), 0 };
  g_array_append_val (self->entries, entry);
}

static gboolean
add_location (FileSource *self, const char *location, GHashTable *seen, GError **error)
{
  g_autofree char *path = location_to_path (location, error);
  if (!path)
    return FALSE;
  if (!g_file_test (path, G_FILE_TEST_IS_DIR)) {
    add_file (self, path, seen);
    return TRUE;
  }

  g_autoptr (GPtrArray) paths = input_folder_list (path, self->source, self->setup.vehicle, error);
  if (!paths)
    return FALSE;
  if (paths->len == 0) {
    g_autofree char *name = text_for_display (path);
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: the folder holds no file that %s reads.", name,
                 self->source);
    return FALSE;
  }

  for (guint i = 0; i < paths->len; i++)
    add_file (self, paths->pdata[i], seen);
  return TRUE;
}

static void
list_files (FileSource *self, const Locations *locations)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) wanted = g_ptr_array_new ();
  if (locations->location)
    g_ptr_array_add (wanted, locations->location);
  for (char **location = locations->locations; location && *location; location++)
    g_ptr_array_add (wanted, *location);
  if (wanted->len == 0)
    notes_fail (self->stage.notes, NAV_ERROR_SETTING, "%s has nothing to read. Set its location.", self->source);

  for (guint i = 0; i < wanted->len; i++) {
    g_autoptr (GError) error = NULL;
    if (add_location (self, wanted->pdata[i], seen, &error))
      continue;
    if (wanted->len == 1)
      notes_take_error (self->stage.notes, g_steal_pointer (&error));
    else
      notes_unused_input (self->stage.notes, "%s", error->message);
  }

  for (guint i = 0; i < self->entries->len && self->entries->len > 1; i++) {
    Entry *entry = &g_array_index (self->entries, Entry, i);
    entry->start = peek_start (self, entry->path);
  }
  g_array_sort (self->entries, compare_starts);
}

static void
emit_parsed (SubseaRecord *record, gpointer data)
{
  FileSource *self = data;

  if (!self->has_emitted) {
    g_autofree SubseaText *boundary =
        text_record_new (SUBSEA_KIND_BOUNDARY, record->time, self->reading.file->name);
    boundary->about = self->reading.parser->format->kind;
    stage_emit (&self->stage, &boundary->header);
    if (kind_is_posed (boundary->about))
      notes_figure (self->stage.notes, "format", g_variant_new_string (self->reading.parser->format->name));
    self->has_emitted = TRUE;
  }
  stage_emit (&self->stage, record);
}

static void
end_file (FileSource *self)
{
  Notes *notes = self->stage.notes;
  Reading *reading = &self->reading;

  if (!self->has_emitted && !reading->error)
    g_set_error (&reading->error, NAV_ERROR, NAV_ERROR_INPUT, "%s: holds no data, only a header.",
                 reading->file->name);
  notes_flush (notes);

  if (self->has_emitted && reading->error)
    notes_warn (notes, "%s Used what comes before it.", reading->error->message);
  else if (reading->error && self->entries->len == 1)
    notes_take_error (notes, g_steal_pointer (&reading->error));
  else if (reading->error)
    notes_unused_input (notes, "%s", reading->error->message);

  self->used += self->has_emitted;
  self->has_emitted = FALSE;
  self->bytes_done += reading->bytes_read;
  reading_close (reading);
}

static double
produce (Stage *stage)
{
  FileSource *self = (FileSource *) stage;

  if (!self->reading.parser) {
    if (self->started == self->entries->len)
      return 1;
    const Entry *entry = &g_array_index (self->entries, Entry, self->started++);
    reading_open (&self->reading, entry->path, self->source, self->setup);
  }
  if (!reading_step (&self->reading))
    end_file (self);

  guint64 done = self->bytes_done + (self->reading.parser ? self->reading.bytes_read : 0);
  return MIN (0.999, (double) done / MAX (self->bytes_in_all, 1));
}

static void
finish (Stage *stage)
{
  FileSource *self = (FileSource *) stage;

  if (self->used == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT, "None of the inputs of %s could be used.", self->source);
}

static void
clear (Stage *stage)
{
  FileSource *self = (FileSource *) stage;

  reading_close (&self->reading);
  for (guint i = 0; i < self->entries->len; i++)
    g_free (g_array_index (self->entries, Entry, i).path);
  g_array_unref (self->entries);
  g_free (self->source);
}

Stage *
file_source_new (const Locations *locations, const char *source, gconstpointer options, const Vehicle *vehicle,
                 Notes *notes)
{
  static const StageClass klass = { .produce = produce, .finish = finish, .clear = clear };
  FileSource *self = stage_new (&klass, sizeof *self, notes);

  self->source = g_strdup (source);
  self->setup = (ParserSetup){ NULL, options, vehicle, notes, emit_parsed, self };
  self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  list_files (self, locations);
  return &self->stage;
}
