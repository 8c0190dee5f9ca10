/* Which columns of a table hold a scanning sonar's bearing, range and samples. */
#pragma once

#include "table-header.h"

/* The table reader has no columns of these names, but reads these two with the same units. */
#define COLUMN_BEARING COLUMN_HEADING
#define COLUMN_FULL_RANGE COLUMN_RANGE_1

#define SCAN_LEAST_SAMPLES 8

/* Whether the table that starts with @head has a bearing and samples. If so, @settings names those of the two
 * columns that it has. */
gboolean scan_layout_peek (const guint8 *head, gsize size, LogSettings *settings);

/* The cells of the samples, as guint and from near to far: the longest run of names that count up, as "s0", "s1"
 * and so on do, in whatever order they stand. */
GArray *scan_layout_find_samples (const Header *header);
