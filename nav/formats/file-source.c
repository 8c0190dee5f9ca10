/* Reads one file, a list or a folder as one stream. */
#include "file-source.h"

#include "file-reading.h"
#include "humminbird-files.h"
#include "location.h"
#include "order.h"
#include "ping.h"
#include "progress.h"
#include "share.h"
#include "text.h"

#include <glib/gstdio.h>
#include <stdint.h>

#define PEEK_LIMIT (32 << 20) /* bytes that are searched for a file's first time */
#define PEEK_PINGS 16         /* from whose size the count of a file's pings is estimated */
#define GLIMPSE_PINGS 32      /* of an earlier share's file, which show where it lies */

/* At the survey's start, and after a share: more than all stages look ahead together. */
#define CONTEXT_PINGS 4000

typedef struct {
  Stage stage;
  char *source;
  ParserSetup setup;

  Division division;
  Notes *unheard; /* for files of context */

  GArray *entries; /* of ListedFile */
  guint started, used;
  guint64 bytes_in_all, bytes_done;
  FileReading reading;
  gboolean has_emitted; /* from the file that is being read */
  guint64 pings;        /* likewise */
  guint64 role_pings[ROLE_LATER + 1];
  gint64 last_time;
} FileSource;

static void
count_peeked (SubseaRecord *record, gpointer data)
{
  ListedFile *entry = data;
  if (entry->start == G_MAXINT64)
    entry->start = record->time;
  entry->pings += record_as_ping (record) != NULL;
}

/* Finds the file's first time, and about how many pings it holds. */
static void
peek (const FileSource *self, ListedFile *entry)
{
  entry->start = G_MAXINT64;
  if (!g_file_test (entry->path, G_FILE_TEST_IS_REGULAR))
    return;

  g_autoptr (Notes) unheard = notes_new (NULL, NULL);
  ParserSetup setup = { NULL, self->setup.options, self->setup.vehicle, unheard, count_peeked, entry };
  guint wanted = self->division.section_pings > 0 ? PEEK_PINGS : 0;
  FileReading reading;

  file_reading_open (&reading, entry->path, self->source, setup);
  while ((entry->start == G_MAXINT64 || entry->pings < wanted) && reading.bytes_read < PEEK_LIMIT &&
         file_reading_step (&reading))
    continue;
  entry->pings *= reading.bytes_read > 0 ? (double) entry->size / reading.bytes_read : 1;
  file_reading_close (&reading);
}

static ListedFile *
entry_at (const FileSource *self, guint index)
{
  return &g_array_index (self->entries, ListedFile, index);
}

static gboolean
is_read_whole (const ListedFile *entry)
{
  return entry->role == ROLE_OWN || entry->role == ROLE_LEAD_IN;
}

static int
compare_starts (gconstpointer a, gconstpointer b)
{
  const ListedFile *first = a, *second = b;
  return COMPARE (first->start, second->start);
}

/* A file is read once, however often it is named, and so is a recording that is several files. */
static void
add_file (FileSource *self, const char *named, GHashTable *seen)
{
  guint64 recording_size = 0;
  g_autofree char *path = humminbird_files_find_main (named, &recording_size);

  ListedFile entry = { NULL };
  GStatBuf status;
  if (g_stat (path, &status) == 0) {
    if (!g_hash_table_add (seen, g_strdup_printf ("%ju %ju", (uintmax_t) status.st_dev, (uintmax_t) status.st_ino)))
      return;
    entry.size = MAX ((guint64) status.st_size, recording_size);

    if (self->division.number > 0 && !S_ISREG (status.st_mode)) {
      g_autofree char *name = text_for_display (path);
      notes_fail (self->stage.notes, NAV_ERROR_SETTING,
                  "%s: is a pipe or a device, which shares cannot each read. Save it as a file first.", name);
    }
  }

  entry.path = g_strdup (path);
  g_array_append_val (self->entries, entry);
}

static gboolean
add_location (FileSource *self, const char *location, GHashTable *seen, GError **error)
{
  g_autoptr (GPtrArray) paths = input_location_list (location, self->source, self->setup.vehicle, error);
  if (!paths)
    return FALSE;
  if (paths->len == 0) {
    g_autofree char *path = location_to_path (location, NULL), *name = text_for_display (path);
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: the folder holds no file that %s reads.", name,
                 self->source);
    return FALSE;
  }

  for (guint i = 0; i < paths->len; i++)
    add_file (self, paths->pdata[i], seen);
  return TRUE;
}

GPtrArray *
locations_list (const Locations *locations)
{
  GPtrArray *list = g_ptr_array_new ();

  if (locations->location)
    g_ptr_array_add (list, locations->location);
  for (char **location = locations->locations; location && *location; location++)
    g_ptr_array_add (list, *location);
  return list;
}

static void
list_files (FileSource *self, const Locations *locations)
{
  g_autoptr (GHashTable) seen = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) wanted = locations_list (locations);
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

  for (guint i = 0; i < self->entries->len && self->entries->len > 1; i++)
    peek (self, entry_at (self, i));
  g_array_sort (self->entries, compare_starts);

  division_apply (&self->division, (ListedFile *) self->entries->data, self->entries->len);
  for (guint i = 0; i < self->entries->len; i++)
    self->bytes_in_all += is_read_whole (entry_at (self, i)) ? entry_at (self, i)->size : 0;
}

static const ListedFile *
current_entry (const FileSource *self)
{
  return entry_at (self, self->started - 1);
}

static void
emit_mark (FileSource *self, SubseaRecord *record)
{
  notes_follow_share (self->stage.notes, record);
  stage_emit (&self->stage, record);
}

static void
emit_share (FileSource *self, gboolean is_end)
{
  SubseaShare share = { RECORD_HEADER (SubseaShare, SUBSEA_KIND_SHARE, self->last_time), self->division.number,
                        self->division.count, is_end };
  if (share.number > 0)
    emit_mark (self, &share.header);
}

static void
emit_boundary (FileSource *self)
{
  const Format *format = self->reading.parser->format;
  g_autofree SubseaText *boundary =
      text_record_new (SUBSEA_KIND_BOUNDARY, self->last_time, self->reading.file->name);

  boundary->about = format->kind;
  boundary->header.flags |= current_entry (self)->starts_section ? SUBSEA_RECORD_NEW_SECTION : 0;
  boundary->header.flags |= current_entry (self)->role != ROLE_OWN ? SUBSEA_RECORD_CONTEXT : 0;
  emit_mark (self, &boundary->header);
  if (kind_is_posed (format->kind))
    notes_figure (self->stage.notes, "format", g_variant_new_string (format->name));
}

static void
emit_parsed (SubseaRecord *record, gpointer data)
{
  FileSource *self = data;
  gboolean is_ping = record_as_sidescan_ping (record) != NULL;

  self->last_time = record->time;
  if (!self->has_emitted && self->used == 0)
    emit_share (self, FALSE);
  if (!self->has_emitted)
    emit_boundary (self);

  self->has_emitted = TRUE;
  self->pings += is_ping;
  self->role_pings[current_entry (self)->role] += is_ping;
  stage_emit (&self->stage, record);
}

static void
report_file (FileSource *self)
{
  Notes *notes = self->stage.notes;
  FileReading *reading = &self->reading;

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
}

static void
end_file (FileSource *self)
{
  if (current_entry (self)->role == ROLE_OWN)
    report_file (self);

  self->used += self->has_emitted;
  self->has_emitted = FALSE;
  self->pings = 0;
  self->bytes_done += is_read_whole (current_entry (self)) ? self->reading.bytes_read : 0;
  file_reading_close (&self->reading);
}

static gboolean
has_read_enough (const FileSource *self)
{
  const ListedFile *entry = current_entry (self);
  return !is_read_whole (entry) && self->role_pings[entry->role] >= CONTEXT_PINGS && self->pings >= GLIMPSE_PINGS;
}

static double
produce (Stage *stage)
{
  FileSource *self = (FileSource *) stage;

  if (!self->reading.parser) {
    if (self->started == self->entries->len || self->role_pings[ROLE_LATER] >= CONTEXT_PINGS)
      return 1;

    const ListedFile *entry = entry_at (self, self->started++);
    self->setup.notes = entry->role == ROLE_OWN ? stage->notes : self->unheard;
    file_reading_open (&self->reading, entry->path, self->source, self->setup);
  }
  if (!file_reading_step (&self->reading) || has_read_enough (self))
    end_file (self);

  gboolean counts = self->reading.parser && is_read_whole (current_entry (self));
  guint64 done = self->bytes_done + (counts ? self->reading.bytes_read : 0);
  return progress_before_end ((double) done / MAX (self->bytes_in_all, 1));
}

static void
finish (Stage *stage)
{
  FileSource *self = (FileSource *) stage;

  if (self->used == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT, "None of the inputs of %s could be used.", self->source);
  emit_share (self, TRUE);
}

static void
clear (Stage *stage)
{
  FileSource *self = (FileSource *) stage;

  file_reading_close (&self->reading);
  for (guint i = 0; i < self->entries->len; i++)
    g_free (entry_at (self, i)->path);
  g_array_unref (self->entries);
  notes_free (self->unheard);
  g_free (self->source);
}

Stage *
file_source_new_divided (const Locations *locations, Division division, const char *source, gconstpointer options,
                         const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .produce = produce, .finish = finish, .clear = clear };
  FileSource *self = stage_new (&klass, sizeof *self, notes);

  self->source = g_strdup (source);
  self->setup = (ParserSetup){ NULL, options, vehicle, notes, emit_parsed, self };
  self->division = division;
  self->unheard = notes_new (NULL, NULL);
  self->entries = g_array_new (FALSE, FALSE, sizeof (ListedFile));
  list_files (self, locations);
  return &self->stage;
}

Stage *
file_source_new (const Locations *locations, const char *source, gconstpointer options, const Vehicle *vehicle,
                 Notes *notes)
{
  return file_source_new_divided (locations, (Division){ 0 }, source, options, vehicle, notes);
}
