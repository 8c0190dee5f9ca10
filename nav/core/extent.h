/* The span of time and the bounds of some records, for a summary. */
#pragma once

#include "geodesy.h"
#include "notes.h"

/* Zero it to start. */
typedef struct {
  gboolean has_time, has_position;
  gint64 first, last;
  GeoPoint least, most; /* longitudes count on from the first, so that they stay in order across the date line */
} Extent;

void extent_add_time (Extent *extent, gint64 time);

/* A position that is not known adds nothing. */
void extent_add_position (Extent *extent, GeoPoint point);

/* Sets the figures "start", "duration_s" and "bounds". */
void extent_report (const Extent *extent, Notes *notes);
