/* Guesses the start from the vehicle file and the first second or two of the logs. */
#include "first-readings.h"

#include "angle.h"
#include "readings.h"
#include "scalar.h"
#include "sensor-errors.h"
#include "utc.h"

#define FEW 3 /* readings, whose median outvotes one outlier */

#define PROMPT (SUBSEA_SECOND / 4) /* too short for a vehicle to turn far */
#define REFUTING_SIGMAS 5

/* How far off a guess may be. Those from a reading are so wide that using it again counts for nothing. */
#define READ_SPEED_SIGMA 0.2
#define UNKNOWN_SPEED_SIGMA 2.0
#define READ_DEPTH_SIGMA 1.0
#define UNKNOWN_DEPTH_SIGMA 3000.0
#define TILT_SIGMA (5 * DEGREE)
#define READ_HEADING_SIGMA (30 * DEGREE)

/* From the attitude sensor, or else from the direction of gravity. */
static Euler
read_angles (const RecordQueue *records, const Vehicle *vehicle)
{
  Euler angles = { NAN, NAN, NAN };
  Vec3 down = vec3 (0, 0, 0);
  const SubseaRecord *record;

  for (guint i = 0; (record = record_queue_peek (records, i)); i++) {
    if (record_as_imu (record)) {
      down = vec3_sub (down, imu_in_body ((const SubseaImu *) record, &vehicle->imu.mount).specific_force);
    } else if (record_as_attitude (record)) {
      Euler read = attitude_of_body ((const SubseaAttitude *) record, &vehicle->attitude.mount);
      angles = (Euler){ known_or (angles.roll, read.roll), known_or (angles.pitch, read.pitch),
                        known_or (angles.yaw, read.yaw) };
    }
  }

  angles.roll = known_or (angles.roll, known_or (vehicle->start_pose.roll, tilt_from_down (down).roll));
  angles.pitch = known_or (angles.pitch, known_or (vehicle->start_pose.pitch, tilt_from_down (down).pitch));
  return angles;
}

static gboolean
has_prompt_heading (const RecordQueue *records, gint64 time)
{
  const SubseaRecord *record;

  for (guint i = 0; (record = record_queue_peek (records, i)) && record->time - time <= PROMPT; i++)
    if (record_as_attitude (record) && isfinite (record_as_attitude (record)->heading))
      return TRUE;
  return FALSE;
}

static void
read_speed (Start *start, const RecordQueue *records, const Vehicle *vehicle)
{
  double x[FEW], y[FEW], z[FEW];
  guint count = 0;
  const SubseaRecord *record;

  for (guint i = 0; count < FEW && (record = record_queue_peek (records, i)); i++) {
    const SubseaDvl *dvl = record_as_dvl (record);
    if (dvl && !dvl_reads_zero (dvl)) {
      x[count] = dvl->velocity[0];
      y[count] = dvl->velocity[1];
      z[count++] = dvl->velocity[2];
    }
  }

  start->speed_measured = count > 0;
  start->speed_sigma = count == FEW ? READ_SPEED_SIGMA : UNKNOWN_SPEED_SIGMA;
  if (count > 0)
    start->body_velocity =
        quat_rotate (vehicle->dvl.mount.body_from_sensor,
                     vec3 (median_of_few (x, count), median_of_few (y, count), median_of_few (z, count)));
}

static void
read_depth (Start *start, const RecordQueue *records, const Vehicle *vehicle)
{
  double depths[FEW], otherwise = vehicle->start_pose.depth;
  guint count = 0;
  const SubseaRecord *record;

  for (guint i = 0; count < FEW && (record = record_queue_peek (records, i)); i++) {
    if (record_as_depth (record))
      depths[count++] = record_as_depth (record)->depth;
    else if (record_as_posed (record))
      otherwise = known_or (otherwise, record_as_posed (record)->pose.depth);
    else if (record_as_fix (record))
      otherwise = known_or (otherwise, record_as_fix (record)->depth);
  }

  double below_reference = quat_rotate (quat_from_euler ((Euler){ start->angles.roll, start->angles.pitch }),
                                        vehicle->depth.mount.position)
                               .z;
  start->depth = known_or (median_of_few (depths, count) - below_reference, known_or (otherwise, 0));
  start->depth_sigma = count == FEW ? READ_DEPTH_SIGMA : UNKNOWN_DEPTH_SIGMA;
}

Start
start_from_first_readings (const RecordQueue *records, gint64 time, const Vehicle *vehicle)
{
  Start start = {
    .time = time,
    .place = vehicle->start,
    .place_sigma = vehicle->start_pose.sigma,
    .angles = read_angles (records, vehicle),
    .tilt_sigma = TILT_SIGMA,
    .heading_sigma = READ_HEADING_SIGMA,
    .heading_measured = has_prompt_heading (records, time),
  };

  if (isfinite (vehicle->start_pose.heading)) {
    start.angles.yaw = vehicle->start_pose.heading;
    start.heading_sigma = start_heading_sigma (vehicle);
  }
  read_speed (&start, records, vehicle);
  read_depth (&start, records, vehicle);

  start.on_earth = isfinite (start.place.latitude + start.place.longitude + start.angles.yaw);
  return start;
}

double
first_fixes_refute_start (const RecordQueue *records, gint64 time, const Vehicle *vehicle)
{
  double nearest = INFINITY;
  guint count = 0;
  const SubseaRecord *record;

  for (guint i = 0; (record = record_queue_peek (records, i)); i++) {
    const SubseaFix *fix = record_as_fix (record);
    if (!fix)
      continue;

    double distance = geo_distance (vehicle->start, (GeoPoint){ fix->latitude, fix->longitude });
    double reach = UNKNOWN_SPEED_SIGMA * fabs (utc_to_seconds (record->time - time)) +
                   vec3_norm (fix_mount_position (fix, vehicle));
    if (!(distance > reach + REFUTING_SIGMAS * hypot (fix_sigma (fix, vehicle), vehicle->start_pose.sigma)))
      return 0;

    nearest = fmin (nearest, distance);
    count++;
  }
  return count >= 2 ? nearest : 0;
}
