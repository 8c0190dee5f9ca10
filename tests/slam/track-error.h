/* Holds what any SLAM says against the truth of a simulated survey. */
#pragma once

#include "sim-survey.h"
#include "summary-figure.h"
#include "track.h"

typedef struct {
  double rms, aligned_rms; /* the second after the turn and shift that fit best */
  double heading_rms;
  double inside; /* the share of points within their 99 % ellipse */
} TrackError;

/* Appends the points of @revision, if it is final, as they came and as they are. */
void collect_final_revision (const SubseaRevision *revision, Track *came, Track *final);

TrackError track_error (const SimSurvey *survey, const Track *track);
