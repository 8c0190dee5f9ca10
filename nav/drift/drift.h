/* All that a SLAM in the plane needs besides its own links: it follows the stream, keeps the graph of
 * the drift, and tells of the corrected track. */
#pragma once

#include "track-publisher.h"

typedef struct {
  Trail *trail;
  const ModelClass *klass; /* the reckoned model, unless it is changed before there is one */
  Model *model;            /* NULL until the trail has two knots */
  TrackPublisher track;    /* give it the model once the correction is to be trusted */
  guint fixes_used;
} Drift;

/* The records are emitted by @stage. */
Drift *drift_new (Stage *stage, const Vehicle *vehicle);
void drift_free (Drift *drift);

/* Takes any record and hands it on, after which it may have changed. Returns whether the model has new knots: links
 * can then be added for the times that the trail covers, up to trail_reached. */
gboolean drift_push (Drift *drift, SubseaRecord *record);

/* Makes the last knots, and returns whether there is a model. */
gboolean drift_end (Drift *drift);

/* Sets the figures of the correction, and of what the model has learnt. */
void drift_report (Drift *drift, Notes *notes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Drift, drift_free)
