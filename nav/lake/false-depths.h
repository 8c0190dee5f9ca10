/* Finds a sounder's false depths from the profile along its track. */
#pragma once

#include "plumb.h"

/* Gives verdicts to @plumbs, which are in the order of their logs. With @sigmas 0, only lost bottom is marked.
 * Returns the noise of one depth, in metres, which it takes to be at least @least_noise. */
double false_depths_mark (GArray *plumbs, double sigmas, double least_noise);
