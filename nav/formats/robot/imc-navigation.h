/* The navigation in a vehicle's IMC messages: its sensors, and its own estimate. Their axes are ours. */
#pragma once

#include "imc-frame.h"
#include "pose.h"
#include "robot-log.h"

#define IMC_ENTITIES 256

/* An IMU's two vectors come in messages of their own. */
typedef struct {
  ImcType type; /* 0 if none waits */
  gint64 time;
  Vec3 value;
} ImcImuHalf;

/* Zero it to start. */
typedef struct {
  char *labels[IMC_ENTITIES];
  ImcImuHalf halves[IMC_ENTITIES];
  LocalPlane plane; /* at the origin of the last estimate */
  gboolean has_plane, has_fix;
  double sigma_north, sigma_east, sigma_heading; /* of the estimate; 0 while not known */
} ImcNavigation;

typedef struct {
  SubseaTrackPoint point;
  double altitude;
} ImcState;

void imc_navigation_clear (ImcNavigation *self);

/* Offers @log the reading in @message, if it has one that is wanted. */
void imc_navigation_read (ImcNavigation *self, RobotLog *log, ImcMessage *message);

/* Reads an EstimatedState, and offers it to @log. FALSE if it has no position. */
gboolean imc_navigation_read_state (ImcNavigation *self, RobotLog *log, ImcMessage *message, ImcState *state);
