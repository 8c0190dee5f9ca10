/* A payload is the sensor that a simulated survey is made for, with the surroundings and the path that suit it. The
 * navigation sensors are the same for all. */
#pragma once

#include "sim-survey.h"
#include "stage.h"

#include <stdio.h>

/* Where the vehicle is meant to be. The motion is a smooth curve through two of these each second. */
typedef struct {
  Vec2 place;
  double depth;
  Euler angles; /* the yaw is not wrapped, so it never jumps */
} SimWaypoint;

/* All but the rate and the emit function are optional. */
typedef struct {
  /* Fills in what the vehicle file does not say of its sensor, or refuses the options. */
  gboolean (*prepare) (SimOptions *options, Vehicle *vehicle, GError **error);

  /* A path of its own, in place of the survey lines. @seconds may lie a little outside the duration. */
  double (*duration) (const SimOptions *options);
  SimWaypoint (*waypoint) (const SimOptions *options, double seconds);

  double (*rate) (const SimOptions *options);
  gpointer (*start) (const SimSurvey *survey);
  /* Emits the records of the reading @index from @source. @pose is the one that they should carry. */
  void (*emit) (gpointer state, const SimSurvey *survey, guint64 index, SubseaPose pose, Stage *source);
  GDestroyNotify stop;

  /* Changes a DVL reading that was made as if over the open seabed. */
  void (*adjust_dvl) (const SimSurvey *survey, guint64 index, SubseaDvl *dvl);

  /* Adds its own files to the folder of the truth, and its sensor's group to the vehicle file. */
  gboolean (*write_truth) (const SimSurvey *survey, const char *folder, GError **error);
  void (*write_vehicle) (FILE *stream, const Vehicle *vehicle);
} SimPayload;

extern const SimPayload sim_sidescan_payload, sim_multibeam_payload, sim_scanning_payload, sim_camera_payload;

const SimPayload *sim_payload_for (const SimOptions *options);
