/* The true seabed under a simulated multibeam survey, as a map. */
#pragma once

#include "sim-survey.h"

/* Writes depth.tif, in the survey's UTM zone, into @folder. */
gboolean sim_depth_grid_write (const SimSurvey *survey, const char *folder, GError **error);
