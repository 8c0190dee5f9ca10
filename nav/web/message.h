/* Writes the messages that viewers get, which docs/web.md lists. Each is a JSON object with a "type". */
#pragma once

#include "geodesy.h"
#include "json-text.h"

#include <glib.h>
#include <math.h>

#define POSITION_DECIMALS 8 /* of a degree: a millimetre */
#define TIME_DECIMALS 6

GString *message_new (const char *type);

/* A number that is not known becomes null. */
void message_number (GString *message, const char *name, double value, int decimals);
void message_text (GString *message, const char *name, const char *text);
void message_json (GString *message, const char *name, const char *json);
void message_time (GString *message, const char *name, gint64 time);
void message_place (GString *message, GeoPoint place);

/* These free @message. A binary one is the length of the JSON in 4 bytes, little-endian, the JSON, and @data. */
GBytes *message_end (GString *message);
GBytes *message_end_binary (GString *message, const guint8 *data, gsize size);

/* An echo travels as a byte. Ordinary seabed is 128, a step is a quarter of a decibel, and 0 is no data. */
#define ORDINARY_LEVEL 128
#define LEVELS_A_DOUBLING 24.0824f

static inline guint8
echo_to_level (float echo)
{
  float level = ORDINARY_LEVEL + 0.5f + LEVELS_A_DOUBLING * log2f (echo);
  return level > 1 ? MIN (level, 255) : 1;
}

static inline float
echo_from_level (guint8 level)
{
  return exp2f ((level - ORDINARY_LEVEL) / LEVELS_A_DOUBLING);
}
