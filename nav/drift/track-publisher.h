/* Tells of the corrected track, as records, for every kind of SLAM. */
#pragma once

#include "model.h"
#include "stage.h"

/* @point as the estimator now has it. */
typedef SubseaPose (*CorrectFunc) (gpointer estimator, const TrailPoint *point);

typedef struct {
  Stage *stage; /* that emits the records */
  const Trail *trail;
  CorrectFunc correct;
  gpointer estimator; /* with NULL, the track is left as it came */

  gint64 now;                /* the place in the stream of what is emitted */
  gint64 revised;            /* when the last revision was */
  double largest_correction; /* in the final revision */
} TrackPublisher;

/* Makes @model the estimator. It may be NULL. */
void track_publisher_set_model (TrackPublisher *publisher, Model *model);

/* Emits @record with the time of now. */
void track_publisher_emit (TrackPublisher *publisher, SubseaRecord *record);

/* Hands on a record that the trail has seen. A track point is corrected, and any other record that @gave_point is
 * followed by one. The pose inside a sensor's record stays as it came. */
void track_publisher_pass (TrackPublisher *publisher, SubseaRecord *record, gboolean gave_point);

/* Whether it is time for a revision. The trail must have a point. */
gboolean track_publisher_is_due (const TrackPublisher *publisher);

/* The whole track: its knots, or in the @final revision every point. */
void track_publisher_revise (TrackPublisher *publisher, gboolean final);

/* After the final revision: sets the figures that say whether the track was corrected, and by how much at most. */
void track_publisher_report (const TrackPublisher *publisher, Notes *notes);
