/* What the parsers of ROS bags and IMC logs share. Such a log holds all of a vehicle's sensors, so it is a format
 * of each sensor's source, which takes its own kind of reading, and of log-src, which takes them all. */
#pragma once

#include "sensor-log.h"
#include "topic-choice.h"

#define LOG_SOURCE "log-src"
#define ROBOT_LOG_KINDS 6

/* The first member of such a parser. */
typedef struct {
  Parser parser;
  TopicChoice *choices[ROBOT_LOG_KINDS];
  gboolean is_whole; /* it is read for log-src */
  gboolean has_messages, has_start;
  gint64 first, last; /* times of its messages, of any type */
} RobotLog;

/* To be called with the time of every message, before any reading of it is offered. */
void robot_log_see (RobotLog *self, gint64 time);

static inline gboolean
robot_log_wants (const RobotLog *self, SubseaKind kind)
{
  return self->is_whole || self->parser.format->kind == kind;
}

/* The rank of a topic that is read only if the user names it. */
#define RANK_UNLIKELY G_MININT

/* Gives @record if @topic turns out to be the best for its kind. @topic must outlive the parser. */
void robot_log_offer (RobotLog *self, const char *topic, int rank, SubseaRecord *record);

/* Gives a position that is no receiver's, before all that are, unless the user has named a topic or the start. */
void robot_log_give_start (RobotLog *self, SubseaFix *fix);

/* Counts a reading that cannot be used. @reason is a phrase such as "the receiver had no fix". */
void robot_log_reject (RobotLog *self, const char *topic, const char *reason);

/* Whether the positions of @topic are from GNSS or from acoustic tracking. */
SubseaFixSource robot_log_find_fix_source (const RobotLog *self, const char *topic);

/* @contents says what the log holds, for the message that it has nothing for this source. */
void robot_log_finish (RobotLog *self, const char *contents);
void robot_log_clear (RobotLog *self);

/* Defines prefix_imu_format and so on, and prefix_track_format, with the members that follow. */
#define DEFINE_ROBOT_LOG_FORMATS(prefix, whole_kind, whole_extension, ...)                                         \
  const Format prefix##_track_format = {                                                                           \
    .source = LOG_SOURCE, .kind = (whole_kind), .extension = (whole_extension), __VA_ARGS__                        \
  };                                                                                                               \
  const Format prefix##_imu_format = { .source = "imu-src", .kind = SUBSEA_KIND_IMU, __VA_ARGS__ };                \
  const Format prefix##_attitude_format = { .source = "attitude-src", .kind = SUBSEA_KIND_ATTITUDE, __VA_ARGS__ }; \
  const Format prefix##_dvl_format = { .source = "dvl-src", .kind = SUBSEA_KIND_DVL, __VA_ARGS__ };                \
  const Format prefix##_depth_format = { .source = "depth-src", .kind = SUBSEA_KIND_DEPTH, __VA_ARGS__ };          \
  const Format prefix##_fix_format = { .source = "fix-src", .kind = SUBSEA_KIND_FIX, __VA_ARGS__ }
