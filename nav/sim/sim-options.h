/* All that can be chosen about a simulated survey. The sensors' places and noise come from the Vehicle. */
#pragma once

#include "geodesy.h"
#include "sim-camera-options.h"
#include "sim-multibeam-options.h"
#include "sim-scanning-options.h"

#include <glib.h>

typedef enum {
  SIM_ROCK,
  SIM_BOX,
  SIM_PIT,
  SIM_WRECK,
  SIM_PIPELINE,
} SimObjectKind;

typedef struct {
  SimObjectKind kind;
  Vec2 place;           /* of its middle: metres north and east of the start */
  double height;        /* above the seabed; negative for a pit */
  double length, width; /* overall */
  double heading;       /* of its length */
  gsize clear_passes;   /* set by the survey: how many lines see all of it and of its shadow, away from nadir */
} SimObject;

typedef enum {
  SIM_SCENE_EMPTY,
  SIM_SCENE_SCATTERED, /* rocks, boxes and pits */
  SIM_SCENE_ROWS,      /* identical boxes, evenly spaced, to fool a matcher */
  SIM_SCENE_WRECK,     /* scattered, with a wreck between the first two lines */
  SIM_SCENE_PIPELINE,  /* scattered, with a pipeline across the lines */
} SimScene;

typedef enum {
  SIM_FIXES_NONE,
  SIM_FIXES_ENDS, /* GNSS at the dive and at surfacing */
  SIM_FIXES_GNSS,
  SIM_FIXES_USBL,
} SimFixes;

typedef enum {
  SIM_POSE_TRUE,
  SIM_POSE_DEAD_RECKONED, /* from the same compass and DVL as the records */
  SIM_POSE_TOWED,         /* the ship's GNSS position, and a compass that is out by another angle on each line */
} SimPingPose;

typedef enum {
  SIM_PAYLOAD_SIDESCAN,
  SIM_PAYLOAD_MULTIBEAM,
  SIM_PAYLOAD_SCANNING,
  SIM_PAYLOAD_CAMERA,
} SimPayloadKind;

/* Metres, seconds, radians and hertz. */
typedef struct {
  guint seed;
  GeoPoint start; /* unless the vehicle file has one */

  /* The path. Later lines lie to starboard of the first. */
  guint lines; /* with none, the vehicle only rests */
  double line_length, line_spacing;
  double heading;    /* of the first line */
  gboolean crossing; /* end with a line across the middle of the others */
  double turn_radius, speed, altitude;
  double rest;                    /* time at rest first; with none, the survey starts at full speed */
  double roll, pitch, yaw, heave; /* the largest swing of each */
  double current;                 /* toward starboard of the first line; the vehicle crabs to hold its track */

  /* Which records are made, and how often. */
  gboolean imu, dvl, depth, attitude, pings;
  SimFixes fixes;
  double imu_rate, dvl_rate, depth_rate, attitude_rate, fix_rate, ping_rate;

  /* Navigation errors beyond those in the Vehicle. */
  double error_scale;                              /* multiplies every random error; 0 gives perfect sensors */
  double compass_slow_share, compass_offset_share; /* of the bias's variance; the rest depends on the heading */
  double dvl_outliers, usbl_outliers;              /* shares of the readings */
  double dvl_loss_start, dvl_loss_duration;        /* a span without bottom lock */
  double fix_span;                                 /* of each end, for SIM_FIXES_ENDS */

  /* The seabed. */
  double water_depth;
  double slope;    /* down toward starboard of the first line */
  double relief;   /* the largest rise of the gentle hills */
  double ripples;  /* the largest rise of the ripples on the sand */
  double contrast; /* multiplies the pattern of the reflectivity; 0 gives an even seabed */
  SimScene scene;
  double object_density;   /* per hectare */
  const SimObject *placed; /* objects to add to the scene; they are copied */
  guint placed_count;

  /* The sonar. */
  double range;
  guint samples; /* on each side */
  double gain;   /* time-varied, in dB for each tenfold range; 30 would undo the spreading */
  guint looks;   /* independent echoes in each sample: 1 gives Rayleigh speckle, and 0 gives none */
  double noise;  /* amplitude of the floor, where ordinary seabed at mid range gives about 300 */
  double fish;   /* per minute */
  SimPingPose ping_pose;
  gboolean ping_altitude;            /* whether pings tell their altitude */
  double layback, tow_heading_sigma; /* for SIM_POSE_TOWED */

  SimPayloadKind payload;
  SimMultibeamOptions multibeam;
  SimScanningOptions scanning;
  SimCameraOptions camera;
} SimOptions;

extern const SimOptions sim_options_default;

/* Refuses options that do not go together, and surveys beyond the limits. Each by itself must be in the range of
 * its property. */
gboolean sim_options_check (const SimOptions *options, GError **error);

/* The place @along the first line and @across it to starboard. */
static inline Vec2
sim_options_place (const SimOptions *options, double along, double across)
{
  return vec2_rotate (vec2 (along, across), options->heading);
}

/* From the first line to the last. */
static inline double
sim_options_breadth (const SimOptions *options)
{
  return (MAX (options->lines, 1) - 1) * options->line_spacing;
}
