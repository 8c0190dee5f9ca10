/* Runs the filter along a stream of records.
 *
 * A record waits for the IMU's next sample, so that the filter reaches the record's own instant by interpolation.
 * If that sample is overdue, the filter goes on without the IMU.
 */
#include "navigator.h"

#include "aiding.h"
#include "angle.h"
#include "readings.h"
#include "records.h"
#include "utc.h"

/* Of both the IMU and the attitude sensor; then the track breaks off. */
#define LONGEST_SILENCE (5 * SUBSEA_SECOND)

#define LEAST_SPACING (SUBSEA_SECOND / 500) /* of track points, so that their times differ when written */

/* How far a vehicle may get while the track is broken off. */
#define UNSEEN_SPEED 1.5
#define UNSEEN_DISTANCE 1e4
#define UNSEEN_TILT (10 * DEGREE)
#define UNSEEN_TURN (60 * DEGREE)

typedef struct {
  gint64 time;
  Inertial reading;
} Sample;

typedef struct {
  Stage stage;
  Vehicle vehicle;
  NavigationOptions options;
  Stage *smoother;

  gboolean begun, heading_measured;
  Eskf eskf;
  ImuWatch imu;
  Aiding aiding;
  RecordQueue *waiting;

  gint64 time;       /* of the filter's state */
  gint64 last_heard; /* from the IMU or the attitude sensor */
  gint64 last_point, next_point;
} Navigator;

static Inertial
interpolate (const ImuWatch *imu, const Sample *next, gint64 time)
{
  double fraction = (double) (time - imu->time) / (double) MAX (next->time - imu->time, 1);

  return (Inertial){ vec3_lerp (imu->last.specific_force, next->reading.specific_force, fraction),
                     vec3_lerp (imu->last.rate, next->reading.rate, fraction) };
}

/* @next is the IMU's first sample from @time on, or NULL. */
static void
predict_to (Navigator *self, gint64 time, const Sample *next)
{
  Eskf *eskf = &self->eskf;
  double duration = utc_to_seconds (time - self->time);

  if (time <= self->time)
    return;

  if (next) {
    Inertial mean = interpolate (&self->imu, next, self->time + (time - self->time) / 2);
    eskf_predict (eskf, &mean, duration);
    eskf->state.rate = motion_true_rate (&eskf->model, &eskf->state, interpolate (&self->imu, next, time).rate);
  } else {
    eskf_predict (eskf, NULL, duration);
  }
  self->time = time;
}

static SubseaPose
take_pose (Navigator *self, double velocity[3])
{
  Estimate estimate = eskf_estimate (&self->eskf, vec3_scale (self->vehicle.imu.mount.position, -1));

  if (!isfinite (estimate.place.latitude + estimate.depth + estimate.north_variance + estimate.east_variance)) {
    g_autofree char *when = utc_to_iso (self->time);
    notes_fail (self->stage.notes, NAV_ERROR_INPUT,
                "At %s the filter lost the track. Check the logs' units and the vehicle file's noise settings.",
                when);
  }

  if (velocity)
    vec3_store (estimate.velocity, velocity);

  SubseaPose pose = estimate_to_pose (&estimate, aiding_pose_flags (&self->aiding, self->time));

  /* The first heading is already the compass's, though the covariance does not know it yet. */
  if (self->heading_measured && self->aiding.gates[AID_HEADING].count == 0)
    pose.sigma_heading = fmin (pose.sigma_heading, hypot (self->vehicle.attitude.heading_sigma,
                                                          self->vehicle.attitude.heading_bias_sigma));
  return pose;
}

/* @place is where the stream has got to. Points fall on whole multiples of their period. */
static void
emit_point (Navigator *self, gint64 place)
{
  SubseaTrackPoint point = { RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, place), self->time };
  gint64 period = utc_from_seconds (1 / self->options.track_rate);

  point.pose = take_pose (self, point.velocity);
  stage_emit (&self->stage, &point.header);

  self->last_point = self->time;
  self->next_point = ((self->time + LEAST_SPACING) / period + 1) * period;
}

static void
end_stretch (Navigator *self, gint64 place)
{
  if (self->time == self->next_point || self->time - self->last_point >= LEAST_SPACING)
    emit_point (self, place);
}

/* A point waits until the stream has passed it, so that it has the measurements of its own instant. */
static void
advance_to (Navigator *self, gint64 time, const Sample *next)
{
  while (self->next_point < time) {
    predict_to (self, self->next_point, next);
    emit_point (self, time);
  }
  predict_to (self, time, next);
}

static void
resume_at (Navigator *self, gint64 time)
{
  Eskf *eskf = &self->eskf;

  end_stretch (self, time);
  eskf_doubt (eskf, ERROR_POSITION, 3, fmin (UNSEEN_SPEED * utc_to_seconds (time - self->time), UNSEEN_DISTANCE));
  eskf_doubt (eskf, ERROR_VELOCITY, 3, UNSEEN_SPEED);
  eskf_doubt (eskf, ERROR_ATTITUDE, 2, UNSEEN_TILT);
  eskf_doubt (eskf, ERROR_HEADING, 1, UNSEEN_TURN);
  eskf_doubt (eskf, ERROR_COMPASS_SLOW, 1, eskf->model.compass_slow_sigma);

  self->aiding.attitude_lost = self->aiding.place_lost = TRUE;
  self->time = self->next_point = time;
}

static void
pass_unused (Navigator *self, SubseaRecord *record)
{
  /* A keyframe is by the camera's clock, so only SLAM can tell whether the logs cover it. */
  if (record_as_posed (record) && record->kind != SUBSEA_KIND_KEYFRAME &&
      (self->begun || !self->options.is_optional)) {
    g_autofree char *when = utc_to_iso (record->time);
    notes_count (self->stage.notes, "The ping at %s has no navigation at its time, and keeps the pose that it had.",
                 when);
  }
  stage_emit (&self->stage, record);
}

static gboolean
is_of_use (const SubseaRecord *record)
{
  return record_as_posed (record) ? !(record->flags & SUBSEA_RECORD_LATE) : record_is_reading (record);
}

/* Brings the filter to the record's time, if it can be. */
static gboolean
reach (Navigator *self, const SubseaRecord *record, const Sample *next)
{
  if (!self->begun || record->time < self->time || !is_of_use (record))
    return FALSE;

  gboolean broken_off = record->time - self->last_heard > LONGEST_SILENCE;
  if (record_tells_attitude (record)) {
    self->last_heard = record->time;
    if (broken_off)
      resume_at (self, record->time);
  } else if (broken_off) {
    return FALSE;
  }

  advance_to (self, record->time, next);
  return TRUE;
}

static void
process (Navigator *self, SubseaRecord *record, const Sample *next)
{
  if (!reach (self, record, next)) {
    pass_unused (self, record);
    return;
  }

  SubseaPosed *ping = record_as_posed (record);
  if (record_as_ping (record))
    aiding_see_ping (&self->aiding, record_as_ping (record));
  if (ping) {
    ping->pose = take_pose (self, NULL);
    ping->flags = (ping->flags | SUBSEA_PING_GEOREFERENCED) & ~SUBSEA_PING_UNKNOWN_CRS;
  }

  SubseaInnovation innovation;
  gboolean measured = record->kind != SUBSEA_KIND_IMU && aiding_apply (&self->aiding, record, &innovation);
  stage_emit (&self->stage, record);
  if (measured)
    stage_emit (&self->stage, &innovation.header);
}

static void
process_waiting (Navigator *self, const Sample *next)
{
  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));)
    process (self, record, next);
}

static void
take_sample (Navigator *self, SubseaRecord *record)
{
  Sample sample = { record->time, imu_in_body ((const SubseaImu *) record, &self->vehicle.imu.mount) };
  const Sample *next = imu_watch_expects (&self->imu, sample.time) ? &sample : NULL;

  process_waiting (self, next);
  process (self, record, next);

  imu_watch_add (&self->imu, sample.time, sample.reading, &self->eskf.model);
  if (!next)
    self->eskf.state.rate = motion_true_rate (&self->eskf.model, &self->eskf.state, sample.reading.rate);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Navigator *self = (Navigator *) stage;

  if (record->kind == SUBSEA_KIND_POSE || record->kind == SUBSEA_KIND_INNOVATION)
    return;

  if (self->begun && record_as_imu (record) && record->time >= self->time) {
    take_sample (self, record);
  } else if (imu_watch_expects (&self->imu, record->time) && !record_queue_is_full (self->waiting)) {
    record_queue_push (self->waiting, record);
  } else {
    process_waiting (self, NULL);
    process (self, record, NULL);
  }
}

static void
finish (Stage *stage)
{
  Navigator *self = (Navigator *) stage;

  if (!self->begun)
    return;

  process_waiting (self, NULL);
  end_stretch (self, self->time);

  imu_watch_report (&self->imu, stage->notes);
  aiding_report (&self->aiding);
}

static void
clear (Stage *stage)
{
  record_queue_free (((Navigator *) stage)->waiting);
}

void
navigator_begin (Stage *navigator, const Start *start)
{
  Navigator *self = (Navigator *) navigator;

  self->eskf = prior_from_start (start, &self->vehicle, &self->options);
  self->eskf.smoother = self->smoother;
  self->aiding = aiding_new (&self->eskf, &self->vehicle, &self->imu, self->options.gate, navigator->notes);
  if (start->speed_measured)
    self->aiding.last_used[AID_DVL] = start->time;

  self->time = self->last_heard = self->last_point = self->next_point = start->time;
  self->heading_measured = start->heading_measured;
  self->begun = TRUE;
}

Stage *
navigator_new (const Vehicle *vehicle, const NavigationOptions *options, Stage *smoother, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Navigator *self = stage_new (&klass, sizeof *self, notes);

  self->vehicle = *vehicle;
  self->options = *options;
  self->smoother = smoother;
  self->imu.accel.stated = vehicle->imu.accel_noise;
  self->imu.gyro.stated = vehicle->imu.gyro_noise;
  self->waiting = record_queue_new ();
  return &self->stage;
}
