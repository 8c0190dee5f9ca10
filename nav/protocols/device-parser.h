/* What the parsers of all protocols share: finding messages among garbage, counting, and the times of records. */
#pragma once

#include "encoding.h"
#include "frame-tally.h"
#include "protocol.h"
#include "record-order.h"
#include "text.h"
#include "units.h"

#define NO_TIME G_MININT64

/* A clock that goes back by more than this has started again. */
#define RESTART_STEP (5 * SUBSEA_SECOND)

/* What a Framing's read gives instead of a length. */
enum {
  MESSAGE_NONE = 0,
  MESSAGE_INCOMPLETE = -1,
};

typedef struct _DeviceParser DeviceParser;

typedef struct {
  guint8 first_bytes[3]; /* that a message can start with; repeat one to fill it */
  gboolean is_text;
  gboolean is_shared; /* a link carries several kinds, so a file may well be of no use for one of them */

  /* If a sound message starts at @data: uses it, and returns its length. */
  gssize (*read) (DeviceParser *self, const guint8 *data, gsize size, gboolean at_end);
  /* Optional. The bytes have ended, or with is_previewing are about to come again. */
  void (*finish) (DeviceParser *self);
} Framing;

typedef struct {
  FrameTally messages;       /* of any type */
  guint64 message_bytes;     /* of the sound ones */
  guint64 readings, invalid; /* of the format's kind */
  guint64 emitted;
} DeviceCounts;

struct _DeviceParser {
  Parser parser;
  const Framing *framing;
  const Vehicle *vehicle;
  DeviceCounts counts;
  guint64 position; /* of the message that is being read */
  Encoding encoding;

  /* The start of a file is read twice. The first time nothing comes out, but the parser learns what it would
   * otherwise learn too late: the date, the sender, the best type of message. */
  gboolean is_previewing;
  int best_rank;
  SubseaFixSource fix_source;

  /* For files. A protocol sets the first two if it can. */
  gint64 origin;    /* the UTC at which the device's clock was zero */
  gint64 link_time; /* the UTC of the latest message that had one, for those that have none */
  gint64 last_uptime;
  RecordOrder order;
};

gsize device_parse (Parser *parser, const Framing *framing, const guint8 *data, gsize size, gboolean at_end);
void device_parser_clear (Parser *parser);

/* Reads @head as a live stream, only to count. */
DeviceCounts device_try (const Format *format, const guint8 *head, gsize size);

/* Whether a file that starts with @head is made of @format's protocol, and has readings of its kind. */
gboolean device_recognise_file (const Format *format, const guint8 *head, gsize size);

/* Defines the Format @symbol, whose parser is a @Type that starts with a DeviceParser. */
#define DEFINE_DEVICE_FORMAT(symbol, Type, framing, ...)                                                           \
  DEFINE_DEVICE_FORMAT_WITH_CLEAR (symbol, Type, framing, device_parser_clear, __VA_ARGS__)

/* For a parser that owns more. @clear_parser ends by calling device_parser_clear. */
#define DEFINE_DEVICE_FORMAT_WITH_CLEAR(symbol, Type, framing, clear_parser, ...)                                  \
  static gboolean symbol##_recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)    \
  {                                                                                                                \
    return device_recognise_file (&symbol, head, size);                                                            \
  }                                                                                                                \
  static gsize symbol##_parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)                    \
  {                                                                                                                \
    return device_parse (parser, &framing, data, size, at_end);                                                    \
  }                                                                                                                \
  const Format symbol = { .recognise = symbol##_recognise,                                                         \
                          .parser_size = sizeof (Type),                                                            \
                          .parse = symbol##_parse,                                                                 \
                          .clear = clear_parser,                                                                   \
                          __VA_ARGS__ }

static inline gboolean
device_wants (const DeviceParser *self, SubseaKind kind)
{
  return self->parser.format->kind == kind;
}

/* Where several types of message give the same reading: whether none of a higher @rank has been used. */
gboolean device_prefers (DeviceParser *self, int rank);

/* Takes @microseconds, which count from 1970 or from the device's start, as the time of @record. */
ParserClock device_stamp (SubseaRecord *record, double microseconds);

/* @record's time is on @clock. */
void device_emit (DeviceParser *self, SubseaRecord *record, ParserClock clock);

/* The same for a DVL's reading as the device gave it, with NaN for the velocity if it had no lock. */
void device_emit_dvl (DeviceParser *self, SubseaDvl *dvl, ParserClock clock);

/* Counts a reading that cannot be used. @reason is a phrase such as "the receiver had no fix". */
void device_reject (DeviceParser *self, const char *reason);

/* A counted warning about the message that is being read. @advice is one or more sentences. */
#define device_warn(self, advice)                                                                                  \
  G_STMT_START                                                                                                     \
  {                                                                                                                \
    if (!(self)->is_previewing)                                                                                    \
      notes_count ((self)->parser.setup.notes, "%s, byte %s: " advice, (self)->parser.setup.name,                  \
                   text_count ((self)->position).text);                                                            \
  }                                                                                                                \
  G_STMT_END

/* Adds to a count in the summary. */
void device_add_figure (DeviceParser *self, const char *name, guint64 count);
