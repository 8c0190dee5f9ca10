/* Tells what SLAM has found, as records, and remembers what it has told so that it can take that back. */
#pragma once

#include "chart.h"
#include "track-publisher.h"

typedef struct _Publisher Publisher;

/* The records are emitted through @track. */
Publisher *publisher_new (TrackPublisher *track);
void publisher_free (Publisher *publisher);

/* What follows is read from @chart. With NULL, the track is left as it came. */
void publisher_set_chart (Publisher *publisher, Chart *chart);

/* As an object of its own, until the next revision. */
void publish_sighting (Publisher *publisher, const Sighting *sighting);

/* The matches from the @first on that are new, or were taken back. */
void publish_matches (Publisher *publisher, guint first);

/* The whole track, and the objects and matches that have changed. The @final one repeats all, in full detail. */
void publish_revision (Publisher *publisher, GPtrArray *sightings, gboolean final);
