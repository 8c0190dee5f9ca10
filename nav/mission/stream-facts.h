/* Says what a stream of any records holds, for `subsea info`. */
#pragma once

#include "stage.h"

/* Passes all records on. Its figures are the count of each kind, the span of time and the bounds. @ping_facts,
 * which it takes over, sees the records too, and has the last word if any pings came. */
Stage *stream_facts_new (Stage *ping_facts, Notes *notes);
