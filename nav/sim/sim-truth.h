/* The truth of a simulated survey as files. */
#pragma once

#include "sim-survey.h"

#include <stdio.h>

/* Writes track.csv, altitude.csv, objects.csv and vehicle.ini into @folder, which is made if need be. */
gboolean sim_truth_write (const SimSurvey *survey, const char *folder, GError **error);

/* The text of that vehicle.ini. */
char *sim_truth_vehicle_text (const SimSurvey *survey);

/* Lines of the vehicle file. A mount starts its group. */
void sim_write_mount (FILE *stream, const char *group, const Mount *mount);
void sim_write_key (FILE *stream, const char *key, const double *values, guint count);
void sim_write_number (FILE *stream, const char *key, double value);
