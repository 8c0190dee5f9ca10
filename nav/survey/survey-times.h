/* When the sonar was pinging, and from that and its sightings, whether a file of edits is this survey's. */
#pragma once

#include "sightings.h"

/* An array of stretches without a pause. */
typedef GArray SurveyTimes;

SurveyTimes *survey_times_new (void);
void survey_times_add (SurveyTimes *times, gint64 ping_time);

/* Whether any ping was made from @first to @last. */
gboolean survey_times_meet (const SurveyTimes *times, gint64 first, gint64 last);

/* As in "east.xtf and 2 more files, from ... to ...". */
char *survey_describe (const SurveyTimes *times, const GPtrArray *files);

typedef enum {
  FIT_GOOD,
  FIT_OTHER_TIME,   /* nothing in it lies at the time of a ping */
  FIT_OTHER_SEABED, /* the sonar saw other things at those times */
} Fit;

/* Also claims the @sightings for the contacts of @edits. */
Fit survey_judge_edits (const SurveyTimes *times, GArray *sightings, const Edits *edits);
