/* What the readers of multibeams' files share. A reader describes its datagrams, and gives what they hold to the
 * vessel. This finds the datagrams, and says what went wrong. */
#pragma once

#include "fields.h"
#include "frame-finder.h"
#include "vessel.h"

typedef struct _DatagramParser DatagramParser;

typedef struct {
  FrameRules datagrams;

  /* Comes before the first datagram. */
  void (*start) (DatagramParser *self);
  /* Returns NULL, or what is wrong with it, to follow "the datagram". */
  const char *(*take) (DatagramParser *self, Cursor datagram);
  /* Gives the vessel what is held back. Returns the advice for a file that gave no pings. */
  const char *(*finish) (DatagramParser *self);
} DatagramLayout;

/* The first member of a format's own parser. */
struct _DatagramParser {
  Parser parser;
  FrameFinder finder;
  Vessel *vessel;
  RecordSlot slot;
  guint64 pings; /* which the format counts */
};

#define DATAGRAM_OVERRUN "counts more than it holds"

/* A Format's parse and clear. */
gsize datagrams_parse (Parser *parser, const DatagramLayout *layout, const guint8 *data, gsize size,
                       gboolean at_end);
void datagrams_clear (Parser *parser);

/* Whether a sound datagram starts in @head. The first ones of a file may be damaged like any other. */
gboolean datagrams_recognise (const DatagramLayout *layout, const guint8 *head, gsize size);

/* The number after @key in a text of settings such as "WLZ=-0.6,S1X=0.2", or @fallback. */
double settings_find_number (const char *text, const char *key, double fallback);
