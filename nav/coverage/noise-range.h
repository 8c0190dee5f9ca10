/* Finds the range from which a swath is lost in noise. */
#pragma once

#include "stage.h"

/* The samples that each side of its pings must have, if it has any: the means of equal blocks of ground range. */
#define NOISE_BLOCKS 32

/* Lowers the count of each swath to the blocks that show seabed. */
Stage *noise_range_new (Notes *notes);
