/* Reads the records of one recording. */
#include "recording.h"

#include "codec.h"
#include "mcap-scanner.h"
#include "text.h"
#include "utc.h"

/* Offsets in the content of MCAP's entries. */
#define CHUNK_INDEX_END_TIME 8
#define STATISTICS_END_TIME 34

#define LONGEST_NAME 200 /* bytes of a topic or a schema's name that are kept */

/* How many records may come before the vehicle file: a merge can put other sources' boundaries first. */
#define VEHICLE_SEARCH 64

typedef struct {
  char *topic, *schema_name;
  const Schema *schema; /* NULL if it is none of ours */
} Channel;

struct _Recording {
  McapScanner *scanner;
  const char *name;
  Notes *notes;
  GHashTable *schema_names, *channels; /* by id */
  guint64 wanted_time;                 /* messages are passed over until one has reached it */
  guint64 end_of_time;
  gboolean has_summary; /* with the channels in it */
  Packer room;
};

typedef struct {
  const Channel *channel;
  gint64 time;
  Cursor data;
} Message;

static void
free_channel (gpointer data)
{
  Channel *channel = data;
  g_free (channel->topic);
  g_free (channel->schema_name);
  g_free (channel);
}

/* Schemas and channels. */

static gpointer
take_id (Cursor *content)
{
  return GUINT_TO_POINTER (cursor_u16le (content));
}

static char *
take_name (Cursor *content)
{
  Cursor string = mcap_take_sized (content);
  g_autofree char *bytes = g_strndup ((const char *) string.data, MIN (string.size, LONGEST_NAME));
  return text_for_display (bytes);
}

/* A schema is known by its name, which has the version in it. The first definition of an id stands. */
static void
take_definition (Recording *self, guint8 opcode, Cursor content)
{
  gpointer id = take_id (&content);

  if (opcode == MCAP_SCHEMA && id && !g_hash_table_contains (self->schema_names, id))
    g_hash_table_insert (self->schema_names, id, take_name (&content));
  if (opcode != MCAP_CHANNEL || g_hash_table_contains (self->channels, id))
    return;

  gpointer schema_id = take_id (&content);
  const char *schema_name = schema_id ? g_hash_table_lookup (self->schema_names, schema_id) : "none";
  if (!schema_name)
    return;

  Channel *channel = g_new (Channel, 1);
  channel->topic = take_name (&content);
  channel->schema_name = g_strdup (schema_name);
  channel->schema = mcap_string_is (mcap_take_sized (&content), "protobuf") ? schema_for_name (schema_name) : NULL;
  g_hash_table_insert (self->channels, id, channel);
}

/* Its copies of the definitions serve after a jump, and where the first ones are damaged. */
static void
learn_summary (Recording *self)
{
  Cursor summary = mcap_scanner_summary (self->scanner), content;
  guint8 opcode;

  for (McapOpcode wanted = MCAP_SCHEMA; wanted <= MCAP_CHANNEL; wanted++)
    for (Cursor entries = summary; mcap_next_entry (&entries, &opcode, &content);)
      if (opcode == wanted)
        take_definition (self, opcode, content);
  self->has_summary = g_hash_table_size (self->channels) > 0;
}

Recording *
recording_new (const char *path, Notes *notes, GError **error)
{
  McapScanner *scanner = mcap_scanner_new (path, notes, error);
  if (!scanner)
    return NULL;

  gint64 end_of_time = 0;
  utc_from_calendar (UTC_END_YEAR - 1, 12, 31, 23, 59, 60, &end_of_time);

  Recording *self = g_new (Recording, 1);
  *self = (Recording){ scanner, mcap_scanner_file (scanner)->name, notes, .end_of_time = end_of_time };
  self->schema_names = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  self->channels = g_hash_table_new_full (NULL, NULL, NULL, free_channel);
  learn_summary (self);
  return self;
}

void
recording_free (Recording *self)
{
  mcap_scanner_free (self->scanner);
  g_hash_table_unref (self->schema_names);
  g_hash_table_unref (self->channels);
  packer_clear (&self->room);
  g_free (self);
}

double
recording_progress (const Recording *self)
{
  return (double) mcap_scanner_offset (self->scanner) / mcap_scanner_file (self->scanner)->size;
}

/* Messages. */

static void
count_foreign (const Recording *self, const Channel *channel)
{
  if (g_str_equal (channel->schema_name, "foxglove.LocationFix") && g_str_has_suffix (channel->topic, "/location"))
    return;

  if (g_str_has_prefix (channel->schema_name, "subsea."))
    notes_count (self->notes, "%s: skipped a message on %s, whose schema %s needs protobuf or a newer Subsea.",
                 self->name, channel->topic, channel->schema_name);
  else
    notes_count (self->notes, "%s: skipped a message on %s, whose schema (%s) is not one of Subsea's.", self->name,
                 channel->topic, channel->schema_name);
}

static void
count_bad (const Recording *self, const char *fault)
{
  notes_count (self->notes, "%s: skipped a message at or after byte %s that %s.", self->name,
               text_count (mcap_scanner_offset (self->scanner)).text, fault);
}

static gboolean
read_message (Recording *self, Cursor content, Message *message)
{
  message->channel = g_hash_table_lookup (self->channels, take_id (&content));
  cursor_u32le (&content); /* its number on the channel */
  guint64 time = cursor_u64le (&content);
  cursor_u64le (&content); /* when it was published */
  message->data = cursor_take (&content, cursor_left (&content));
  message->time = time;

  if (time < self->wanted_time)
    return FALSE;

  if (content.overrun || !message->channel)
    count_bad (self, "has no known channel");
  else if (!message->channel->schema)
    count_foreign (self, message->channel);
  else if (time >= self->end_of_time)
    count_bad (self, "has a time outside the years from 1970 to " G_STRINGIFY (UTC_END_YEAR));
  else
    return TRUE;
  return FALSE;
}

/* The next one that has a schema of ours. */
static gboolean
next_message (Recording *self, Message *message)
{
  guint8 opcode;

  for (Cursor content; mcap_scanner_next (self->scanner, &opcode, &content);) {
    if (opcode != MCAP_MESSAGE) {
      take_definition (self, opcode, content);
    } else if (read_message (self, content, message)) {
      self->wanted_time = 0;
      return TRUE;
    }
  }
  return FALSE;
}

SubseaRecord *
recording_next (Recording *self)
{
  for (Message message; next_message (self, &message);) {
    SubseaRecord *record = record_decode (message.channel->schema, message.data, message.time, &self->room);
    if (record)
      return record;
    count_bad (self, "does not fit its schema, or the limit of 32 MiB");
  }
  return NULL;
}

/* The summary. */

void
recording_skip_to (Recording *self, gint64 time)
{
  Cursor summary = mcap_scanner_summary (self->scanner), content;
  guint64 offset = G_MAXUINT64;
  guint8 opcode;

  self->wanted_time = MAX (time, 0);
  while (self->has_summary && mcap_next_entry (&summary, &opcode, &content)) {
    guint64 last_time = cursor_u64le (cursor_at (&content, CHUNK_INDEX_END_TIME)),
            chunk_offset = cursor_u64le (&content);
    if (opcode == MCAP_CHUNK_INDEX && last_time >= self->wanted_time)
      offset = MIN (offset, chunk_offset);
  }

  if (offset < G_MAXUINT64)
    mcap_scanner_jump (self->scanner, offset);
}

/* Facts. */

static void
note_kind (RecordingFacts *facts, guint kind)
{
  facts->kinds |= kind_set_of (kind);
}

/* Returns FALSE if the summary does not say enough. */
static gboolean
read_statistics (Recording *self, RecordingFacts *facts)
{
  Cursor summary = mcap_scanner_summary (self->scanner), content;
  guint8 opcode = 0;

  while (opcode != MCAP_STATISTICS)
    if (!self->has_summary || !mcap_next_entry (&summary, &opcode, &content))
      return FALSE;

  guint64 last = cursor_u64le (cursor_at (&content, STATISTICS_END_TIME));
  Cursor counts = mcap_take_sized (&content);
  if (counts.size == 0 || last >= self->end_of_time)
    return FALSE;

  facts->last = MAX (facts->last, (gint64) last);
  while (cursor_left (&counts) > 0 && !counts.overrun) {
    const Channel *channel = g_hash_table_lookup (self->channels, take_id (&counts));
    if (cursor_u64le (&counts) > 0 && channel && channel->schema)
      note_kind (facts, channel->schema->kind);
  }
  return TRUE;
}

/* Returns FALSE if there are no records. */
static gboolean
read_start (Recording *self, RecordingFacts *facts)
{
  guint count = 0;

  for (SubseaRecord *record; count < VEHICLE_SEARCH && (record = recording_next (self)); count++) {
    facts->first = count == 0 ? record->time : facts->first;
    facts->last = MAX (facts->last, record->time);
    note_kind (facts, record->kind);
    if (record->kind == SUBSEA_KIND_VEHICLE && !facts->vehicle)
      facts->vehicle = g_strdup (subsea_text_get ((SubseaText *) record));
  }
  return count > 0;
}

static void
keep_first_note (NoteKind kind, const char *text, gpointer data)
{
  char **first = data;
  if (!*first)
    *first = g_strdup (text);
}

static void
explain_emptiness (const Recording *self, char *const *first_note, GError **error)
{
  notes_flush (self->notes);

  if (notes_error (self->notes))
    g_propagate_error (error, g_error_copy (notes_error (self->notes)));
  else
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: holds no records that Subsea can read.%s%s", self->name,
                 *first_note ? " " : "", *first_note ? *first_note : "");
}

RecordingFacts *
recording_facts_new (const char *path, GError **error)
{
  g_autofree char *first_note = NULL;
  g_autoptr (Notes) notes = notes_new (keep_first_note, &first_note);
  g_autoptr (Recording) self = recording_new (path, notes, error);
  if (!self)
    return NULL;

  g_autoptr (RecordingFacts) facts = g_new0 (RecordingFacts, 1);
  facts->path = g_strdup (path);
  facts->name = g_strdup (self->name);
  if (!read_start (self, facts)) {
    explain_emptiness (self, &first_note, error);
    return NULL;
  }

  if (!read_statistics (self, facts)) {
    for (Message message; next_message (self, &message);) {
      facts->last = MAX (facts->last, message.time);
      note_kind (facts, message.channel->schema->kind);
    }
  }
  return g_steal_pointer (&facts);
}

void
recording_facts_free (RecordingFacts *facts)
{
  g_free (facts->path);
  g_free (facts->name);
  g_free (facts->vehicle);
  g_free (facts);
}
