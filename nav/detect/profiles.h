/* Finds the edges of a shadow, and the echoes on each side of it, in each row of a dark mark. */
#pragma once

#include "marks.h"

typedef struct {
  int cells;
  double strength; /* its summed contrast, over the root of its cells */
} Echo;

typedef struct {
  gint64 row;
  Span shadow;
  Echo before, after; /* nearer than the shadow, and beyond it */
} Profile;

/* Returns an array of Profile, with the longest shadow of each row that has one. */
GArray *profiles_find (const Mark *mark, const Ribbon *ribbon, const DetectorOptions *options);

/* The same for a mark in which several shadows may have run together: an array of Profile for each, the longest
 * first. Those that rise out of another's shadow are added to @hidden. */
GPtrArray *profiles_find_each (const Mark *mark, const Ribbon *ribbon, const DetectorOptions *options,
                               GPtrArray *hidden);
