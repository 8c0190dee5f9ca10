/* Plans straight lines whose good looks would fill the gaps. */
#pragma once

#include "regions.h"

#define MOST_FILL_LINES 100

/* In the grid's points. */
typedef struct {
  Vec2 from, to;
} PlannedLine;

/* Of PlannedLine, in the order in which to run them. A line sees from @near to @far cells on either side. @gaps
 * holds Region, the largest first. @is_complete is cleared if the limit leaves some of them open. */
GArray *fill_lines_plan (const CountGrid *grid, const GPtrArray *gaps, double near, double far,
                         gboolean *is_complete);
