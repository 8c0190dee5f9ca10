/* Watches when each sensor gave usable readings. It warns of gaps, late starts and early ends, and fails the run if
 * the logs cannot make a track together. Records pass through unchanged. */
#pragma once

#include "stage.h"

/* If @is_optional, it never fails. */
Stage *log_watch_new (gboolean is_optional, Notes *notes);
