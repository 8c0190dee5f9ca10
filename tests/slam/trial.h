/* Runs SLAM on a simulated survey, and holds what it says against the truth. */
#pragma once

#include "contact-list.h"
#include "sidescan-slam.h"
#include "sim-source.h"
#include "track-error.h"

typedef struct {
  SimOptions sim;
  SlamOptions slam;
  gboolean logs;       /* steer by the navigation filter, and not by the pings' own poses */
  const char *vehicle; /* the text of a vehicle file, or NULL */
} TrialPlan;

typedef struct {
  Notes *notes;
  GString *warnings;
  Stage *chain;
  const SimSurvey *survey;

  Track *original, *live, *final;
  ContactList *objects;
  GArray *closures; /* of SubseaClosure: the latest of each id */
  guint revisions;  /* records before the final ones */

  /* Of the SLAM stage alone, in seconds of CPU. */
  double slowest_push, total_time, mark;
} Trial;

/* The default survey with a coarser sonar, which is quicker. */
TrialPlan trial_plan (guint seed);

Trial *trial_run (const TrialPlan *plan);
void trial_free (Trial *trial);

/* Closures that stand, though their two views were of places metres apart. */
guint trial_count_false_closures (const Trial *trial);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Trial, trial_free)
