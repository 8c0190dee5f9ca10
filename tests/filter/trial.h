/* Navigates a simulated survey, spoilt as a test wishes, and scores the result against its truth. */
#pragma once

#include "navigation.h"
#include "sim-source.h"
#include "support.h"

/* May change @record, @seconds into the survey. Returns whether to keep it. */
typedef gboolean (*Tamper) (SubseaRecord *record, double seconds);

typedef struct {
  SimOptions sim;
  NavigationOptions navigation;
  Vehicle vehicle;                      /* that the sensors really have */
  void (*misinform) (Vehicle *vehicle); /* changes what the filter is told */
  Tamper tamper;
} Trial;

/* One track point or ping against the truth. */
typedef struct {
  double seconds;
  SubseaPose pose;
  Vec2 error;
  double depth_error, heading_error, tilt_error, speed_error;
  double nees; /* of the horizontal position */
} Miss;

typedef struct {
  Capture *capture;       /* its records are the innovations */
  GArray *points, *pings; /* of Miss; only the pings that were given a pose */
  guint64 pushed, passed; /* records, other than those that the filter makes */
  double duration;
  SimErrors errors;
  double rms, greatest, depth_rms, heading_rms, inside_99;
} Outcome;

/* Two lines and a turn, in about a minute and a half, with sensors away from the reference point. */
Trial trial_new (guint seed);
Outcome *trial_run (const Trial *trial);
void outcome_free (Outcome *outcome);

/* For Trial.misinform. */
void forget_the_place (Vehicle *vehicle);

/* The first point from @seconds on, or else the last. */
const Miss *outcome_at (const Outcome *outcome, double seconds);

/* Fails unless the track covers the survey, is within @rms metres, and within its stated uncertainty. */
void assert_good_track (const Outcome *outcome, double rms);

#define assert_warned(outcome, part) assert_holds ((outcome)->capture->warnings->str, part)
#define assert_no_warning(outcome) g_assert_cmpstr ((outcome)->capture->warnings->str, ==, "")

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Outcome, outcome_free)
