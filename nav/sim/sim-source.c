/* Asks each sensor for its readings in order of time. */
#include "sim-source.h"

#include "sim-payload.h"
#include "sim-sensors.h"

#define RECORDS_PER_CALL 16
#define NEVER G_MAXINT64

/* Readings of the same instant come in this order, so that a filter has seen the others before a ping. */
typedef enum {
  IMU,
  ATTITUDE,
  DEPTH,
  DVL,
  FIX,
  PING,
  SENSORS
} Sensor;

typedef struct {
  double rate;
  guint64 index; /* of the next reading */
  gint64 time;   /* of that reading, or NEVER */
} Schedule;

typedef struct {
  Stage stage;
  SimSurvey *survey;
  const SimPayload *payload;
  gpointer payload_state;
  SimErrors errors;
  SimReckoning reckoning;
  Schedule schedules[SENSORS];
} SimSource;

static void
emit_reading (SimSource *self, Sensor sensor, guint64 index)
{
  union {
    SubseaRecord header;
    SubseaImu imu;
    SubseaAttitude attitude;
    SubseaDepth depth;
    SubseaDvl dvl;
    SubseaFix fix;
  } reading;

  if (sensor == IMU)
    reading.imu = sim_read_imu (self->survey, index, &self->errors);
  else if (sensor == ATTITUDE)
    reading.attitude = sim_read_attitude (self->survey, index);
  else if (sensor == DEPTH)
    reading.depth = sim_read_depth (self->survey, index);
  else if (sensor == DVL)
    reading.dvl = sim_read_dvl (self->survey, index);
  else if (!sim_read_fix (self->survey, index, &reading.fix))
    return;

  stage_emit (&self->stage, &reading.header);
}

static void
emit_ping (SimSource *self, guint64 index)
{
  SubseaPose pose = sim_read_pose (self->survey, self->schedules[PING].time, &self->reckoning);
  self->payload->emit (self->payload_state, self->survey, index, pose, &self->stage);
}

static Sensor
next_sensor (const SimSource *self)
{
  Sensor next = 0;
  for (Sensor sensor = 1; sensor < SENSORS; sensor++)
    if (self->schedules[sensor].time < self->schedules[next].time)
      next = sensor;
  return next;
}

static double
produce (Stage *stage)
{
  SimSource *self = (SimSource *) stage;
  if (!self->survey)
    return 1;

  gint64 time = SIM_START_TIME, end = self->survey->end_time;
  for (int i = 0; i < RECORDS_PER_CALL; i++) {
    Sensor sensor = next_sensor (self);
    Schedule *schedule = &self->schedules[sensor];
    time = schedule->time;
    if (time > end)
      return 1;

    if (sensor == PING)
      emit_ping (self, schedule->index);
    else
      emit_reading (self, sensor, schedule->index);
    schedule->time = sim_reading_time (++schedule->index, schedule->rate);
  }

  /* Other sensors may still have a reading at the very end, so this must stay below 1. */
  return sim_seconds (time) / (sim_seconds (end) + 1e-3);
}

static void
clear (Stage *stage)
{
  SimSource *self = (SimSource *) stage;
  if (self->payload_state)
    self->payload->stop (self->payload_state);
  g_clear_pointer (&self->survey, sim_survey_free);
}

static Schedule
schedule_if (gboolean wanted, double rate)
{
  return (Schedule){ .rate = rate, .time = wanted ? SIM_START_TIME : NEVER };
}

Stage *
sim_source_new (const SimOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .produce = produce, .clear = clear };
  SimSource *self = stage_new (&klass, sizeof *self, notes);

  GError *error = NULL;
  self->survey = sim_survey_new (options, vehicle, &error);
  if (!self->survey) {
    notes_take_error (notes, error);
    return &self->stage;
  }

  const Vehicle *used = &self->survey->vehicle;
  if (isfinite (used->start_pose.heading) || isfinite (used->start_pose.depth))
    notes_warn (notes, "The simulator does not follow the heading or depth under [start] in the vehicle file, but "
                       "a filter will believe them. Remove them.");

  options = &self->survey->options;
  self->payload = sim_payload_for (options);
  if (options->pings && self->payload->start)
    self->payload_state = self->payload->start (self->survey);
  self->errors = self->survey->errors;
  self->schedules[IMU] = schedule_if (options->imu, options->imu_rate);
  self->schedules[ATTITUDE] = schedule_if (options->attitude, options->attitude_rate);
  self->schedules[DEPTH] = schedule_if (options->depth, options->depth_rate);
  self->schedules[DVL] = schedule_if (options->dvl, options->dvl_rate);
  self->schedules[FIX] = schedule_if (options->fixes != SIM_FIXES_NONE, options->fix_rate);
  self->schedules[PING] = schedule_if (options->pings, self->payload->rate (options));
  return &self->stage;
}

const SimSurvey *
sim_source_survey (const Stage *source)
{
  return ((const SimSource *) source)->survey;
}
