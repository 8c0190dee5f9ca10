/* What was measured of one object in a ribbon, and the sighting that tells of it. */
#pragma once

#include "marks.h"

/* The ground that an object covers in one row, as true ground ranges. */
typedef struct {
  gint64 row;
  double near, far;
} Slice;

typedef struct {
  GArray *slices;
  gint64 first_row, last_row;
  Span bounds; /* of its echo and its shadow in the ribbon */
  SubseaLandmarkClass classification;
  SubseaLandmarkFlags flags;
  double height, height_sigma;
  double roundness; /* from 0 for a box to 1 for a dome */
  double confidence;
} Finding;

Finding finding_new (Span bounds);
void finding_clear (Finding *finding);
void finding_add_slice (Finding *finding, Slice slice);

/* Makes the sighting in @slot, without its id and its place in the stream. @finding has at least one slice. */
SubseaLandmark *finding_to_sighting (const Finding *finding, const Ribbon *ribbon, RecordSlot *slot);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Finding, finding_clear)
