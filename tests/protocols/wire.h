/* Feeds bytes to a protocol's parser, as a file or as a live link would. */
#pragma once

#include "protocol.h"
#include "support.h"

typedef struct {
  const char *vehicle; /* the text of the vehicle file */
  gboolean is_live;
  GRand *cuts; /* cuts the bytes into pieces; without it they come whole */
} Wire;

/* The clock of each record from a live link is put in its header's sensor. */
Capture *wire_read (const Format *format, Wire wire, gconstpointer bytes, gsize size);
Capture *wire_read_text (const Format *format, Wire wire, const char *text);

/* From a time such as 2024-06-16T10:00:00.08Z. */
gint64 wire_time (const char *iso);

void wire_append_hex (GByteArray *bytes, const char *hex);
