/* The log of an LSTS vehicle (.lsf): all the IMC messages that it sent and heard. */
#include "census.h"
#include "frame-tally.h"
#include "imc-names.h"
#include "imc-pings.h"
#include "text.h"

/* A log opens with the last message of some types, however old they are. */
#define STALE_AGE (10 * SUBSEA_SECOND)
#define OPENING_SIZE (256 << 10)

/* Bytes that may be checksummed in vain, for each byte of the file. Real damage stays far below it. */
#define MOST_VAIN_WORK 64
#define FREE_VAIN_WORK (4 << 20)

/* A vehicle hears the others' states, but neither their sonars nor their loggers. */
#define OWN_MESSAGE_WEIGHT 100

typedef struct {
  RobotLog log;
  guint16 vehicle;
  guint64 *counts; /* by type */
  guint64 foreign; /* messages of other systems */
  guint64 vain_work;
  FrameTally messages;
  ImcNavigation navigation;
  ImcPings *pings; /* if they are wanted */
} ImcParser;

/* The system that wrote the log is the one that says most in it. */
static guint16
find_vehicle (const guint8 *head, gsize size)
{
  g_autofree guint *weights = g_new0 (guint, G_MAXUINT16 + 1);
  guint16 best = 0;
  ImcMessage message;

  for (gsize used = 0; used < size;) {
    ImcResult result = imc_frame_read (head + used, size - used, &message);
    used += result == IMC_SOUND || result == IMC_WRONG_CHECKSUM ? message.size : 1;
    if (result != IMC_SOUND)
      continue;

    gboolean is_own = message.type == IMC_SONAR_DATA || message.type == IMC_LOGGING_CONTROL;
    weights[message.system] += is_own ? OWN_MESSAGE_WEIGHT : 1;
    best = weights[message.system] > weights[best] ? message.system : best;
  }
  return best;
}

static void
start (ImcParser *self, const guint8 *head, gsize size)
{
  Parser *parser = &self->log.parser;
  gboolean is_sonar = g_str_equal (parser->format->source, "sss-src");

  self->messages = (FrameTally){ parser->setup.name, "message", parser->setup.notes };
  self->vehicle = find_vehicle (head, MIN (size, FORMAT_HEAD_SIZE));
  self->counts = g_new0 (guint64, G_MAXUINT16 + 1);
  if (parser->format->kind == SUBSEA_KIND_PING)
    self->pings = imc_pings_new (parser, is_sonar ? parser->setup.options : NULL);
}

static void
use_message (ImcParser *self, ImcMessage *message, guint64 place)
{
  RobotLog *log = &self->log;
  ImcState state;

  self->counts[message->type]++;
  self->foreign += message->system != self->vehicle;
  if (message->system != self->vehicle || message->time < 0)
    return;

  robot_log_see (log, message->time);
  if (message->time < log->first - STALE_AGE && place < OPENING_SIZE)
    return;

  if (message->type == IMC_SONAR_DATA && self->pings)
    imc_pings_add_data (self->pings, message);
  else if (message->type != IMC_ESTIMATED_STATE)
    imc_navigation_read (&self->navigation, log, message);
  else if (imc_navigation_read_state (&self->navigation, log, message, &state) && self->pings)
    imc_pings_add_state (self->pings, &state);
}

static void
note_damage (ImcParser *self, ImcResult result, const ImcMessage *message, guint64 place)
{
  Parser *parser = &self->log.parser;

  frame_tally_lose (&self->messages, place, result == IMC_INCOMPLETE);
  self->vain_work += result == IMC_WRONG_CHECKSUM ? message->size : 0;
  if (self->vain_work > FREE_VAIN_WORK + MOST_VAIN_WORK * place)
    parser_refuse (parser, "%s: too much is damaged around byte %s.", parser->setup.name, text_count (place).text);
}

static void
report_messages (const ImcParser *self)
{
  const ParserSetup *setup = &self->log.parser.setup;
  g_autoptr (GHashTable) names = imc_names_new (setup->path);
  g_autoptr (GTree) census = census_new ();

  for (guint type = 0; type <= G_MAXUINT16; type++) {
    g_autofree char *number = self->counts[type] ? g_strdup_printf ("type %u", type) : NULL;
    const char *name = number ? g_hash_table_lookup (names, GUINT_TO_POINTER (type)) : NULL;
    if (number)
      census_add (census, name ? name : number, self->counts[type]);
  }
  census_report_types (census, setup->notes);
  notes_figure (setup->notes, "messages_of_other_systems", g_variant_new_uint64 (self->foreign));
}

static char *
describe_contents (const ImcParser *self)
{
  const guint64 *counts = self->counts;
  return g_strdup_printf ("%s EstimatedState, %s Acceleration, %s EulerAngles, %s GroundVelocity, %s Depth, %s "
                          "GpsFix and %s SonarData messages",
                          text_count (counts[IMC_ESTIMATED_STATE]).text, text_count (counts[IMC_ACCELERATION]).text,
                          text_count (counts[IMC_EULER_ANGLES]).text, text_count (counts[IMC_GROUND_VELOCITY]).text,
                          text_count (counts[IMC_DEPTH]).text, text_count (counts[IMC_GPS_FIX]).text,
                          text_count (counts[IMC_SONAR_DATA]).text);
}

static void
finish (ImcParser *self)
{
  Parser *parser = &self->log.parser;
  g_autofree char *contents = describe_contents (self);

  if (self->pings && !imc_pings_finish (self->pings) && !self->log.is_whole)
    parser_refuse (
        parser, "%s: has no side-scan or echo sounder pings to read. It holds %s. subsea convert gives its track.",
        parser->setup.name, contents);
  robot_log_finish (&self->log, contents);
  if (self->log.is_whole)
    report_messages (self);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  ImcParser *self = (ImcParser *) parser;
  if (!self->counts && size < FORMAT_HEAD_SIZE && !at_end)
    return 0;
  if (!self->counts)
    start (self, data, size);

  gsize used = 0;
  while (used < size && !parser->error) {
    ImcMessage message;
    ImcResult result = imc_frame_read (data + used, size - used, &message);
    if (result == IMC_INCOMPLETE && !at_end)
      break;

    if (result == IMC_SOUND) {
      frame_tally_add (&self->messages, parser->offset + used);
      use_message (self, &message, parser->offset + used);
    } else {
      note_damage (self, result, &message, parser->offset + used);
    }
    used += result == IMC_SOUND ? message.size : 1;
  }

  if (at_end)
    frame_tally_finish (&self->messages, parser->offset + used, self->messages.sound, "message");
  if (at_end || parser->error)
    finish (self);
  return used;
}

/* One of the first few packets must be sound. */
static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  ImcMessage message;
  ImcResult result = imc_frame_read (head, size, &message);

  for (gsize used = 0; result == IMC_WRONG_CHECKSUM;) {
    used += message.size;
    result = imc_frame_read (head + used, size - used, &message);
  }
  return result == IMC_SOUND;
}

static void
clear (Parser *parser)
{
  ImcParser *self = (ImcParser *) parser;

  robot_log_clear (&self->log);
  imc_navigation_clear (&self->navigation);
  g_clear_pointer (&self->pings, imc_pings_free);
  g_free (self->counts);
}

#define IMC_MEMBERS                                                                                                \
  .name = "LSTS IMC", .recognise = recognise, .parser_size = sizeof (ImcParser), .parse = parse, .clear = clear

const Format imc_sonar_format = { .source = "sss-src", .kind = SUBSEA_KIND_PING, .extension = ".lsf", IMC_MEMBERS };
DEFINE_ROBOT_LOG_FORMATS (imc, SUBSEA_KIND_PING, ".lsf", IMC_MEMBERS);
