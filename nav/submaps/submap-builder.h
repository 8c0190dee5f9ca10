/* Cuts the soundings into sub-maps: long enough to have a shape, and short enough to be rigid (Roman, 3.4). */
#pragma once

#include "records.h"
#include "stage.h"
#include "vehicle.h"

/* Each is a share of the swath's width, so that they suit any altitude. */
typedef struct {
  double least_length; /* before relief may end a sub-map */
  double most_length;
  double relief; /* about a plane, that is enough */
  double drift;  /* of the navigation within a sub-map, that is too much */
} BuilderOptions;

extern const BuilderOptions builder_defaults;

/* Adds a SubseaSubmap after the last ping of each. It does nothing behind another builder. */
Stage *submap_builder_new (const BuilderOptions *options, const Vehicle *vehicle, Notes *notes);

/* The width of the ping's swath, or 0 if it has no place or too few soundings to be part of a sub-map. */
double soundings_usable_width (const SubseaSoundings *soundings);
