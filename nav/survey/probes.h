/* Looks closely at small places in the pings as they pass. */
#pragma once

#include "edits.h"
#include "stage.h"

typedef struct {
  Anchor anchor;
  double size;  /* m, of what is there; 0 if not known */
  double speed; /* of the sonar */
  gpointer subject;
  gboolean wants_landmark;

  /* The strongest echo there. Unlike the middle of a detection, it is the same sample along any track. */
  Anchor peak;
  float peak_echo;

  /* What lies at the anchor, with its place and picture. NULL if no ping reached it. */
  SubseaLandmark *landmark;
  gint64 landmark_gap; /* in time, from the anchor to the ping that placed it */
  int drawn_rows;
} Probe;

/* An array of Probe, which frees their landmarks. */
GArray *probes_new (void);

/* Sorts @probes, which must outlive it. Its pings must be PING_READY. It passes all records on. */
Stage *prober_new (GArray *probes, Notes *notes);
