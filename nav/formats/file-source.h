/* Reads one file, a list or a folder as one stream: in order of time, with a boundary record before each file, and
 * with the bad ones skipped and counted. */
#pragma once

#include "parser.h"
#include "shares.h"

typedef struct {
  char *location;
  GStrv locations;
} Locations;

/* The one and then the others. The strings are not copied. */
GPtrArray *locations_list (const Locations *locations);

/* Reads the formats of the element @source. @options go to their parsers; they and @vehicle must outlive it. */
Stage *file_source_new (const Locations *locations, const char *source, gconstpointer options,
                        const Vehicle *vehicle, Notes *notes);

/* The same for pings: it marks where sections start, and can read one share with its context. */
Stage *file_source_new_divided (const Locations *locations, Division division, const char *source,
                                gconstpointer options, const Vehicle *vehicle, Notes *notes);
