/* The navigation in a vehicle's IMC messages. */
#include "imc-navigation.h"

#include "angle.h"
#include "sensor-settings.h"

#define DEVICE_TIME_SIZE 8                 /* that comes first in the inertial messages; its origin is not known */
#define IMU_PAIR_TIME (SUBSEA_SECOND / 50) /* between the two vectors of one sample */
#define FARTHEST 1e6                       /* m, of an offset from the estimate's origin, or a depth */
#define ALL_VELOCITIES_VALID 0x07

enum {
  GPS_VALID_POSITION = 0x04,
  GPS_VALID_ACCURACY = 0x20
};
enum {
  GPS_DEAD_RECKONING = 2,
  GPS_MANUAL_INPUT = 3
};

void
imc_navigation_clear (ImcNavigation *self)
{
  for (guint i = 0; i < IMC_ENTITIES; i++)
    g_free (self->labels[i]);
}

/* An entity goes by its number, since the log may tell its label only after its first readings. */
static const char *
name_entity (ImcNavigation *self, const ImcMessage *message)
{
  char **label = &self->labels[message->entity];
  if (!*label)
    *label = g_strdup_printf ("entity %u", message->entity);
  return *label;
}

static void
offer (ImcNavigation *self, RobotLog *log, const ImcMessage *message, SubseaRecord *record, gboolean is_sound)
{
  if (is_sound && !message->fields.bytes.overrun)
    robot_log_offer (log, name_entity (self, message), 0, record);
  else
    robot_log_reject (log, name_entity (self, message), "the sensor gave no valid value");
}

static void
read_imu_half (ImcNavigation *self, RobotLog *log, ImcMessage *message)
{
  fields_skip (&message->fields, DEVICE_TIME_SIZE);
  ImcImuHalf half = { message->type, message->time, fields_vec3 (&message->fields) };
  ImcImuHalf *other = &self->halves[message->entity];
  if (!other->type || other->type == half.type || ABS (half.time - other->time) > IMU_PAIR_TIME) {
    *other = half;
    return;
  }

  gboolean is_force = half.type == IMC_ACCELERATION;
  SubseaImu imu = imu_from_vectors (other->time, is_force ? half.value : other->value,
                                    is_force ? other->value : half.value, log->parser.setup.vehicle);
  other->type = 0;
  offer (self, log, message, &imu.header, vec3_is_finite (half.value) && vec3_is_finite (other->value));
}

static void
read_attitude (ImcNavigation *self, RobotLog *log, ImcMessage *message)
{
  fields_skip (&message->fields, DEVICE_TIME_SIZE);
  Vec3 angles = fields_vec3 (&message->fields);
  SubseaAttitude attitude = attitude_from_angles (message->time, angles, log->parser.setup.vehicle);

  offer (self, log, message, &attitude.header, vec3_is_finite (angles));
}

static void
read_dvl (ImcNavigation *self, RobotLog *log, ImcMessage *message)
{
  guint validity = fields_unsigned (&message->fields, 1);
  Vec3 velocity = fields_vec3 (&message->fields);
  SubseaDvl dvl = dvl_unknown (message->time);

  if ((validity & ALL_VELOCITIES_VALID) == ALL_VELOCITIES_VALID && vec3_norm (velocity) < FASTEST_DVL)
    vec3_store (velocity, dvl.velocity);
  else
    robot_log_reject (log, name_entity (self, message), "the DVL had no lock on the bottom");
  dvl_apply_settings (&dvl, log->parser.setup.vehicle);
  offer (self, log, message, &dvl.header, TRUE);
}

static void
read_depth (ImcNavigation *self, RobotLog *log, ImcMessage *message)
{
  SubseaDepth depth = { RECORD_HEADER (SubseaDepth, SUBSEA_KIND_DEPTH, message->time),
                        fields_float (&message->fields), NAN };
  offer (self, log, message, &depth.header, depth.depth >= HIGHEST_DEPTH && depth.depth < FARTHEST);
}

static GeoPoint
read_place (Fields *fields)
{
  GeoPoint place = { .latitude = fields_double (fields) };
  place.longitude = fields_double (fields);
  return place;
}

static void
read_fix (ImcNavigation *self, RobotLog *log, ImcMessage *message)
{
  Fields *fields = &message->fields;
  guint validity = fields_unsigned (fields, 2), type = fields_unsigned (fields, 1);
  fields_skip (fields, 8); /* the date and time */
  GeoPoint place = read_place (fields);
  fields_skip (fields, 21); /* height, satellites, course, speed and dilutions */
  double accuracy = fields_float (fields);

  if (!(validity & GPS_VALID_POSITION) || type == GPS_DEAD_RECKONING || type == GPS_MANUAL_INPUT) {
    robot_log_reject (log, name_entity (self, message), "the receiver had no fix");
    return;
  }

  SubseaFix fix = {
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, message->time),
    .latitude = place.latitude,
    .longitude = angle_wrap (place.longitude),
    .depth = NAN,
    .sigma = validity & GPS_VALID_ACCURACY && accuracy > 0 && accuracy < FARTHEST ? accuracy : NAN,
    .source = SUBSEA_FIX_GNSS,
  };
  self->has_fix = TRUE;
  offer (self, log, message, &fix.header, position_is_fix (place));
}

static double
read_sigma (Fields *fields)
{
  double variance = fields_float (fields);
  return variance > 0 && variance < FARTHEST ? sqrt (variance) : 0;
}

static void
read_uncertainty (ImcNavigation *self, RobotLog *log, ImcMessage *message)
{
  self->sigma_north = read_sigma (&message->fields);
  self->sigma_east = read_sigma (&message->fields);
  fields_skip (&message->fields, 12); /* depth, roll and pitch */
  self->sigma_heading = read_sigma (&message->fields);
}

void
imc_navigation_read (ImcNavigation *self, RobotLog *log, ImcMessage *message)
{
  static const struct {
    ImcType type;
    SubseaKind kind;
    void (*read) (ImcNavigation *self, RobotLog *log, ImcMessage *message);
  } readers[] = {
    { IMC_ACCELERATION, SUBSEA_KIND_IMU, read_imu_half },
    { IMC_ANGULAR_VELOCITY, SUBSEA_KIND_IMU, read_imu_half },
    { IMC_EULER_ANGLES, SUBSEA_KIND_ATTITUDE, read_attitude },
    { IMC_GROUND_VELOCITY, SUBSEA_KIND_DVL, read_dvl },
    { IMC_DEPTH, SUBSEA_KIND_DEPTH, read_depth },
    { IMC_GPS_FIX, SUBSEA_KIND_FIX, read_fix },
    { IMC_NAVIGATION_UNCERTAINTY, SUBSEA_KIND_POSE, read_uncertainty },
  };

  for (guint i = 0; i < G_N_ELEMENTS (readers); i++)
    if (readers[i].type == message->type && robot_log_wants (log, readers[i].kind))
      readers[i].read (self, log, message);
}

static Vec3
read_floats (Fields *fields)
{
  double values[3];
  for (int i = 0; i < 3; i++)
    values[i] = fields_float (fields);
  return vec3_load (values);
}

static GeoPoint
displace (ImcNavigation *self, GeoPoint origin, Vec3 offset)
{
  if (!self->has_plane || origin.latitude != self->plane.origin.latitude ||
      origin.longitude != self->plane.origin.longitude)
    self->plane = local_plane_at (origin);
  self->has_plane = TRUE;
  return local_plane_to_geo (&self->plane, vec2 (offset.x, offset.y));
}

/* A log often starts under water, where only the vehicle's own estimate tells a filter where to begin. */
static void
give_start (ImcNavigation *self, RobotLog *log, const SubseaTrackPoint *point)
{
  const SubseaPose *pose = &point->pose;
  SubseaFix fix = {
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, point->time),
    pose->latitude,
    pose->longitude,
    NAN,
    NAN,
    SUBSEA_FIX_GNSS,
  };

  self->has_fix = TRUE;
  robot_log_give_start (log, &fix);
}

gboolean
imc_navigation_read_state (ImcNavigation *self, RobotLog *log, ImcMessage *message, ImcState *state)
{
  Fields *fields = &message->fields;
  GeoPoint origin = read_place (fields);
  fields_skip (fields, 4); /* the origin's height */
  Vec3 offset = read_floats (fields), angles = read_floats (fields);
  fields_skip (fields, 12); /* the velocity in the body's axes */
  Vec3 velocity = read_floats (fields);
  fields_skip (fields, 12); /* the rates of turn */
  double depth = fields_float (fields), altitude = fields_float (fields);
  if (fields->bytes.overrun || !position_is_fix (origin) || !(hypot (offset.x, offset.y) < FARTHEST))
    return FALSE;

  /* A depth or an altitude that is not known is -1. */
  *state = (ImcState){ { RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, message->time), message->time,
                         POSE_UNKNOWN },
                       altitude > 0 && altitude < FARTHEST ? altitude : NAN };
  SubseaPose *pose = &state->point.pose;
  pose_set_position (pose, displace (self, origin, offset));
  pose->depth = depth > -1 && depth < FARTHEST ? depth : NAN;
  pose->roll = angle_wrap (angles.x);
  pose->pitch = angle_wrap (angles.y);
  pose->heading = angle_wrap (angles.z);
  pose->sigma_north = self->sigma_north > 0 ? self->sigma_north : NAN;
  pose->sigma_east = self->sigma_east > 0 ? self->sigma_east : NAN;
  pose->sigma_heading = self->sigma_heading > 0 ? self->sigma_heading : NAN;
  vec3_store (velocity, state->point.velocity);

  if (log->is_whole)
    offer (self, log, message, &state->point.header, TRUE);
  else if (robot_log_wants (log, SUBSEA_KIND_FIX) && !self->has_fix)
    give_start (self, log, &state->point);
  return TRUE;
}
