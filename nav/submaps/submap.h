/* A sub-map: its pings, and the surface that they make on the track as it was last known. */
#pragma once

#include "model.h"
#include "records.h"
#include "surface.h"

#define MOST_HEADS 2 /* that are calibrated; the pings of any more are not used */

/* The numbers of the sonar's calibration. */
enum {
  HEAD_ROLL, /* these two for each head */
  HEAD_PITCH,
  HEAD_SIZE,
  SWATH_CURL = MOST_HEADS * HEAD_SIZE, /* a wrong sound speed adds this times across² / down to each depth */
  CALIBRATION_SIZE,
};

/* Where a ping was made, in the sub-map's frame. */
typedef struct {
  gint64 time;
  Pose2 vehicle;
  double depth; /* of the head */
  guint head;
} Station;

typedef struct {
  SubseaSubmap record;
  GPtrArray *pings; /* of SubseaSoundings, thinned */
  gint64 time;      /* of its middle ping: its frame is the vehicle's level frame then */
  double width, cell;

  /* As of the last placing. */
  guint round;
  Pose2 pose; /* of its frame */
  Station *stations;
  Surface *surface;
  double radius; /* from its frame's origin */
} Submap;

/* Appends a thinned copy of a ping to @pings, unless it shows nothing that the last of its head did not. */
void submap_keep_ping (GPtrArray *pings, const SubseaSoundings *soundings);

/* Takes over @pings. Returns NULL if those that @trail covers are too few. */
Submap *submap_new (const SubseaSubmap *record, GPtrArray *pings, const Trail *trail);
void submap_free (Submap *submap);

/* Makes the surface anew. */
void submap_place (Submap *submap, Model *model, const double calibration[CALIBRATION_SIZE]);
