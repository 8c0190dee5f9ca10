/* What the formats of the sensors' logs share: telling whose columns a table has, and running its reader. */
#pragma once

#include "sensor-log.h"
#include "table.h"

#define IMU_COLUMNS COLUMN_RUN (COLUMN_ACCEL_X, 6)
#define DVL_COLUMNS COLUMN_RUN (COLUMN_VELOCITY_X, 3)
#define DEPTH_COLUMNS (COLUMN_BIT (COLUMN_DEPTH) | COLUMN_BIT (COLUMN_PRESSURE))
#define TILT_COLUMNS COLUMN_RUN (COLUMN_ROLL, 2)
#define ATTITUDE_COLUMNS COLUMN_RUN (COLUMN_ROLL, 3)
#define FIX_COLUMNS COLUMN_RUN (COLUMN_LATITUDE, 2)

/* The three ways in which a table can give a sounding. */
#define OFFSET_COLUMNS COLUMN_RUN (COLUMN_SOUNDING_RIGHT, 2)
#define POLAR_COLUMNS COLUMN_RUN (COLUMN_BEAM_ANGLE, 2)
#define PLACED_COLUMNS (FIX_COLUMNS | COLUMN_BIT (COLUMN_DEPTH))
#define SOUNDING_COLUMNS (OFFSET_COLUMNS | POLAR_COLUMNS | PLACED_COLUMNS)

typedef struct _LogParser LogParser;

typedef struct {
  const char *group; /* of the vehicle file; NULL for a table that is no navigation sensor's */
  gsize settings;    /* the offset of its LogSettings in a Vehicle */
  ColumnSet main, optional;
  void (*check) (LogParser *self); /* of the header */
  void (*convert) (LogParser *self, const TableRow *row);
  void (*finish) (LogParser *self); /* optional */
  gboolean any_order;               /* otherwise the times rise strictly */
} LogKind;

struct _LogParser {
  Parser parser;
  const LogKind *kind;
  const Vehicle *vehicle;
  const LogSettings *settings;
  Notes *notes; /* of this file alone, so that its failure need not end the run */
  Table *table;
  guint64 emitted;
  ColumnSet filled; /* the columns that have had a value, until the first record */
};

/* The members of a Format that all logs have alike. It needs functions named recognise and parse. */
#define LOG_FORMAT(Type)                                                                                           \
  .recognise = recognise, .parse = parse, .is_fallback = TRUE, .parser_size = sizeof (Type),                       \
  .clear = log_parser_clear

/* Defines the two functions of a Format for a log that is always of one @kind. */
#define LOG_DEFINE_FUNCTIONS(kind)                                                                                 \
  static gboolean recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)             \
  {                                                                                                                \
    return log_recognise (&(kind), head, size, path, vehicle);                                                     \
  }                                                                                                                \
  static gsize parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)                             \
  {                                                                                                                \
    return log_parser_parse (parser, &(kind), data, size, at_end);                                                 \
  }

gsize log_parser_parse (Parser *parser, const LogKind *kind, const guint8 *data, gsize size, gboolean at_end);
void log_parser_clear (Parser *parser);

/* The notes of one table alone. Settle them after each piece: that passes on their counts and their error. */
Notes *log_notes_new (const Parser *parser);
void log_notes_settle (Notes *notes, Parser *parser, gboolean has_emitted, gboolean at_end);

/* Whether a file holds the readings of a sensor of @kind. */
gboolean log_recognise (const LogKind *kind, const guint8 *head, gsize size, const char *path,
                        const Vehicle *vehicle);

/* Whether it holds a multibeam's soundings, and so is no sensor's log. */
gboolean log_holds_soundings (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle);

/* Whether the last part of @path has one of @words in it, which are in lower case with spaces between. */
gboolean log_is_named (const char *path, const char *words);

void log_parser_emit (LogParser *self, SubseaRecord *record);

/* Counts the row, and returns TRUE, if it is marked as not valid or one of @columns has no value. */
gboolean log_parser_refuse_row (LogParser *self, const TableRow *row, ColumnSet columns);
