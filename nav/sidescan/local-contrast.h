/* Shows the detail in dark, bright and dull seabed alike, at the cost of the wide differences between them. */
#pragma once

#include "stage.h"

/* Its pings must be normalised. A @strength of 1 evens out all, and 0 changes nothing. */
Stage *local_contrast_new (double strength, Notes *notes);
