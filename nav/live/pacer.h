/* Gives the records of a recording as fast as they were made, or at a multiple of that. */
#pragma once

#include "stage.h"

/* The nanoseconds to wait between two records that are played at @rate times their speed. A pause of over ten
 * seconds, as between two files or dives, is not sat through. */
static inline double
pace_between (gint64 earlier, gint64 later, double rate)
{
  return later > earlier && later - earlier <= 10 * SUBSEA_SECOND ? (later - earlier) / rate : 0;
}

/* A source that takes over the chain @reader. Its produce sleeps for no more than @longest_wait seconds. */
Stage *pacer_new (Stage *reader, double rate, double longest_wait);
