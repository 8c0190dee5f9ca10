/* A depth sensor's log: depth, or pressure. */
#include "log-parser.h"
#include "records.h"
#include "scalar.h"
#include "sensor-settings.h"
#include "text.h"

typedef struct {
  LogParser log;
  Column source;           /* of depth or of pressure */
  double surface_pressure; /* NaN until the first reading settles it */
  guint64 airborne;        /* readings above HIGHEST_DEPTH */
} DepthParser;

static void
check (LogParser *log)
{
  DepthParser *self = (DepthParser *) log;
  ColumnSet found = table_columns (log->table);
  gboolean wants_pressure = log->settings->names[COLUMN_PRESSURE].text[0] || !(found & COLUMN_BIT (COLUMN_DEPTH));

  self->source = wants_pressure ? COLUMN_PRESSURE : COLUMN_DEPTH;
  self->surface_pressure = log->emitted > 0 ? self->surface_pressure : log->vehicle->depth.surface_pressure;
  table_ignore (log->table, DEPTH_COLUMNS & ~COLUMN_BIT (self->source));

  /* A bare "sigma" is the depth's only where there is no other sensor that it could belong to. */
  if (found & (FIX_COLUMNS | DVL_COLUMNS | ATTITUDE_COLUMNS))
    table_ignore (log->table, COLUMN_BIT (COLUMN_FIX_SIGMA));
}

static double
find_surface_pressure (const LogParser *log, double first_reading)
{
  const char *name = table_column_name (log->table, COLUMN_PRESSURE);

  if (first_reading < LEAST_AIR_PRESSURE || log_is_named (name, "gauge sea psig barg"))
    return 0;
  if (!log_is_named (name, "abs psia bara"))
    notes_warn (log->notes,
                "%s: took \"%s\" to include the air's pressure. If it does not, depths are 10 m too small. Set "
                "surface-pressure-bar under [depth] in the vehicle file to what the sensor reads in air.",
                table_name (log->table), name);
  return ATMOSPHERE;
}

static double
find_depth (DepthParser *self, double reading)
{
  const Vehicle *vehicle = self->log.vehicle;
  if (self->source == COLUMN_DEPTH)
    return reading;

  if (isnan (self->surface_pressure))
    self->surface_pressure = find_surface_pressure (&self->log, reading);
  return depth_from_pressure (reading - self->surface_pressure, vehicle);
}

static void
convert (LogParser *log, const TableRow *row)
{
  DepthParser *self = (DepthParser *) log;
  if (log_parser_refuse_row (log, row, COLUMN_BIT (self->source)))
    return;

  double sigma = known_or (row->values[COLUMN_DEPTH_SIGMA], row->values[COLUMN_FIX_SIGMA]);
  SubseaDepth depth = {
    RECORD_HEADER (SubseaDepth, SUBSEA_KIND_DEPTH, row->time),
    .depth = find_depth (self, row->values[self->source]),
    .sigma = sigma > 0 ? sigma : NAN,
  };

  if (depth.depth < HIGHEST_DEPTH) {
    self->airborne++;
    notes_count (log->notes, "%s, line %s: the depth is %s m above the surface. Did not use it.",
                 table_name (log->table), text_count (row->line).text, text_number (-depth.depth, 1).text);
    return;
  }
  log_parser_emit (log, &depth.header);
}

static void
finish (LogParser *log)
{
  DepthParser *self = (DepthParser *) log;

  if (self->source == COLUMN_DEPTH && self->airborne > log->emitted)
    notes_fail (log->notes, NAV_ERROR_INPUT,
                "%s: most depths are negative. If they count upward, set depth-column=%s [m up] under "
                "[depth] in the vehicle file.",
                table_name (log->table), table_column_name (log->table, COLUMN_DEPTH));
}

static const LogKind kind = {
  .group = "depth",
  .settings = offsetof (Vehicle, depth.log),
  .main = DEPTH_COLUMNS,
  .optional = COLUMN_BIT (COLUMN_DEPTH_SIGMA) | COLUMN_BIT (COLUMN_FIX_SIGMA),
  .check = check,
  .convert = convert,
  .finish = finish,
};

LOG_DEFINE_FUNCTIONS (kind)

const Format depth_log_format = {
  .name = "depth log",
  .source = "depth-src",
  .kind = SUBSEA_KIND_DEPTH,
  LOG_FORMAT (DepthParser),
};
