/* Tells what visual SLAM has found, as records. */
#pragma once

#include "loops.h"
#include "shots.h"
#include "track-publisher.h"

typedef struct {
  TrackPublisher track;
  Chain *chain;
  guint closures; /* that have been given an id */
} VisualPublisher;

/* Unless it @corrects, as at first, the track is left as it came. */
void visual_publisher_set_corrects (VisualPublisher *publisher, gboolean corrects);

/* The loops from the @first on that have come to count, or were taken back. The @final call repeats all that count.
 */
void visual_publisher_tell_loops (VisualPublisher *publisher, Loops *loops, guint first, gboolean final);

/* Returns FALSE, and tells nothing, if the track does not cover the shot. */
gboolean visual_publisher_tell_view (VisualPublisher *publisher, const Shot *shot, Net *net,
                                     const Vocabulary *vocabulary);
