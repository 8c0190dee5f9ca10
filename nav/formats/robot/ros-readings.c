/* From ROS's navigation messages to our records. The layouts are those of sensor_msgs, nav_msgs and geometry_msgs.
 *
 * ROS's world is east-north-up and its bodies are forward-left-up, unless a frame's name ends with _ned or _frd.
 */
#include "ros-readings.h"

#include "angle.h"
#include "pose.h"
#include "scalar.h"
#include "sensor-settings.h"
#include "table-time.h"
#include "text.h"

#define CLOCK_AGREEMENT (600 * SUBSEA_SECOND) /* between a stamp and the time of its recording */
#define FARTHEST 1e6                          /* m */
#define HIGHEST_PRESSURE 1.5e8                /* Pa; more than in the deepest trench */
#define NAME_RANK 10                          /* for a name that says what it is, over that of any type */

#define COMMAND_WORDS "cmd|command|setpoint|desired|target|reference|joy|teleop"
#define WORLD_FRAMES "(^|/)(map|odom|world|earth)(_ned|_enu)?$"

typedef struct {
  RosBag *bag;
  RosTopic *topic;
  Fields fields;
  gint64 time;
  Cursor frame;
} Message;

struct _RosReader {
  const char *type;
  gboolean is_stamped;
  int speed_rank; /* a speed with its covariance is likelier a sensor's, and odometry an estimate */
  void (*read) (Message *message);
};

Vehicle *
ros_vehicle_new (const Vehicle *vehicle)
{
  Vehicle *copy = g_memdup2 (vehicle, sizeof *vehicle);
  Axes *all[] = { &copy->imu.log.axes, &copy->dvl.log.axes, &copy->attitude.log.axes };

  for (guint i = 0; i < G_N_ELEMENTS (all); i++)
    if (all[i]->direction[0] == 0)
      *all[i] = (Axes){ { 1, -2, -3 }, .yaw_from_east = TRUE };
  return copy;
}

gint64
ros_time_to_utc (gint64 time, const Vehicle *vehicle)
{
  if (time < 0 || !time_is_in_range (time))
    return -1;
  return time < FIRST_UNIX_TIME ? vehicle->start_time + time : time;
}

/* In CDR, a string's length counts a NUL at its end. */
static Cursor
read_string (Message *message)
{
  Cursor text = fields_take_sized (&message->fields, 4);
  text.size -= text.size > 0 && text.data[text.size - 1] == '\0';
  return text;
}

static gboolean
points_down (Cursor frame)
{
  Cursor ending = cursor_take (cursor_at (&frame, frame.size - MIN (frame.size, 4)), 4);
  return ending.size > 0 && (memcmp (ending.data, "_ned", 4) == 0 || memcmp (ending.data, "_frd", 4) == 0);
}

static const Vehicle *
vehicle_for (const Message *message, Cursor frame)
{
  return points_down (frame) ? message->bag->log.parser.setup.vehicle : message->bag->in_ros_axes;
}

static gboolean
wants (const Message *message, SubseaKind kind)
{
  return robot_log_wants (&message->bag->log, kind);
}

/* @fault is NULL for a sound reading. */
static void
offer (Message *message, SubseaRecord *record, int rank, const char *fault)
{
  if (!wants (message, record->kind))
    return;

  fault = message->fields.bytes.overrun ? "the message is shorter than its type" : fault;
  if (fault)
    robot_log_reject (&message->bag->log, message->topic->name, fault);
  else
    robot_log_offer (&message->bag->log, message->topic->name, rank, record);
}

/* NaN unless it is a rotation. One that was never filled in is all zeros. */
static Quat
read_quaternion (Fields *fields)
{
  Vec3 axis = fields_vec3 (fields);
  Quat rotation = { fields_double (fields), axis.x, axis.y, axis.z };
  gboolean is_unit = fabs (hypot (vec3_norm (axis), rotation.w) - 1) < 0.1;

  return is_unit ? quat_normalize (rotation) : (Quat){ NAN, NAN, NAN, NAN };
}

/* The first element of a covariance of three values: 0 if it is not known, and -1 if the values are not given. */
static double
read_variance (Fields *fields)
{
  double variance = fields_double (fields);
  fields_skip (fields, 8 * sizeof (double));
  return variance;
}

static void
read_imu (Message *message)
{
  Fields *fields = &message->fields;
  const Vehicle *vehicle = vehicle_for (message, message->frame);
  Quat orientation = read_quaternion (fields);
  double orientation_variance = read_variance (fields);
  Vec3 rate = fields_vec3 (fields);
  gboolean has_rate = read_variance (fields) != -1;
  Vec3 force = fields_vec3 (fields);
  gboolean has_force = read_variance (fields) != -1 && vec3_norm (force) != 0;

  if (has_rate && has_force) {
    SubseaImu imu = imu_from_vectors (message->time, force, rate, vehicle);
    offer (message, &imu.header, 0,
           vec3_norm (force) + vec3_norm (rate) < FARTHEST ? NULL : "the IMU gave no number");
  }

  /* In ROS 2, a quaternion that nobody sets is exactly no rotation, which cannot be true of a body that turns. */
  gboolean is_unset = message->topic->encoding == ROS_ENCODING_CDR && orientation_variance == 0 &&
                      vec3_norm (rate) > 0 && orientation.x == 0 && orientation.y == 0 && orientation.z == 0;
  if (wants (message, SUBSEA_KIND_ATTITUDE) && isfinite (orientation.w) && orientation_variance != -1 &&
      !is_unset) {
    Euler angles = quat_to_euler (orientation);
    SubseaAttitude attitude =
        attitude_from_angles (message->time, vec3 (angles.roll, angles.pitch, angles.yaw), vehicle);
    offer (message, &attitude.header, 0, NULL);
  }
}

static void
read_fix (Message *message)
{
  Fields *fields = &message->fields;
  gint8 status = fields_unsigned (fields, 1);
  fields_unsigned (fields, 2); /* which satellites */
  Vec3 place = fields_vec3 (fields);
  double covariance[9];
  fields_doubles (fields, covariance, 9);
  double sigma = fields_unsigned (fields, 1) ? sqrt ((covariance[0] + covariance[4]) / 2) : NAN;

  SubseaFixSource source = message->topic->fix_source;
  SubseaFix fix = {
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, message->time),
    .latitude = radians (place.x),
    .longitude = angle_wrap (radians (place.y)),
    .depth = source == SUBSEA_FIX_USBL && place.z < 0 && place.z > -FARTHEST ? -place.z : NAN,
    .sigma = sigma > 0 && sigma < FARTHEST ? sigma : NAN,
    .source = source,
  };
  gboolean is_valid = status >= 0 && position_is_fix ((GeoPoint){ radians (place.x), radians (place.y) });
  offer (message, &fix.header, message->topic->fix_rank, is_valid ? NULL : "the receiver had no fix");
}

/* The message is meant to be absolute, but some drivers take the air's pressure off. */
static double
find_surface_pressure (const Message *message, double first_reading)
{
  const ParserSetup *setup = &message->bag->log.parser.setup;
  if (first_reading >= LEAST_AIR_PRESSURE)
    return ATMOSPHERE;

  notes_warn (setup->notes, "%s, %s: the first pressure is less than the air's, so took them as pascals above it.",
              setup->name, message->topic->name);
  return 0;
}

static void
read_pressure (Message *message)
{
  RosTopic *topic = message->topic;
  double pascals = fields_double (&message->fields), variance = fields_double (&message->fields);
  SubseaDepth depth = { RECORD_HEADER (SubseaDepth, SUBSEA_KIND_DEPTH, message->time), NAN, NAN };

  if (wants (message, SUBSEA_KIND_DEPTH) && fabs (pascals) < HIGHEST_PRESSURE && pascals != 0) {
    if (isnan (topic->surface_pressure))
      topic->surface_pressure = find_surface_pressure (message, pascals);
    depth.depth = depth_from_pressure (pascals - topic->surface_pressure, message->bag->in_ros_axes);
    if (variance > 0 && variance < square (HIGHEST_PRESSURE))
      depth.sigma = depth_from_pressure (sqrt (variance), message->bag->in_ros_axes);
  }
  offer (message, &depth.header, topic->pressure_rank,
         depth.depth >= HIGHEST_DEPTH ? NULL : "the pressure is missing, or far below the air's");
}

/* @frame is the one that the speed is given in. */
static void
read_speed (Message *message, Cursor frame, gboolean has_covariance)
{
  if (!wants (message, SUBSEA_KIND_DVL))
    return;

  Vec3 velocity = fields_vec3 (&message->fields);
  double matrix[36] = { 0 };
  fields_vec3 (&message->fields); /* the rates of turn */
  fields_doubles (&message->fields, matrix, has_covariance ? G_N_ELEMENTS (matrix) : 0);

  SubseaDvl dvl = dvl_unknown (message->time);
  if (vec3_norm (velocity) < FASTEST_DVL && matrix[0] >= 0 && isfinite (matrix[0] + matrix[7] + matrix[14])) {
    vec3_store (velocity, dvl.velocity);
    dvl_set_covariance (&dvl, (double[]){ matrix[0], matrix[1], matrix[2], matrix[7], matrix[8], matrix[14] }, NAN);
  }
  dvl_apply_settings (&dvl, vehicle_for (message, frame));

  if (message->topic->count == 1) {
    g_autofree char *name = fields_copy_name (frame);
    if (g_regex_match_simple (WORLD_FRAMES, name, 0, 0))
      message->topic->speed_rank = RANK_UNLIKELY;
  }
  offer (message, &dvl.header, message->topic->speed_rank, NULL);
}

static void
read_twist (Message *message)
{
  read_speed (message, message->frame, FALSE);
}

static void
read_twist_with_covariance (Message *message)
{
  read_speed (message, message->frame, TRUE);
}

/* Odometry has no place on the Earth, so its origin is put at the vehicle's start, or else at 0 N 0 E. */
static void
offer_odometry (Message *message, Vec3 place, Quat world_from_body, Cursor body_frame)
{
  const Quat ned_from_enu = { 0, G_SQRT2 / 2, G_SQRT2 / 2, 0 }, flu_from_frd = { 0, 1, 0, 0 };
  const GeoPoint *start = &message->bag->in_ros_axes->start;

  if (!points_down (message->frame)) {
    place = vec3 (place.y, place.x, -place.z);
    world_from_body = quat_multiply (ned_from_enu, world_from_body);
  }
  if (!points_down (body_frame))
    world_from_body = quat_multiply (world_from_body, flu_from_frd);

  SubseaTrackPoint point = {
    RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, message->time),
    message->time,
    POSE_UNKNOWN,
    { NAN, NAN, NAN },
  };
  LocalPlane plane = local_plane_at ((GeoPoint){ known_or (start->latitude, 0), known_or (start->longitude, 0) });
  Euler angles = isfinite (world_from_body.w) ? quat_to_euler (world_from_body) : (Euler){ NAN, NAN, NAN };
  pose_set_position (&point.pose, local_plane_to_geo (&plane, vec2 (place.x, place.y)));
  point.pose.depth = place.z;
  point.pose.roll = angles.roll;
  point.pose.pitch = angles.pitch;
  point.pose.heading = angles.yaw;
  point.pose.flags = SUBSEA_POSE_DEAD_RECKONED;
  offer (message, &point.header, 0, vec3_norm (place) < FARTHEST ? NULL : "the position is impossible");
}

static void
read_odometry (Message *message)
{
  Cursor body_frame = read_string (message);
  Vec3 place = fields_vec3 (&message->fields);
  Quat world_from_body = read_quaternion (&message->fields);

  fields_skip (&message->fields, 36 * sizeof (double));
  if (wants (message, SUBSEA_KIND_POSE))
    offer_odometry (message, place, world_from_body, body_frame);
  read_speed (message, body_frame, TRUE);
}

static const RosReader readers[] = {
  { "sensor_msgs/Imu", TRUE, 0, read_imu },
  { "sensor_msgs/NavSatFix", TRUE, 0, read_fix },
  { "sensor_msgs/FluidPressure", TRUE, 0, read_pressure },
  { "geometry_msgs/TwistWithCovarianceStamped", TRUE, 4, read_twist_with_covariance },
  { "geometry_msgs/TwistStamped", TRUE, 3, read_twist },
  { "nav_msgs/Odometry", TRUE, 2, read_odometry },
  { "geometry_msgs/TwistWithCovariance", FALSE, 1, read_twist_with_covariance },
  { "geometry_msgs/Twist", FALSE, 0, read_twist },
};

static gboolean
is_named (const RosTopic *topic, const char *pattern)
{
  return g_regex_match_simple (pattern, topic->name, G_REGEX_CASELESS, 0);
}

void
ros_topic_prepare (RosTopic *topic, const RosBag *bag)
{
  for (guint i = 0; i < G_N_ELEMENTS (readers) && topic->encoding != ROS_ENCODING_OTHER; i++)
    topic->reader = g_str_equal (topic->type, readers[i].type) ? &readers[i] : topic->reader;
  if (!topic->reader)
    return;

  topic->speed_rank = is_named (topic, COMMAND_WORDS)
                          ? RANK_UNLIKELY
                          : topic->reader->speed_rank + NAME_RANK * is_named (topic, "dvl");
  topic->pressure_rank =
      is_named (topic, "depth|water|ext|bar[0-9]") - is_named (topic, "static|baro|atm|intern|diff");
  topic->fix_rank = -is_named (topic, "filtered|global_position/global");
  topic->fix_source = robot_log_find_fix_source (&bag->log, topic->name);
  topic->surface_pressure = bag->in_ros_axes->depth.surface_pressure;
}

/* CDR starts with four bytes that name its variant, and aligns from their end: CDR 2 to four at most. */
static gboolean
open_cdr (Cursor data, Fields *fields)
{
  enum {
    CDR_1 = 0,
    CDR_2 = 6,
    LITTLE_ENDIAN_BIT = 1
  };
  Fields header = { data, .is_big_endian = TRUE };
  guint variant = fields_unsigned (&header, 2), version = variant & ~LITTLE_ENDIAN_BIT;

  cursor_at (&data, 4);
  *fields = (Fields){ cursor_take (&data, cursor_left (&data)), !(variant & LITTLE_ENDIAN_BIT),
                      version == CDR_1 ? 8 : 4 };
  return version == CDR_1 || version == CDR_2;
}

/* A message without a stamp keeps the time of its recording. */
static void
read_header (Message *message)
{
  const ParserSetup *setup = &message->bag->log.parser.setup;
  if (message->topic->encoding == ROS_ENCODING_1)
    fields_skip (&message->fields, 4); /* a count */

  gint64 stamp = (gint64) fields_unsigned (&message->fields, 4) * SUBSEA_SECOND;
  stamp += fields_unsigned (&message->fields, 4);
  message->frame = read_string (message);
  if (stamp == 0)
    return;

  stamp = ros_time_to_utc (stamp, setup->vehicle);
  if (message->topic->count == 1 && ABS (stamp - message->time) > CLOCK_AGREEMENT && message->bag->log.is_whole)
    notes_warn (setup->notes, "%s, %s: the stamps are %s s from the times of recording. Used the stamps.",
                setup->name, message->topic->name, text_count (ABS (stamp - message->time) / SUBSEA_SECOND).text);
  message->time = stamp;
}

void
ros_topic_read (RosTopic *topic, RosBag *bag, gint64 time, Cursor data)
{
  const ParserSetup *setup = &bag->log.parser.setup;
  Message message = { bag, topic, { data }, time, cursor_new (data.data, 0) };

  if (topic->encoding == ROS_ENCODING_CDR && !open_cdr (data, &message.fields)) {
    notes_count (setup->notes, "%s, %s: a message is damaged, or is not plain CDR. Left it out.", setup->name,
                 topic->name);
    return;
  }
  if (topic->reader->is_stamped)
    read_header (&message);
  topic->reader->read (&message);
}
