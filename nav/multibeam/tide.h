/* The height of the water above the chart's datum, from a table of times and levels. */
#pragma once

#include "notes.h"

typedef struct _Tide Tide;

/* NULL after notes_fail. @notes must outlive it. */
Tide *tide_read (const char *location, Notes *notes);
void tide_free (Tide *tide);

/* The level at @time. If the table does not cover that time, it ends the run, and returns 0. */
double tide_find_level (const Tide *tide, gint64 time);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tide, tide_free)
