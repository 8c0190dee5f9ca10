/* The truth of a simulated survey as files. */
#pragma once

#include "sim-survey.h"

/* Writes track.csv, altitude.csv, objects.csv and vehicle.ini into @folder, which is made if need be. */
gboolean sim_truth_write (const SimSurvey *survey, const char *folder, GError **error);
