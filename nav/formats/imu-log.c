/* An IMU's log: specific force and rate of turn. */
#include "log-parser.h"
#include "sensor-settings.h"
#include "text.h"

static void
check (LogParser *self)
{
  table_require (self->table, IMU_COLUMNS);
}

static void
convert (LogParser *self, const TableRow *row)
{
  if (log_parser_refuse_row (self, row, IMU_COLUMNS))
    return;

  /* Loggers write zeros while they have no sample. Only free fall would read so. */
  Vec3 force = vec3_load (&row->values[COLUMN_ACCEL_X]);
  if (vec3_norm (force) == 0) {
    notes_count (self->notes, "%s, line %s: all three accelerometers read exactly zero. Did not use the row.",
                 table_name (self->table), text_count (row->line).text);
    return;
  }

  SubseaImu imu = imu_from_vectors (row->time, force, vec3_load (&row->values[COLUMN_GYRO_X]), self->vehicle);
  log_parser_emit (self, &imu.header);
}

static const LogKind kind = {
  .group = "imu",
  .settings = offsetof (Vehicle, imu.log),
  .main = IMU_COLUMNS,
  .check = check,
  .convert = convert,
};

LOG_DEFINE_FUNCTIONS (kind)

const Format imu_log_format = {
  .name = "IMU log",
  .source = "imu-src",
  .kind = SUBSEA_KIND_IMU,
  LOG_FORMAT (LogParser),
};
