/* A log of positions, from a satellite receiver (GNSS) or from acoustic tracking (USBL). */
#include "angle.h"
#include "log-parser.h"
#include "records.h"
#include "scalar.h"
#include "sensor-settings.h"
#include "text.h"

typedef struct {
  LogParser log;
  SubseaFixSource source;
  gboolean is_guessed;
} FixParser;

static void
check (LogParser *log)
{
  FixParser *self = (FixParser *) log;

  if (table_require (log->table, FIX_COLUMNS) && self->is_guessed)
    notes_count (
        log->notes,
        "%s: took the positions to be from GNSS. Put \"gnss\" or \"usbl\" in the file's name to say which.",
        table_name (log->table));

  /* Beside other sensors, the depth is the pressure sensor's. */
  gboolean is_shared = (table_columns (log->table) & (IMU_COLUMNS | DVL_COLUMNS | TILT_COLUMNS)) != 0;
  if (is_shared && !log->settings->names[COLUMN_DEPTH].text[0])
    table_ignore (log->table, COLUMN_BIT (COLUMN_DEPTH));
}

static void
convert (LogParser *log, const TableRow *row)
{
  const double *values = row->values;
  if (log_parser_refuse_row (log, row, FIX_COLUMNS))
    return;

  /* Receivers write zeros, or a quality of zero, while they have no fix. */
  if (values[COLUMN_FIX_QUALITY] <= 0 ||
      !position_is_fix ((GeoPoint){ values[COLUMN_LATITUDE], values[COLUMN_LONGITUDE] })) {
    notes_count (log->notes, "%s, line %s: the receiver had no fix. Did not use the row.", table_name (log->table),
                 text_count (row->line).text);
    return;
  }

  double sigma =
      known_or (values[COLUMN_FIX_SIGMA], hypot (values[COLUMN_SIGMA_NORTH], values[COLUMN_SIGMA_EAST]) / G_SQRT2);
  SubseaFix fix = {
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, row->time),
    .latitude = values[COLUMN_LATITUDE],
    .longitude = angle_wrap (values[COLUMN_LONGITUDE]),
    .depth = values[COLUMN_DEPTH],
    .sigma = sigma > 0 ? sigma : NAN,
    .source = ((FixParser *) log)->source,
  };
  log_parser_emit (log, &fix.header);
}

#define OPTIONAL_COLUMNS                                                                                           \
  (COLUMN_BIT (COLUMN_DEPTH) | COLUMN_BIT (COLUMN_FIX_SIGMA) | COLUMN_BIT (COLUMN_FIX_QUALITY) |                   \
   COLUMN_RUN (COLUMN_SIGMA_NORTH, 2))

static const LogKind kinds[] = {
  [SUBSEA_FIX_GNSS] = { "gnss", offsetof (Vehicle, gnss.log), FIX_COLUMNS, OPTIONAL_COLUMNS, check, convert },
  [SUBSEA_FIX_USBL] = { "usbl", offsetof (Vehicle, usbl.log), FIX_COLUMNS, OPTIONAL_COLUMNS, check, convert },
};

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return log_recognise (&kinds[fix_source_find (FIX_CHOICE_AUTO, path, vehicle, NULL)], head, size, path, vehicle);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  FixParser *self = (FixParser *) parser;

  if (!self->log.table) {
    FixChoice choice = ((const LogOptions *) parser->setup.options)->fix_choice;
    self->source = fix_source_find (choice, parser->setup.name, parser->setup.vehicle, &self->is_guessed);
  }
  return log_parser_parse (parser, &kinds[self->source], data, size, at_end);
}

const Format fix_log_format = {
  .name = "position log",
  .source = "fix-src",
  .kind = SUBSEA_KIND_FIX,
  LOG_FORMAT (FixParser),
};
