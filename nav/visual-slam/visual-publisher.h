/* Tells what visual SLAM has found, as records. */
#pragma once

#include "loops.h"
#include "shots.h"
#include "stage.h"

typedef struct {
  Stage *stage; /* that emits the records */
  const Course *course;
  Chain *chain;
  gboolean corrects; /* without it, the track is left as it came */
  gint64 now;        /* the place in the stream of what is emitted */
  gint64 revised;    /* when the last revision was */
  guint closures;    /* that have been given an id */
} VisualPublisher;

/* Moves a track point that is on its way through. */
void visual_publisher_correct (VisualPublisher *publisher, SubseaTrackPoint *point);

/* The whole track, if it is time for that. The @final one has every point, and the graph's sigmas. */
void visual_publisher_revise (VisualPublisher *publisher, gboolean final);

/* The loops from the @first on that have come to count, or were taken back. The @final call repeats all that count.
 */
void visual_publisher_tell_loops (VisualPublisher *publisher, Loops *loops, guint first, gboolean final);

/* Returns FALSE, and tells nothing, if the track does not cover the shot. */
gboolean visual_publisher_tell_view (VisualPublisher *publisher, const Shot *shot, Net *net,
                                     const Vocabulary *vocabulary);
