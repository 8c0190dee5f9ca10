/* A sighting as SLAM uses it, and what its looks say about being the same object as another. */
#pragma once

#include "model.h"
#include "slam-factors.h"

/* A place on the seabed as the sonar saw it. */
typedef struct {
  gint64 time;
  Vec2 offset;    /* forward and right */
  double outward; /* as in Beside */
} View;

typedef struct {
  guint number; /* from 1, in order of coming */
  SubseaLandmark *record;
  View view;
  Pose2 original;   /* its place on the track as it came, and the vehicle's heading there */
  gboolean steers;  /* it is a point that another view would put in the same place */
  gboolean repeats; /* it is one of several alike at even distances */
} Sighting;

/* Copies @record, whose time the trail must cover, to the end of @sightings, which it is compared with. */
Sighting *sightings_add (GPtrArray *sightings, const SubseaLandmark *record, const Trail *trail);
void sighting_free (gpointer sighting);

/* Of its place, north and east, when the vehicle has this @heading. */
Covariance2 sighting_covariance (const Sighting *sighting, double heading);

/* The log of how much likelier their classes, heights and sizes are for one object than for two. */
double sighting_likeness (const Sighting *a, const Sighting *b);

/* Two shadows that show together are two objects. */
gboolean sightings_are_simultaneous (const Sighting *a, const Sighting *b);
