/* The noise of soundings, among which there may be many false ones. */
#pragma once

#include "plumb.h"

#define LEAST_JUMP 0.2 /* m: two steps of a sounder that counts in tenths */

/* The standard deviation of one depth along the track, from those of @plumbs that are used. */
double depth_noise_find (GArray *plumbs);

/* The standard deviation that @errors, which are floats, would have without their outliers. It sorts them. */
double robust_sigma (GArray *errors);
