/* The outline of a survey, which stands in where no area is given. */
#pragma once

#include "count-grid.h"

/* Sets it as the grid's area. */
void own_outline_set (CountGrid *grid);
