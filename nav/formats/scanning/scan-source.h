/* The beams of a scanning sonar, from files of any format or from devices, as one stream. */
#pragma once

#include "file-source.h"

/* The options of every scanning format's parser. All zeros are the defaults. */
typedef struct {
  double sound_speed; /* of the water; 0 takes the vehicle file's, or else USUAL_SOUND_SPEED */
  gboolean is_upside_down;
} ScanOptions;

/* What turns a sample's time into its range, for the parser with this @setup. */
double scan_sound_speed (const ParserSetup *setup);

/* Follows @reader, a file source or a live one, and gives each beam its mount and its widths. */
Stage *scan_source_new (Stage *reader, const ScanOptions *options, const Vehicle *vehicle, Notes *notes);
