/* The vehicle file of a simulated survey. */
#pragma once

#include "sim-survey.h"

#include <stdio.h>

char *sim_vehicle_text (const SimSurvey *survey);

/* Its lines, for the payloads. A mount starts its group, and a key whose value is not known is left out. */
void sim_write_mount (FILE *stream, const char *group, const Mount *mount);
void sim_write_key (FILE *stream, const char *key, const double *values, guint count);
void sim_write_number (FILE *stream, const char *key, double value);
