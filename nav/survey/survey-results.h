/* Writes the package that a survey is delivered as. docs/survey.md says what each file holds. */
#pragma once

#include "coverage.h"
#include "lake-results.h"
#include "slam-results.h"

typedef struct {
  char *edits, *area; /* locations, or NULL */
  GStrv invocation;   /* as for run_record_new */
  CoverageOptions coverage;
  gboolean has_depth_map;
  LakeOptions depth;
} SurveyOptions;

/* A chain that stands in for slam_results_new, and needs a bottom_edit_new somewhere before it. Its options must
 * outlive it. @graph gets the path at which SLAM must write its graph. NULL if it cannot start. */
Stage *survey_results_new (const SurveyOptions *options, const SlamResultsOptions *results, const char **graph,
                           Notes *notes);
