/* The records of a Humminbird's SON file, which holds one beam. */
#pragma once

#include "beam-list.h"
#include "frame-finder.h"
#include "input-file.h"

/* A header is a run of tagged fields, of four bytes from TAG_NUMBER on and of one byte below it. */
enum {
  TAG_BEAM = 0x50,
  TAG_NUMBER = 0x80,
  TAG_ELAPSED_MS = 0x81,
  TAG_EAST = 0x82,
  TAG_NORTH = 0x83,
  TAG_HEADING = 0x84, /* a flag in the upper half, and tenths of a degree in the lower */
  TAG_DEPTH_DM = 0x87,
  TAG_FREQUENCY = 0x92,
  TAG_PERIOD_US = 0x95,
  TAG_COUNT = 0xa0,
};

typedef struct {
  guint32 fields[256]; /* by tag; 0 if missing */
  gsize size;
} SonHeader;

/* One SON file on its way in. */
typedef struct {
  InputFile *file;
  Beam beam;
  FrameFinder finder;
  GByteArray *bytes;
  gsize used;
  gboolean is_read;

  Cursor record; /* the next one; empty at the end */
  SonHeader header;
} SonFile;

/* Whether @bytes start with the header of a record. */
gboolean son_read_header (Cursor bytes, SonHeader *header);

Beam son_identify (const SonHeader *header);

/* NULL, with a warning, if the file is of no use. */
SonFile *son_file_open (const char *path, Notes *notes);
void son_file_free (gpointer data);

/* Moves on to the next record, and adds the bytes that were read to the offset of @parser. */
void son_file_advance (SonFile *son, Parser *parser);
