/* Picks the usable readings out of a stream of records, and turns them into the body's axes. */
#include "readings.h"

#include "pose.h"
#include "records.h"
#include "scalar.h"

/* Beyond what the sensors can measure. Each comparison with these also fails for NaN. */
#define GREATEST_FORCE 160.0 /* m/s^2: 16 g */
#define GREATEST_RATE 35.0   /* rad/s: 2,000 degrees a second */
#define GREATEST_SPEED 20.0
#define GREATEST_DEPTH 12000.0
#define GREATEST_ANGLE 100.0

static gconstpointer
timely (const SubseaRecord *record, SubseaKind kind)
{
  return record->kind == kind && !(record->flags & SUBSEA_RECORD_LATE) ? record : NULL;
}

static gboolean
is_within (const double values[3], double limit)
{
  return vec3_dot (vec3_load (values), vec3_load (values)) < square (limit);
}

const SubseaImu *
record_as_imu (const SubseaRecord *record)
{
  const SubseaImu *imu = timely (record, SUBSEA_KIND_IMU);
  return imu && is_within (imu->specific_force, GREATEST_FORCE) && is_within (imu->rate, GREATEST_RATE) ? imu
                                                                                                        : NULL;
}

const SubseaDvl *
record_as_dvl (const SubseaRecord *record)
{
  const SubseaDvl *dvl = timely (record, SUBSEA_KIND_DVL);
  return dvl && is_within (dvl->velocity, GREATEST_SPEED) ? dvl : NULL;
}

const SubseaDepth *
record_as_depth (const SubseaRecord *record)
{
  const SubseaDepth *depth = timely (record, SUBSEA_KIND_DEPTH);
  return depth && fabs (depth->depth) < GREATEST_DEPTH ? depth : NULL;
}

static gboolean
has_tilt (const SubseaAttitude *attitude)
{
  return fabs (attitude->roll) < GREATEST_ANGLE && fabs (attitude->pitch) < GREATEST_ANGLE;
}

static gboolean
has_heading (const SubseaAttitude *attitude)
{
  return fabs (attitude->heading) < GREATEST_ANGLE;
}

const SubseaAttitude *
record_as_attitude (const SubseaRecord *record)
{
  const SubseaAttitude *attitude = timely (record, SUBSEA_KIND_ATTITUDE);
  return attitude && (has_tilt (attitude) || has_heading (attitude)) ? attitude : NULL;
}

/* A receiver without a fix may report 0 N 0 E. */
const SubseaFix *
record_as_fix (const SubseaRecord *record)
{
  const SubseaFix *fix = timely (record, SUBSEA_KIND_FIX);
  if (!fix || (fix->latitude == 0 && fix->longitude == 0))
    return NULL;
  return fabs (fix->latitude) <= G_PI_2 && fabs (fix->longitude) < GREATEST_ANGLE ? fix : NULL;
}

gboolean
record_tells_attitude (const SubseaRecord *record)
{
  return record_as_imu (record) || record_as_attitude (record);
}

gboolean
record_is_reading (const SubseaRecord *record)
{
  return record_tells_attitude (record) || record_as_dvl (record) || record_as_depth (record) ||
         record_as_fix (record);
}

gboolean
record_holds_position (const SubseaRecord *record)
{
  const SubseaDvl *dvl = record_as_dvl (record);
  return (dvl && !dvl_reads_zero (dvl)) || record_as_fix (record);
}

gboolean
record_is_placed_ping (const SubseaRecord *record)
{
  const SubseaPosed *ping = record_as_posed (record);
  return ping && record->kind != SUBSEA_KIND_SCAN_BEAM && record->kind != SUBSEA_KIND_KEYFRAME &&
         pose_has_position (&ping->pose);
}

Inertial
imu_in_body (const SubseaImu *imu, const Mount *mount)
{
  return (Inertial){ quat_rotate (mount->body_from_sensor, vec3_load (imu->specific_force)),
                     quat_rotate (mount->body_from_sensor, vec3_load (imu->rate)) };
}

Euler
attitude_of_body (const SubseaAttitude *attitude, const Mount *mount)
{
  /* A bare compass is taken to be on a level vehicle. */
  Euler of_sensor =
      has_tilt (attitude) ? (Euler){ attitude->roll, attitude->pitch } : quat_to_euler (mount->body_from_sensor);
  of_sensor.yaw = has_heading (attitude) ? attitude->heading : 0;

  Euler of_body =
      quat_to_euler (quat_multiply (quat_from_euler (of_sensor), quat_inverse (mount->body_from_sensor)));
  if (!has_tilt (attitude))
    of_body.roll = of_body.pitch = NAN;
  if (!has_heading (attitude))
    of_body.yaw = NAN;
  return of_body;
}

Euler
tilt_from_down (Vec3 down)
{
  return (Euler){ atan2 (down.y, down.z), atan2 (-down.x, hypot (down.y, down.z)) };
}

gboolean
dvl_reads_zero (const SubseaDvl *dvl)
{
  return dvl->velocity[0] == 0 && dvl->velocity[1] == 0 && dvl->velocity[2] == 0;
}

Vec3
fix_mount_position (const SubseaFix *fix, const Vehicle *vehicle)
{
  return fix->source == SUBSEA_FIX_USBL ? vehicle->usbl.mount.position : vehicle->gnss.mount.position;
}

double
fix_sigma (const SubseaFix *fix, const Vehicle *vehicle)
{
  if (isnormal (square (fix->sigma)) && fix->sigma > 0)
    return fix->sigma;
  return fix->source == SUBSEA_FIX_USBL ? vehicle->usbl.sigma : vehicle->gnss.sigma;
}

double
fix_wander (const SubseaFix *fix, const Vehicle *vehicle)
{
  return fix->source == SUBSEA_FIX_USBL ? vehicle->usbl.wander : vehicle->gnss.wander;
}
