/* Runs SLAM or localisation on a simulated dive with a scanning sonar, and holds what it says against the truth. */
#pragma once

#include "scan-slam.h"
#include "sim-source.h"
#include "track-error.h"

typedef enum {
  AID_LOGS,      /* all sensors, through the navigation filter */
  AID_RECKONING, /* the beams' own dead-reckoned poses */
  AID_COMPASS,   /* the filter without a DVL */
  AID_NONE,
} Aid;

typedef struct {
  SimOptions sim;
  Aid aid;
  const char *vehicle;    /* the text of a vehicle file, or NULL */
  gboolean knows_heading; /* at the start, to a degree; without sensors it always does */
  ScanMethod method;

  const char *map; /* a .bt to localise in, or NULL for SLAM */
  ParticleStart start;
  double kidnapped_at;  /* s, when the vehicle is carried far along its path, which no sensor notices; or 0 */
  const char *map_made; /* where to write the dive's own map, or NULL */
} DivePlan;

typedef struct {
  TrackError reckoned, live, final;
  double end_error, end_sigma; /* of the final track; the second is the long axis of its ellipse */
  double found_after_turns;    /* NaN if it never was confident */
  double confident;            /* the share of the final beliefs */
  guint wrongly_confident;     /* final beliefs, and live ones but for the turn after a kidnapping */
  guint fewest_particles, most_particles;
  guint loop_closures, warnings;
  double hidden_percent; /* of the sightings */
} DiveResult;

DivePlan dive_plan (SimSiteKind site, guint seed, double duration);

DiveResult dive_run (const DivePlan *plan);

/* Writes the map of another dive at the plan's site, made along its true track. */
void dive_make_map (const DivePlan *plan, double duration, const char *path);
