/* The link to one device: keeps it connected and started, and gives its records on the time base. */
#include "link.h"

#include "connection.h"
#include "health-watch.h"
#include "records.h"
#include "scalar.h"
#include "text.h"
#include "utc.h"

#define RETRY_PERIOD (SUBSEA_SECOND / 4) /* a refused attempt costs next to nothing, and a gap costs data */
#define DATE_WAIT (SUBSEA_SECOND / 4)    /* at the start, for any sensor that knows the date to speak */
#define KEEP_ALIVE_PERIOD SUBSEA_SECOND
#define PROMPT_DELAY SUBSEA_SECOND /* after which a sonar that says nothing is taken to need a start */
#define ANSWER_WAIT SUBSEA_SECOND  /* after which a request, or its answer, is taken as lost */
#define MOST_REPEATS 5             /* of a request, before the device is started again */

typedef struct {
  SubseaRecord *record; /* with the device's own time */
  const Format *format;
  ParserClock clock;
  gint64 arrival;
} Message;

struct _Link {
  Address *address;
  DecoderSetup setup;
  Rig *rig;
  Timebase *timebase;
  RecordFunc emit;
  gpointer data;

  Decoder *decoder; /* NULL until the link is first tended */
  HealthWatch watch;
  SensorClock clocks[PARSER_CLOCK_NONE + 1];
  GPtrArray *announced; /* the formats that have had their boundary record */
  GQueue undated;       /* of Message: the first few, while they wait for the date */
  gboolean has_ended;

  Connection *connection;
  char *fault;                   /* why the last one closed, until something comes on another */
  gint64 opened;                 /* when that was last tried */
  gboolean has_heard, was_heard; /* on this connection, and on any before it */
  const Protocol *started;
  guint keep_alives, wakes;
  gint64 next_keep_alive;

  /* For a device that must be asked. */
  guint64 answered;
  guint repeats; /* how often the next request has been sent */
  gint64 last_request;
};

Link *
link_new (Address *address, const DecoderSetup *setup, Rig *rig, Timebase *timebase, RecordFunc emit, gpointer data)
{
  Link *self = g_new (Link, 1);

  *self = (Link){ address, *setup, rig, timebase, emit, data, .announced = g_ptr_array_new () };
  address->settings.sound_speed = known_or (setup->vehicle->water.sound_speed, 0);
  return self;
}

/* Records. */

static void
announce (Link *self, const Format *format, gint64 time)
{
  g_autofree SubseaText *boundary = text_record_new (SUBSEA_KIND_BOUNDARY, time, self->address->name);

  boundary->about = format->kind;
  self->emit (&boundary->header, self->data);
  g_ptr_array_add (self->announced, (gpointer) format);
  if (kind_is_posed (format->kind))
    notes_figure (self->setup.notes, "format", g_variant_new_string (format->name));
}

static void
move_to_side (SubseaPing *ping, SubseaSide side)
{
  if (ping && ping->swath[side].count == 0) {
    SubseaSwath empty = ping->swath[side];
    ping->swath[side] = ping->swath[!side];
    ping->swath[!side] = empty;
  }
}

static void
pass_on (Link *self, const Message *message)
{
  SubseaRecord *record = message->record;
  SensorClock *clock = &self->clocks[message->clock];
  gint64 offset = clock->offset;
  guint steps = clock->steps;

  record->time = timebase_map (self->timebase, clock, message->clock, record->time, message->arrival);
  if (clock->steps > steps)
    notes_count (self->setup.notes, "%s: its clock was out of step by %s s, and was brought back in.",
                 self->address->name, text_number (utc_to_seconds (offset - clock->offset), 3).text);
  if (message->clock != PARSER_CLOCK_NONE)
    self->watch.health.clock_offset = utc_to_seconds (clock->offset);

  if (!g_ptr_array_find (self->announced, message->format, NULL))
    announce (self, message->format, record->time);
  self->emit (record, self->data);
}

static void
free_message (gpointer message)
{
  g_free (((Message *) message)->record);
  g_free (message);
}

static gboolean
must_wait (const Link *self, const Message *message, gint64 now)
{
  return !self->has_ended && now - message->arrival < DATE_WAIT &&
         timebase_lacks_date (self->timebase, message->clock, message->record->time);
}

static void
release_undated (Link *self, gint64 now)
{
  for (Message *first; (first = g_queue_peek_head (&self->undated)) && !must_wait (self, first, now);) {
    pass_on (self, first);
    free_message (g_queue_pop_head (&self->undated));
  }
}

/* An answer to a request that was repeated comes twice, and must not leave two requests under way. */
static void
note_answer (Link *self, const SubseaRecord *record)
{
  const Protocol *protocol = self->started;

  if (protocol && (!protocol->answers || protocol->answers (&self->address->settings, self->answered, record))) {
    self->answered++;
    self->repeats = 0;
  }
}

static void
take_record (SubseaRecord *record, const Parser *parser, gpointer data)
{
  Link *self = data;
  Message message = { record, parser->format, parser->clock, self->watch.last_bytes };

  self->watch.last_record = message.arrival;
  self->watch.health.records++;
  note_answer (self, record);
  if (self->address->has_side)
    move_to_side (record_as_ping (record), self->address->side);

  if (must_wait (self, &message, message.arrival)) {
    message.record = g_memdup2 (record, record->size);
    g_queue_push_tail (&self->undated, g_memdup2 (&message, sizeof message));
    return;
  }

  release_undated (self, message.arrival);
  pass_on (self, &message);
}

static void
take_bytes (const guint8 *bytes, gsize size, gpointer data)
{
  Link *self = data;

  if (!self->has_heard) {
    self->watch.health.reconnections += self->was_heard;
    self->has_heard = self->was_heard = TRUE;
  }
  self->watch.last_bytes = monotonic_now ();
  self->watch.health.bytes += size;
  decoder_feed (self->decoder, bytes, size);
}

/* Commands. */

static void
send_command (Link *self, void (*write) (const DeviceSettings *, GByteArray *))
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (write)
    write (&self->address->settings, bytes);
  connection_send (self->connection, bytes);
}

/* A link on the network that has never said anything may lead to a sonar that waits to be started. */
static const Protocol *
guess_protocol (const Link *self, gint64 now)
{
  if (decoder_protocol (self->decoder))
    return decoder_protocol (self->decoder);
  if (self->address->likely || self->was_heard || now - self->opened < PROMPT_DELAY)
    return self->address->likely;

  if (self->address->scheme == ADDRESS_SERIAL)
    return NULL;
  if (g_str_equal (self->setup.source, "scan-src"))
    return protocol_for_kind (SUBSEA_KIND_SCAN_BEAM);
  return g_str_equal (self->setup.source, "sss-src") ? protocol_for_kind (SUBSEA_KIND_PING) : NULL;
}

static void
start_device (Link *self, const Protocol *protocol, gint64 now)
{
  if (protocol->learns_baud)
    connection_offer_baud (self->connection);
  send_command (self, protocol->start);
  self->started = protocol;
  self->keep_alives = self->wakes = self->repeats = 0;
  self->next_keep_alive = now;
}

static void
send_request (Link *self, gint64 now)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (self->repeats == MOST_REPEATS)
    start_device (self, self->started, now);
  self->started->request (&self->address->settings, self->answered, bytes);
  connection_send (self->connection, bytes);
  self->last_request = now;
  self->repeats++;
}

static void
command_device (Link *self, gint64 now)
{
  const Protocol *protocol = connection_has_peer (self->connection) ? guess_protocol (self, now) : NULL;
  if (!protocol)
    return;

  if (protocol != self->started)
    start_device (self, protocol, now);
  if (protocol->request && (self->repeats == 0 || now - self->last_request >= ANSWER_WAIT))
    send_request (self, now);
  if (now < self->next_keep_alive)
    return;

  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  if (protocol->keep_alive)
    protocol->keep_alive (self->keep_alives++, bytes);
  if (protocol->wake && now - MAX (self->watch.last_record, self->opened) >= self->watch.timeout)
    protocol->wake (self->wakes++, bytes);
  connection_send (self->connection, bytes);
  self->next_keep_alive = now + KEEP_ALIVE_PERIOD;
}

/* The connection. */

static void
close_connection (Link *self, const char *fault)
{
  g_free (self->fault);
  self->fault = g_strdup (fault);
  g_clear_pointer (&self->connection, connection_free);
  decoder_restart (self->decoder);

  self->started = NULL;
  self->has_heard = FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (self->clocks); i++)
    self->clocks[i].is_fresh = TRUE;
}

/* A cable that is pulled closes nothing, and a parser can lose its way. A new connection mends both. */
static gboolean
is_stuck (const Link *self, gint64 now)
{
  const HealthWatch *watch = &self->watch;
  gint64 last_of_use = MAX (self->opened, MAX (watch->last_record, watch->last_message));

  return self->address->reconnects && now - last_of_use > 2 * watch->timeout;
}

static void
keep_connected (Link *self, gint64 now)
{
  if (self->connection && connection_fault (self->connection)) {
    close_connection (self, connection_fault (self->connection));
    self->has_ended = !self->address->reconnects;
  } else if (self->connection && is_stuck (self, now)) {
    close_connection (self, connection_is_open (self->connection) ? NULL : "The device does not answer");
  }

  if (!self->connection && !self->has_ended && now - self->opened >= RETRY_PERIOD) {
    self->connection = connection_new (self->address, take_bytes, self);
    self->opened = now;
  }

  /* A device that accepts and hangs up at once is still down. */
  if (self->connection && connection_is_open (self->connection) &&
      (self->has_heard || now - self->opened > self->watch.timeout))
    g_clear_pointer (&self->fault, g_free);
}

static void
judge_health (Link *self, gint64 now)
{
  SubseaHealth *health = &self->watch.health;
  const Protocol *protocol =
      decoder_protocol (self->decoder) ? decoder_protocol (self->decoder) : self->address->likely;
  const Format *format = decoder_format (self->decoder);
  DecoderCounts skipped = decoder_count (self->decoder);

  health->garbage_bytes = skipped.garbage_bytes;
  health->other_messages = skipped.other_messages;
  health->about = format ? format->kind : protocol ? protocol->formats[0]->kind : 0;
  g_strlcpy (health->protocol, protocol ? protocol->name : format ? "csv" : "", sizeof health->protocol);

  if (health_watch_judge (&self->watch, self->fault, self->has_ended, now)) {
    SubseaHealth copy = *health;
    self->emit (&copy.header, self->data);
  }
}

/* By now every source of the pipeline has said which devices it wants. */
static void
begin (Link *self, gint64 now)
{
  GStrv sources = rig_list_sources (self->rig, self->address->name);

  self->decoder = decoder_new (&self->setup, sources, self->address, take_record, self);
  self->opened = now - RETRY_PERIOD;
  health_watch_init (&self->watch, self->address->name, self->address->timeout, now, self->setup.notes);
}

void
link_tend (Link *self, gint64 now, gboolean is_tick)
{
  if (!self->decoder)
    begin (self, now);
  if (self->watch.health.state == SUBSEA_HEALTH_ENDED)
    return;

  keep_connected (self, now);
  release_undated (self, now);
  if (self->connection)
    command_device (self, now);
  if (is_tick || self->fault) {
    decoder_retry (self->decoder);
    judge_health (self, now);
  }
}

static void
stop_device (Link *self)
{
  if (self->connection && self->started)
    send_command (self, self->started->stop);
}

void
link_end (Link *self, gint64 now)
{
  const SubseaHealth *health = &self->watch.health;

  if (!self->decoder)
    begin (self, now);
  stop_device (self);
  close_connection (self, NULL);
  self->has_ended = TRUE;
  release_undated (self, now);
  judge_health (self, now);

  if (health->records == 0)
    notes_unused_input (self->setup.notes, "%s: no measurement came from it, in %s bytes.", self->address->name,
                        text_count (health->bytes).text);
  else if (health->garbage_bytes > 0)
    notes_warn (self->setup.notes, "%s: %s of its %s bytes could not be read, and were skipped.",
                self->address->name, text_count (health->garbage_bytes).text, text_count (health->bytes).text);
}

const SubseaHealth *
link_health (const Link *self)
{
  return &self->watch.health;
}

void
link_free (Link *self)
{
  stop_device (self);
  g_clear_pointer (&self->connection, connection_free);
  g_clear_pointer (&self->decoder, decoder_free);
  g_queue_clear_full (&self->undated, free_message);
  g_ptr_array_unref (self->announced);
  address_free (self->address);
  g_free (self->fault);
  g_free (self);
}
