/* What the three containers of ROS messages share: the topics, and the way from a message to a reading. */
#pragma once

#include "fields.h"
#include "robot-log.h"

/* No message that we read is longer. */
#define ROS_MESSAGE_LIMIT (64 << 10)

typedef enum {
  ROS_ENCODING_1,   /* of ROS 1: little-endian and packed */
  ROS_ENCODING_CDR, /* of ROS 2 */
  ROS_ENCODING_OTHER,
} RosEncoding;

typedef struct _RosReader RosReader;

typedef struct {
  char *name;
  char *type; /* as in sensor_msgs/Imu, for both versions of ROS */
  RosEncoding encoding;
  guint64 count;

  /* What ros-readings.c knows of it. */
  const RosReader *reader; /* NULL for a type that we do not read */
  int speed_rank, pressure_rank, fix_rank;
  SubseaFixSource fix_source;
  double surface_pressure; /* NaN until the first reading settles it */
} RosTopic;

/* The first member of each container's parser. */
typedef struct {
  RobotLog log;
  GHashTable *topics;       /* by the container's number for each */
  Vehicle *in_ros_axes;     /* the vehicle, with ROS's axes for each sensor whose own it does not give */
  struct ZSTD_DCtx_s *zstd; /* for a bag whose messages are each compressed */
  guint8 unpacked[ROS_MESSAGE_LIMIT];
} RosBag;

/* A number that is already known keeps its topic. */
void ros_bag_add_topic (RosBag *self, guint32 number, Cursor name, Cursor type, RosEncoding encoding);

/* @time is that of its recording, in nanoseconds. */
void ros_bag_add_message (RosBag *self, guint32 number, gint64 time, Cursor data);

void ros_bag_finish (RosBag *self);
void ros_bag_clear (RosBag *self);
