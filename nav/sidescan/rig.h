/* From where the antenna was to where the sonar was: the antenna's offset, and the layback of a towfish. */
#pragma once

#include "notes.h"
#include "pose.h"

/* What the user gives takes the place of what the file says. */
typedef struct {
  double antenna_forward, antenna_starboard; /* from the sonar, or from the tow point; both 0 take the file's */
  double fix_delay;                          /* s by which positions are logged late; 0 takes the file's */
  double layback;      /* level, from the tow point; negative takes the cable, or the file's */
  double cable_out;    /* 0 takes the file's */
  double tow_height;   /* of the tow point above the water */
  double cable_factor; /* the straight distance to the fish, as a share of the sagging cable */
  gboolean uses_file;  /* FALSE ignores the file's values */
} RigOptions;

#define RIG_DEFAULTS                                                                                               \
  {                                                                                                                \
    .layback = -1, .cable_factor = 1, .uses_file = TRUE                                                            \
  }

/* Set the first two members, and zero the rest. */
typedef struct {
  RigOptions options;
  Notes *notes;

  gint64 time; /* when the fish was last placed; 0 if never */
  GeoPoint fish;
  double layback;
} Rig;

/* Seconds by which the position in @record is older than the record. */
double rig_fix_delay (const Rig *rig, const SubseaPosed *record);

/* Whether rig_place has anything to do. */
gboolean rig_moves (const Rig *rig, const SubseaPosed *record);

/* Moves the pose, which has a heading if any is known, from the antenna to the sonar. @course is the ship's, or
 * NaN. Returns the course of the sonar, which lags the ship's if it is towed. @file_name is for warnings. */
double rig_place (Rig *rig, SubseaPosed *record, double course, const char *file_name);

/* Forgets what the file said of a position that has been replaced, or moved. */
void rig_clear_offsets (SubseaPosed *record);
