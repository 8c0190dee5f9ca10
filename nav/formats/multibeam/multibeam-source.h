/* Multibeam recordings of any format as one stream of soundings, or of beam echoes. */
#pragma once

#include "file-source.h"

#define MULTIBEAM_SOURCE "multibeam-src"
#define MOST_BEAMS 16384 /* in a ping; sonars have up to about 2,000 */

/* The options of every multibeam format's parser. All zeros are the defaults. */
typedef struct {
  gboolean water_column; /* read the beams' amplitudes, and not the sonar's own soundings */
} MultibeamOptions;

/* Reads the files, and applies the vehicle file's mount. @options and @vehicle must outlive it. */
Stage *multibeam_source_new (const Locations *locations, const MultibeamOptions *options, const Vehicle *vehicle,
                             Notes *notes);

/* For a format that has only soundings: refuses the input if the water column is asked for. */
void multibeam_require_soundings (Parser *parser);
