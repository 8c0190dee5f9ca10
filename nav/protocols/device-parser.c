/* What the parsers of all protocols share: finding messages among garbage, counting, and the times of records. */
#include "device-parser.h"

#include "ascii.h"
#include "sensor-log.h"
#include "sensor-settings.h"

#define FIRST_UNIX_MICROSECOND 1e15 /* in 2001; no device stays switched on for that long */
#define LAST_UNIX_MICROSECOND 7e15  /* in 2191 */
#define FURTHEST 10000.0            /* m; no DVL measures a longer range */

/* Messages make up at least one part in this many of a capture. Sonar files also hold a few, as they came. */
#define LEAST_SHARE 4

#define SEARCH_STEP 1024 /* bytes; bounds the search for a first byte that never comes */

gboolean
device_prefers (DeviceParser *self, int rank)
{
  self->best_rank = MAX (self->best_rank, rank);
  return rank == self->best_rank;
}

ParserClock
device_stamp (SubseaRecord *record, double microseconds)
{
  if (!(microseconds > 0 && microseconds < LAST_UNIX_MICROSECOND))
    return PARSER_CLOCK_NONE;
  record->time = (gint64) microseconds * MICROSECOND;
  return microseconds < FIRST_UNIX_MICROSECOND ? PARSER_CLOCK_DEVICE : PARSER_CLOCK_UTC;
}

static gint64
find_utc (DeviceParser *self, gint64 time, ParserClock clock)
{
  if (clock != PARSER_CLOCK_DEVICE)
    return clock == PARSER_CLOCK_UTC ? time : self->link_time;

  if (time < self->last_uptime - RESTART_STEP && self->origin + time <= self->order.last_time) {
    device_warn (self, "the device's clock started again. Carried on from the time before, so later times may be "
                       "too early.");
    self->origin += self->last_uptime - time + SUBSEA_SECOND;
  }
  self->last_uptime = time;
  return self->origin + time;
}

static void
release (SubseaRecord *record, gpointer data)
{
  DeviceParser *self = data;

  record->time += sensor_clock_offset (record, self->vehicle);
  self->counts.emitted++;
  parser_emit (&self->parser, record);
}

void
device_emit (DeviceParser *self, SubseaRecord *record, ParserClock clock)
{
  self->counts.readings++;
  if (self->is_previewing)
    return;

  if (self->parser.setup.is_live) {
    self->parser.clock = clock;
    self->counts.emitted++;
    parser_emit (&self->parser, record);
    return;
  }

  record->time = find_utc (self, record->time, clock);
  if (record->time < 0 || record->time >= LAST_UNIX_MICROSECOND * MICROSECOND)
    device_warn (self, "a reading has no time, nor has any message before it. Left it out.");
  else if (!record_order_push (&self->order, record))
    device_warn (self, "a reading's time is no later than that of the one before. Left one of them out.");
}

static void
count_invalid (DeviceParser *self, const char *reason)
{
  self->counts.invalid++;
  if (!self->is_previewing)
    notes_count (self->parser.setup.notes, "%s, byte %s: %s. Did not use the reading.", self->parser.setup.name,
                 text_count (self->position).text, reason);
}

void
device_reject (DeviceParser *self, const char *reason)
{
  self->counts.readings++;
  count_invalid (self, reason);
}

void
device_emit_dvl (DeviceParser *self, SubseaDvl *dvl, ParserClock clock)
{
  if (!(vec3_norm (vec3_load (dvl->velocity)) < FASTEST_DVL)) {
    SubseaDvl unknown = dvl_unknown (0);
    memcpy (dvl->velocity, unknown.velocity, sizeof dvl->velocity);
    memcpy (dvl->covariance, unknown.covariance, sizeof dvl->covariance);
    count_invalid (self, "the DVL had no lock on the bottom");
  }
  dvl->altitude = dvl->altitude < FURTHEST ? dvl->altitude : NAN;

  dvl_apply_settings (dvl, self->vehicle);
  device_emit (self, &dvl->header, clock);
}

/* A live stream is usually joined in the middle of a message, which is no damage. */
static void
lose_place (DeviceParser *self, gboolean is_cut)
{
  if (!self->parser.setup.is_live || self->counts.messages.sound > 0)
    frame_tally_lose (&self->counts.messages, self->position, is_cut);
}

/* Of the next bytes, how many cannot start a message. Every file passes through here to be recognised. */
static gsize
count_strangers (const Framing *framing, const guint8 *data, gsize size)
{
  gsize count = MIN (size, SEARCH_STEP);
  for (guint i = 0; i < sizeof framing->first_bytes && count > 0; i++) {
    const guint8 *found = memchr (data, framing->first_bytes[i], count);
    count = found ? (gsize) (found - data) : count;
  }
  return count;
}

static gsize
scan (DeviceParser *self, const guint8 *data, gsize size, gboolean at_end)
{
  const Framing *framing = self->framing;
  gsize unit_size = encoding_unit_size (self->encoding), used = 0;

  while (used < size) {
    if (framing->is_text && g_ascii_isspace (data[used])) {
      used++;
      continue;
    }

    self->position = self->parser.offset + used * unit_size;
    gsize strangers = count_strangers (framing, data + used, size - used);
    gssize length = strangers ? MESSAGE_NONE : framing->read (self, data + used, size - used, at_end);
    if (length == MESSAGE_INCOMPLETE && !at_end)
      break;

    if (length > 0) {
      frame_tally_add (&self->counts.messages, self->position);
      self->counts.message_bytes += length * unit_size;
    } else {
      lose_place (self, length == MESSAGE_INCOMPLETE);
      length = MAX (strangers, 1);
      self->parser.garbage_bytes += length;
    }
    used += length;
  }
  return used;
}

/* Text may have been saved with a byte order mark, and Windows captures it as UTF-16. Messages are ASCII. */
static gsize
decode_and_scan (DeviceParser *self, const guint8 *data, gsize size, gboolean at_end)
{
  gsize mark = 0;
  if (self->framing->is_text && self->parser.offset == 0 && size >= ENCODING_LOOKAHEAD) {
    Encoding found = encoding_detect (data, size, &mark);
    gboolean is_letter_next = mark > 0 && ascii_at (data + mark, 0, found) != NOT_ASCII;
    self->encoding = is_letter_next ? found : ENCODING_BYTES; /* since garbage too can start with a mark */
  }
  if (self->encoding == ENCODING_BYTES)
    return mark + scan (self, data + mark, size - mark, at_end);

  gsize count = (size - mark) / 2;
  g_autofree guint8 *narrow = g_malloc (count + 1);
  for (gsize i = 0; i < count; i++)
    narrow[i] = ascii_at (data + mark, i, self->encoding);
  return mark + 2 * scan (self, narrow, count, at_end);
}

static void
start (DeviceParser *self, const Framing *framing)
{
  const ParserSetup *setup = &self->parser.setup;
  self->framing = framing;
  self->vehicle = setup->vehicle;
  self->origin = setup->vehicle->start_time;
  self->link_time = NO_TIME;
  self->order = record_order_new (release, self);

  const LogOptions *options = device_wants (self, SUBSEA_KIND_FIX) ? setup->options : NULL;
  if (options)
    self->fix_source = fix_source_find (options->fix_choice, setup->name, setup->vehicle, NULL);
}

static void
preview (DeviceParser *self, const guint8 *data, gsize size)
{
  self->is_previewing = TRUE;
  decode_and_scan (self, data, MIN (size, FORMAT_HEAD_SIZE), TRUE);
  if (self->framing->finish)
    self->framing->finish (self);

  self->counts = (DeviceCounts){ 0 };
  self->parser.garbage_bytes = self->parser.other_messages = 0;
  self->link_time = NO_TIME;
  self->is_previewing = FALSE;
}

void
device_add_figure (DeviceParser *self, const char *name, guint64 count)
{
  g_autoptr (GVariant) summary = g_variant_ref_sink (notes_summary (self->parser.setup.notes));
  guint64 before = 0;
  g_variant_lookup (summary, name, "t", &before);
  notes_figure (self->parser.setup.notes, name, g_variant_new_uint64 (before + count));
}

static void
add_sensor_figure (DeviceParser *self, const char *what, guint64 count)
{
  g_autofree char *name = g_strdup_printf ("%s_%s", sensor_word (self->parser.format->kind), what);
  device_add_figure (self, name, count);
}

static void
explain_emptiness (DeviceParser *self)
{
  g_autofree char *text = g_strdup_printf (
      "%s: of %s %s message%s, none gives a %s reading that is valid and has a time.", self->parser.setup.name,
      text_count (self->counts.messages.sound).text, self->parser.format->name,
      text_plural (self->counts.messages.sound), sensor_word (self->parser.format->kind));

  if (self->framing->is_shared && self->link_time != NO_TIME) {
    SubseaRecord heartbeat = RECORD_HEADER (SubseaRecord, SUBSEA_KIND_HEARTBEAT, self->link_time);
    notes_warn (self->parser.setup.notes, "%s", text);
    parser_emit (&self->parser, &heartbeat);
  } else {
    parser_refuse (&self->parser, "%s", text);
  }
}

static void
finish (DeviceParser *self, guint64 size)
{
  FrameTally *messages = &self->counts.messages;

  if (self->framing->finish)
    self->framing->finish (self);
  record_order_flush (&self->order);
  frame_tally_finish (messages, size, messages->sound, "message");

  add_sensor_figure (self, "messages", messages->sound);
  add_sensor_figure (self, "readings", self->counts.readings);
  add_sensor_figure (self, "invalid", self->counts.invalid);
  add_sensor_figure (self, "damaged", messages->damaged);
  if (self->counts.emitted == 0 && !self->parser.setup.is_live)
    explain_emptiness (self);
}

gsize
device_parse (Parser *parser, const Framing *framing, const guint8 *data, gsize size, gboolean at_end)
{
  DeviceParser *self = (DeviceParser *) parser;

  if (!self->framing) {
    if (!parser->setup.is_live && size < FORMAT_HEAD_SIZE && !at_end)
      return 0;
    start (self, framing);
    if (!parser->setup.is_live)
      preview (self, data, size);
    self->counts.messages = (FrameTally){ parser->setup.name, "message", parser->setup.notes };
  }

  gsize used = decode_and_scan (self, data, size, at_end);
  if (at_end)
    finish (self, parser->offset + size);
  return used;
}

void
device_parser_clear (Parser *parser)
{
  record_order_clear (&((DeviceParser *) parser)->order);
}

static void
ignore (SubseaRecord *record, gpointer data)
{
}

DeviceCounts
device_try (const Format *format, const guint8 *head, gsize size)
{
  static const Vehicle blank;
  g_autoptr (Notes) unheard = notes_new (NULL, NULL);
  ParserSetup setup = { .name = "", .vehicle = &blank, .notes = unheard, .emit = ignore, .is_live = TRUE };
  g_autoptr (Parser) parser = parser_new (format, &setup);

  format->parse (parser, head, size, TRUE);
  return ((DeviceParser *) parser)->counts;
}

gboolean
device_recognise_file (const Format *format, const guint8 *head, gsize size)
{
  DeviceCounts counts = device_try (format, head, size);
  return counts.readings > 0 && counts.message_bytes * LEAST_SHARE >= size;
}
