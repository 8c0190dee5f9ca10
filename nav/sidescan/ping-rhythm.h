/* Tells whether pings follow each other, or a pause or a jump of the navigation lies between. */
#pragma once

#include "angle.h"
#include "ping.h"
#include "utc.h"

#define PAUSE_RATIO 4.5    /* times the usual ping period, from which pings do not follow each other */
#define SHORTEST_PAUSE 0.3 /* s; clocks that tick coarsely jitter by less */
#define FIRST_PERIOD 0.25  /* s; taken as usual until the pings have shown theirs, unless their range needs more */

#define FASTEST_VEHICLE 15.0        /* m/s */
#define STEP_SLACK 1.0              /* m */
#define GREATEST_TURN (20 * DEGREE) /* from one ping to the next */

/* In metres. A longer step is a jump of the navigation. */
static inline double
longest_ping_step (gint64 from_time, gint64 to_time)
{
  return STEP_SLACK + FASTEST_VEHICLE * utc_to_seconds (to_time - from_time);
}

/* A few pings that are missing are bridged, but a longer pause is a gap in the data. The start of a file is none by
 * itself, since recorders cut a line into files wherever one grows too large. @period is learnt: the seconds
 * between pings, 0 at first. */
static inline gboolean
ping_follows (const SubseaPing *ping, gint64 last_time, double *period)
{
  double step = utc_to_seconds (ping->header.time - last_time);
  double usual = *period > 0 ? *period : MAX (FIRST_PERIOD, ping_range (ping) / 750);
  if (step < 0)
    return FALSE;

  /* Pauses count too, but little, so that a sonar that slows down for good is soon followed again. */
  double longest = MAX (PAUSE_RATIO * usual, SHORTEST_PAUSE);
  *period = *period > 0 ? usual + (MIN (step, longest) - usual) / 8 : MIN (step, longest);
  return step <= longest;
}
