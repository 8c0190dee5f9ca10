/* Turns IMC's SonarData into pings. A side-scan's data is one row of a waterfall: port from far to near, and then
 * starboard from near to far. */
#include "imc-pings.h"

#include "bare-ping.h"
#include "kernels.h"
#include "ping.h"
#include "scratch.h"
#include "text.h"
#include "track.h"

#define KEPT_STATES 1024 /* nearly a minute of them, for a sonar whose data comes late */
#define MOST_WAITING 256 /* pings that wait for the next estimate */
#define MOST_FREQUENCIES 8
#define ONE_SONAR_TIME (2 * SUBSEA_SECOND) /* frequencies that come within this of each other ping side by side */
#define NO_MESSAGE 0xffff                  /* as the type of one in a list */
#define GREATEST_SCALE 1e20                /* so that every sample stays finite */

enum {
  SIDE_SCAN,
  ECHO_SOUNDER
};

typedef struct {
  double frequency;
  gint64 last_time;
} Channel;

struct _ImcPings {
  Parser *parser;
  SonarOptions options;
  RecordSlot slot;
  guint32 count;

  Track *states;
  double altitude;
  RecordQueue *waiting;

  Channel channels[MOST_FREQUENCIES]; /* in the order in which they came */
  guint channel_count;
  gboolean has_side_scan;
  int sounder;       /* the entity of the first echo sounder, or -1 */
  Scratch *downward; /* its pings wait here until it is known that no side-scan comes */
};

ImcPings *
imc_pings_new (Parser *parser, const SonarOptions *options)
{
  ImcPings *self = g_new (ImcPings, 1);
  *self = (ImcPings){ parser, .states = track_new (""), .altitude = NAN, .waiting = record_queue_new (),
                      .sounder = -1 };
  if (options)
    self->options = *options;
  return self;
}

void
imc_pings_free (ImcPings *self)
{
  g_clear_pointer (&self->downward, scratch_free);
  record_slot_clear (&self->slot);
  record_queue_free (self->waiting);
  track_free (self->states);
  g_free (self);
}

static void
keep_downward (ImcPings *self, const SubseaRecord *record)
{
  if (!self->downward)
    self->downward = scratch_new (NULL, self->parser->setup.notes);
  scratch_write_record (self->downward, record);
}

/* Whether the side-scan ping is of the frequency to read. Only those that are in use now count, so that the
 * frequency may change in mid-file. */
static gboolean
is_wanted (const ImcPings *self, const SubseaPing *ping)
{
  double wanted = self->options.frequency_khz * 1e3;
  const Channel *best = NULL;
  guint place = 0;

  for (const Channel *channel = self->channels; channel < self->channels + self->channel_count; channel++) {
    if (channel->last_time < ping->header.time - ONE_SONAR_TIME)
      continue;
    gboolean is_nearer = best && wanted > 0 && fabs (channel->frequency - wanted) < fabs (best->frequency - wanted);
    if (self->options.channel_pair ? ++place == self->options.channel_pair : !best || is_nearer)
      best = channel;
  }
  return best && best->frequency == ping->frequency;
}

static void
note_channel (ImcPings *self, const SubseaPing *ping)
{
  guint i = 0;
  while (i < self->channel_count && self->channels[i].frequency != ping->frequency)
    i++;

  i = MIN (i, MOST_FREQUENCIES - 1);
  self->channels[i] = (Channel){ ping->frequency, ping->header.time };
  self->channel_count = MAX (self->channel_count, i + 1);
}

static void
release_one (ImcPings *self)
{
  SubseaPing *ping = record_as_ping (record_queue_pop (self->waiting));

  if (track_find_pose (self->states, ping->header.time, &ping->pose))
    ping->altitude = self->altitude;
  ping->number = self->count;

  if (ping->flags & SUBSEA_PING_DOWNWARD) {
    if (!self->has_side_scan)
      keep_downward (self, &ping->header);
    self->count += !self->has_side_scan;
  } else if (is_wanted (self, ping)) {
    parser_emit (self->parser, &ping->header);
    self->count++;
  }
}

void
imc_pings_add_state (ImcPings *self, const ImcState *state)
{
  GArray *poses = self->states->poses;
  gint64 time = state->point.time;

  /* Times that step back mean that the clock was set, or that the last ones were stray. */
  while (poses->len > 0 && track_at (self->states, poses->len - 1)->time >= time)
    g_array_set_size (poses, poses->len - 1);
  if (poses->len >= 2 * KEPT_STATES)
    g_array_remove_range (poses, 0, KEPT_STATES);
  track_append (self->states, time, &state->point.pose);
  self->altitude = state->altitude;

  for (SubseaRecord *next; poses->len > 1 && (next = record_queue_peek (self->waiting, 0)) && next->time <= time;)
    release_one (self);
}

/* The list of BeamConfig, each a beam's width and height. */
static void
skip_beams (Fields *fields)
{
  for (guint count = fields_unsigned (fields, 2); count > 0 && !fields->bytes.overrun; count--)
    fields_skip (fields, fields_unsigned (fields, 2) == NO_MESSAGE ? 0 : 8);
}

/* The data is opaque to IMC, so it stays little-endian in a packet of either order. */
static void
decode_samples (Cursor bytes, guint sample_size, float scale, float *samples)
{
  gsize count = bytes.size / sample_size;

  if (sample_size == 1)
    kernels ()->decode_u8 (bytes.data, samples, count, scale);
  else if (sample_size == 2)
    kernels ()->decode_u16 (bytes.data, samples, count, scale);
  else
    for (gsize i = 0; i < count; i++)
      samples[i] = scale * cursor_unsigned_le (&bytes, sample_size);
}

/* NULL if the message makes no sense. */
static SubseaPing *
read_ping (ImcPings *self, ImcMessage *message, gboolean is_downward)
{
  Fields *fields = &message->fields;
  SubseaPing model = {
    .header.time = message->time,
    .pose = POSE_UNKNOWN,
    .flags = is_downward ? SUBSEA_PING_DOWNWARD : 0,
    .altitude = NAN,
    .frequency = fields_unsigned (fields, 4),
    .sound_speed = USUAL_SOUND_SPEED, /* the message does not say what its ranges assume */
  };
  double nearest = fields_unsigned (fields, 2), furthest = fields_unsigned (fields, 2);
  guint bits = fields_unsigned (fields, 1), sample_size = bits / 8;
  double scale = fields_float (fields);
  skip_beams (fields);
  Cursor data = fields_take_sized (fields, 2);

  guint count = sample_size ? data.size / sample_size / (is_downward ? 1 : 2) : 0;
  if (count == 0 || bits % 8 != 0 || bits > 32 || furthest <= nearest)
    return NULL;

  FOR_EACH_SIDE (side)
    model.swath[side] =
        bare_swath (is_downward && side == SUBSEA_PORT ? 0 : count, nearest, (furthest - nearest) / count);

  SubseaPing *ping = ping_build (&self->slot, &model);
  FOR_EACH_SIDE (side)
    decode_samples (cursor_take (&data, (gsize) ping->swath[side].count * sample_size), sample_size,
                    scale > 0 && scale < GREATEST_SCALE ? scale : 1, subsea_ping_samples (ping, side));
  kernels ()->reverse (subsea_ping_samples (ping, SUBSEA_PORT), ping->swath[SUBSEA_PORT].count);
  return ping;
}

void
imc_pings_add_data (ImcPings *self, ImcMessage *message)
{
  guint type = fields_unsigned (&message->fields, 1);
  if (type == ECHO_SOUNDER && self->sounder < 0)
    self->sounder = message->entity;
  if (type != SIDE_SCAN && (type != ECHO_SOUNDER || self->has_side_scan || message->entity != self->sounder))
    return;

  SubseaPing *ping = read_ping (self, message, type == ECHO_SOUNDER);
  if (!ping) {
    notes_count (self->parser->setup.notes,
                 "%s: the SonarData after ping %s has no range, or no samples of 8 to 32 bits. Left it out.",
                 self->parser->setup.name, text_count (self->count).text);
    return;
  }

  if (type == SIDE_SCAN) {
    self->count = self->has_side_scan ? self->count : 0;
    self->has_side_scan = TRUE;
    note_channel (self, ping);
  }
  record_queue_push (self->waiting, &ping->header);
  if (record_queue_length (self->waiting) > MOST_WAITING)
    release_one (self);
}

static void
emit_downward (ImcPings *self)
{
  scratch_rewind (self->downward);
  for (SubseaRecord *record; (record = scratch_read_record (self->downward));)
    parser_emit (self->parser, record);
}

gboolean
imc_pings_finish (ImcPings *self)
{
  while (record_queue_length (self->waiting) > 0)
    release_one (self);
  if (self->downward && !self->has_side_scan)
    emit_downward (self);
  return self->count > 0;
}
