/* The beams of a scanning sonar, from files of any format or from devices, and what their parsers share. */
#pragma once

#include "device-parser.h"
#include "file-source.h"
#include "scan-beam.h"

/* The options of every scanning format's parser. All zeros are the defaults. */
typedef struct {
  double sound_speed; /* of the water; 0 takes the vehicle file's, or else the usual one */
  gboolean is_upside_down;
} ScanOptions;

/* Follows @reader, a file source or a live one, and numbers its beams. */
Stage *scan_source_new (Stage *reader, const ScanOptions *options, Notes *notes);

/* @given if that is a speed of sound, and otherwise the usual one. */
double sound_speed_or_usual (double given);

/* What turns a sample's time into its range, for the parser with this @setup. */
double scan_sound_speed (const ParserSetup *setup);

/* Gives @beam its mount, and the widths that the vehicle file states. The sonar may say that it @is_upside_down. */
void scan_beam_mount (SubseaScanBeam *beam, const ParserSetup *setup, gboolean is_upside_down);

/* A byte as a sample. Dividing by a power of two lets a recording store it as a byte again. */
#define SCAN_BYTE_SCALE 256

/* The parser of a head that sends no times. */
typedef struct {
  DeviceParser device;
  RecordSlot slot;
  gint64 elapsed;
} HeadParser;

/* Live, @beam gets the time of its arrival. In a file, it gets that which such a head usually takes. */
void head_parser_emit (HeadParser *self, SubseaScanBeam *beam);
void head_parser_clear (Parser *parser);
