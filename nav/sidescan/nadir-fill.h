/* Replaces the smeared or blind strip under the sonar with seabed like that beside it. */
#pragma once

#include "stage.h"

/* Its pings must be normalised and in ground range. The strip reaches @angle from the vertical, or as far as the
 * blind zone. It becomes the blind zone, so that nothing is sought in it. */
Stage *nadir_fill_new (double angle, Notes *notes);
