/* Undoes steps in the sonar's own gain, inside files and between them, so that all pings have the first one's. */
#pragma once

#include "stage.h"

/* Its pings need an altitude. Those that are normalised already pass through. */
Stage *gain_steps_new (Notes *notes);
