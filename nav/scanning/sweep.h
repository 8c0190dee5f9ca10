/* Where each beam of a turning head belongs in a picture that has the bow at the top. */
#pragma once

#include "scan-beam.h"

typedef struct {
  double direction; /* clockwise from the top, 0 to 2 pi */
  double width;
} Wedge;

/* Zero it to start. */
typedef struct {
  gboolean has_begun;
  double bearing, step;
} Sweep;

/* The wedge is as wide as the head's steps, so that a sweep leaves no gaps. A head that lies on its side, to scan a
 * profile, is shown in its own axes. */
Wedge sweep_follow (Sweep *sweep, const SubseaScanBeam *beam);

/* The samples at @count even steps from the head to the full range. A thin echo survives the thinning. */
void scan_beam_resample (const SubseaScanBeam *beam, float *samples, guint count);
