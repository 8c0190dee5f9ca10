/* Finds the datagrams of a multibeam's file, and finds them again after damage. */
#pragma once

#include "fields.h"
#include "parser.h"

typedef struct _DatagramParser DatagramParser;

typedef struct {
  const char *noun;  /* the format's word for a datagram */
  gsize header_size; /* that measure needs to see */

  /* The size of the datagram that @rest starts with, or 0 if none can start like this. */
  gsize (*measure) (Cursor rest);
  /* Whether it ends as it should. Without this, the start of the next is the proof. */
  gboolean (*is_intact) (Cursor datagram);
  /* Returns NULL, or what is wrong with it, to follow "the datagram". */
  const char *(*take) (DatagramParser *self, Cursor datagram);
  /* Emits what is held back. Returns the advice for a file that gave no pings. */
  const char *(*finish) (DatagramParser *self);
} DatagramFraming;

/* The first member of a format's own parser. */
struct _DatagramParser {
  Parser parser;
  guint64 datagrams;
  guint64 pings; /* which the format counts */

  gboolean is_lost;      /* looking for the next datagram after damage */
  gboolean is_cut_short; /* what was lost starts well, but the file ends inside it */
  guint64 lost_at;
};

#define DATAGRAM_OVERRUN "counts more than it holds"

/* A Format's parse function. */
gsize datagrams_parse (Parser *parser, const DatagramFraming *framing, const guint8 *data, gsize size,
                       gboolean at_end);

/* Whether a sound datagram starts in @head. The first ones of a file may be damaged like any other. */
gboolean datagrams_recognise (const DatagramFraming *framing, const guint8 *head, gsize size);

/* The number after @key in a text of settings such as "WLZ=-0.6,S1X=0.2", or @fallback. */
double settings_find_number (const char *text, const char *key, double fallback);
