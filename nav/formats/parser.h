/* What every format has in common: it is recognised by its content, fed bytes in pieces of any size, and emits
 * records. It never knows whether the bytes come from a file. */
#pragma once

#include "stage.h"
#include "vehicle.h"

/* How much of a file's start a format sees when asked to recognise it. */
#define FORMAT_HEAD_SIZE (64 << 10)

typedef struct _Parser Parser;

typedef struct {
  const char *name;      /* for people */
  const char *source;    /* the element that reads it */
  const char *extension; /* if it has one of its own: a file so named that is not recognised is then reported */
  SubseaKind kind;       /* of its main records */

  /* NULL means that the format cannot be told by its content. */
  gboolean (*recognise) (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle);
  /* It also takes the files that none of its source's formats recognises, because it can best say what is wrong. */
  gboolean is_fallback;

  /* Of a struct that starts with a Parser. It starts zeroed. */
  gsize parser_size;
  /* Returns how many of the bytes it is done with; the rest come again, with more behind them. The last call, which
   * may have no bytes, has @at_end set. */
  gsize (*parse) (Parser *parser, const guint8 *data, gsize size, gboolean at_end);
  /* In its place, for a database or a set of files: reads a little more from the setup's path, and keeps the
   * parser's offset at the count of bytes read. Returns FALSE at the end. */
  gboolean (*pull) (Parser *parser);
  gboolean is_file_set; /* it finds further files by that path, so an unpacked copy cannot stand in */
  void (*clear) (Parser *parser);
} Format;

typedef enum {
  PARSER_CLOCK_UTC,    /* the device's idea of UTC, which may be wrong */
  PARSER_CLOCK_DEVICE, /* nanoseconds from an origin of the device's own; it may start again */
  PARSER_CLOCK_NONE,   /* the message has no time */
} ParserClock;

/* What a parser is told, and where its results go. All of it must outlive the parser. */
typedef struct {
  const char *name;      /* of the input, for messages */
  gconstpointer options; /* of the source element */
  const Vehicle *vehicle;
  Notes *notes;
  RecordFunc emit;
  gpointer data;
  gboolean is_live; /* the caller maps the device's times to UTC */
  const char *path; /* of the file, if it is one */
} ParserSetup;

struct _Parser {
  const Format *format;
  ParserSetup setup;
  guint64 offset; /* in the input, of the first byte that parse is given */
  GByteArray *pending;
  GError *error; /* why the rest of the input cannot be used */

  ParserClock clock;      /* of the record that is being emitted */
  guint64 garbage_bytes;  /* that were part of no sound message */
  guint64 other_messages; /* that were sound, but of a type that gives no record in any format of the protocol */
};

Parser *parser_new (const Format *format, const ParserSetup *setup);
void parser_free (Parser *parser);

void parser_feed (Parser *parser, const guint8 *data, gsize size);
void parser_finish (Parser *parser);

static inline void
parser_emit (Parser *parser, SubseaRecord *record)
{
  parser->setup.emit (record, parser->setup.data);
}

/* Gives up on this input; others are still read. The message starts with the input's name. */
void parser_refuse (Parser *parser, const char *format, ...) G_GNUC_PRINTF (2, 3);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Parser, parser_free)
