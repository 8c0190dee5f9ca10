/* How far apart a survey's lines lie, whatever their pattern. */
#pragma once

#include "bounds.h"
#include "plumb.h"

/* Of the @plumbs that are used, whose places must be in metres and within @bounds. NaN for a lone line. */
double line_spacing_find (GArray *plumbs, Bounds bounds);
