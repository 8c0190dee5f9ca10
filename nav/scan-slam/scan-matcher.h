/* Decides which surface each sighting is of, and closes loops. */
#pragma once

#include "notes.h"
#include "scan-sighting.h"

typedef struct _ScanMatcher ScanMatcher;

/* @ray is any of the sonar's. */
ScanMatcher *scan_matcher_new (Model *model, const ScanRay *ray);
void scan_matcher_free (ScanMatcher *matcher);

/* Updates the model's graph. */
void scan_matcher_add (ScanMatcher *matcher, const ScanSighting *sighting);

/* Call it after the sightings of each knot. If @is_ending, it decides those that were waiting for later ones. */
void scan_matcher_pause (ScanMatcher *matcher, gboolean is_ending);

/* Sets the figures of what it has found, and warns if it may have lost its way. */
void scan_matcher_report (ScanMatcher *matcher, Notes *notes);
