/* A survey's sightings, each with the contact that it is of, and the search for the ones that anchors mean. */
#pragma once

#include "edits.h"
#include "track.h"

typedef struct {
  Anchor anchor;
  double size;   /* m */
  double speed;  /* of the sonar */
  guint contact; /* an index into the objects */

  /* From the last sightings_claim: the known contact with the nearest anchor, if any is near. */
  KnownContact *owner;
  Anchor owners_anchor;
  double misfit;
} Sighting;

/* An array of Sighting in order of time. @landmarks holds the detector's SubseaLandmark records without their
 * pictures, and @objects points to those that SLAM made of them along @track. */
GArray *sightings_new (const GArray *landmarks, const GPtrArray *objects, const Track *track);

/* Finds the owners among the contacts of @edits, and returns how many sightings have one. */
guint sightings_claim (GArray *sightings, const Edits *edits);

/* Metres a second; never so slow that a metre lasts long. */
double track_speed_at (const Track *track, gint64 time);
