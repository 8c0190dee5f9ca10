/* The velocity report of a Water Linked DVL, to and from a record. */
#include "waterlinked.h"

#include "sensor-settings.h"

#include <string.h>

#define LONGEST_INTERVAL_MS 3600e3
#define STATUS_HOT 1

WaterlinkedReport
waterlinked_report_unknown (void)
{
  return (WaterlinkedReport){
    .velocity = { NAN, NAN, NAN },
    .covariance = { NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN },
    .figure_of_merit = NAN,
    .altitude = NAN,
    .beam_range = { NAN, NAN, NAN, NAN },
    .interval_ms = NAN,
    .validity_us = NAN,
    .status = NAN,
  };
}

/* Old firmware gives only intervals. Their sum falls behind at each lost report, so live the arrival is better. */
static ParserClock
find_time (WaterlinkedParser *self, const WaterlinkedReport *report, SubseaRecord *record)
{
  ParserClock clock = device_stamp (record, report->validity_us);
  gboolean has_interval = report->interval_ms >= 0 && report->interval_ms < LONGEST_INTERVAL_MS;
  if (!isnan (report->validity_us) || self->device.parser.setup.is_live || !has_interval)
    return clock;

  self->uptime += llround (report->interval_ms * MILLISECOND);
  record->time = self->uptime;
  if (self->device.origin == 0 && self->device.counts.readings == 0)
    device_warn (&self->device, "the reports give only the time since the one before, so their times count from "
                                "1970. Set time under [start] in the vehicle file to when the capture began.");
  return PARSER_CLOCK_DEVICE;
}

void
waterlinked_emit (WaterlinkedParser *self, const WaterlinkedReport *report)
{
  const double *matrix = report->covariance;
  SubseaDvl dvl = dvl_unknown (0);

  if (report->is_valid) {
    memcpy (dvl.velocity, report->velocity, sizeof dvl.velocity);
    dvl_set_covariance (&dvl, (double[]){ matrix[0], matrix[1], matrix[2], matrix[4], matrix[5], matrix[8] },
                        report->figure_of_merit);
    dvl.altitude = report->altitude;
  }
  memcpy (dvl.beam_range, report->beam_range, sizeof dvl.beam_range);

  if (fmod (report->status, 2) == STATUS_HOT)
    device_warn (&self->device, "the DVL is too hot and will soon shut down. Put it in water.");
  device_emit_dvl (&self->device, &dvl, find_time (self, report, &dvl.header));
}

void
waterlinked_finish (DeviceParser *device)
{
  ((WaterlinkedParser *) device)->uptime = 0;
}

WaterlinkedReport
waterlinked_report_from_record (DeviceWriter *writer, const SubseaDvl *record)
{
  SubseaDvl dvl = *record;
  dvl_undo_settings (&dvl, writer->vehicle);
  const double *upper = dvl.covariance;
  gint64 time = dvl.header.time, microseconds = (time + MICROSECOND / 2) / MICROSECOND;

  WaterlinkedReport report = {
    .is_valid = vec3_is_finite (vec3_load (dvl.velocity)),
    .covariance = { upper[0], upper[1], upper[2], upper[1], upper[3], upper[4], upper[2], upper[4], upper[5] },
    .figure_of_merit = sqrt (fmax (upper[0], fmax (upper[3], upper[5]))),
    .altitude = dvl.altitude,
    .interval_ms = writer->sequence++ > 0 ? (double) (time - writer->last_time) / MILLISECOND : 0,
    .validity_us = microseconds,
  };
  memcpy (report.velocity, dvl.velocity, sizeof report.velocity);
  memcpy (report.beam_range, dvl.beam_range, sizeof report.beam_range);
  writer->last_time = time;
  return report;
}
