/* Runs sub-map SLAM on a simulated dive, and keeps what it says. */
#pragma once

#include "sim-source.h"
#include "submap-slam.h"
#include "track-error.h"

typedef struct {
  SimOptions sim;
  SubmapSlamOptions slam;
  gboolean logs;       /* steer by the navigation filter, and not by the pings' own poses */
  const char *vehicle; /* the text of a vehicle file */
  RecordFunc meddle;   /* changes the records on their way to the builder; may be NULL */
} DivePlan;

typedef struct {
  Notes *notes;
  Stage *chain;
  const SimSurvey *survey;

  Track *original, *live, *final;
  GArray *submaps; /* of SubseaSubmap */
  GArray *links;   /* of SubseaSubmapLink: the latest of each id */
  SubseaHeadOffsets heads[2];
} Dive;

/* Three lines and a crossing, with a poor compass. */
DivePlan dive_plan (guint seed, SimTerrain terrain);

Dive *dive_run (const DivePlan *plan);
void dive_free (Dive *dive);

/* The accepted links that fix so many @directions. */
guint dive_count_links (const Dive *dive, guint directions);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Dive, dive_free)
