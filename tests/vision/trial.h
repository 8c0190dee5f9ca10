/* Runs a simulated inspection through the whole chain, and scores it against the simulator's truth. */
#pragma once

#include "sim-source.h"

typedef struct {
  guint keyframes, links, loops;
  guint false_loops;         /* between views that did not overlap */
  double clock_error;        /* s */
  double error;              /* m rms, of the track after the best shift and turn */
  double navigation_error;   /* the same, of the filter's track */
  double revisit;            /* m rms, by which it disagrees with itself where it came back */
  double navigation_revisit; /* the same, of the filter's track */
  double share, true_share;  /* of the net that was seen, if a strip was skipped */
  gboolean is_corrected;
  double seconds; /* of CPU, without the simulator's and the filter's */
} Outcome;

/* "fouled", "clean", "black", "fish", "clean-with-fish", "corner", "cone", "rope" or "strip". The first and the
 * last may end in "-without-fixes". */
SimOptions trial_options (const char *scene, guint seed);

Outcome trial_run (const SimOptions *options);
