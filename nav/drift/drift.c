/* Joins the trail, the reckoned model and the publisher. */
#include "drift.h"

Drift *
drift_new (Stage *stage, const Vehicle *vehicle)
{
  Drift *drift = g_new0 (Drift, 1);

  drift->trail = trail_new (vehicle);
  drift->klass = &reckoned_model;
  drift->track = (TrackPublisher){ stage, drift->trail };
  return drift;
}

void
drift_free (Drift *drift)
{
  g_clear_pointer (&drift->model, model_free);
  trail_free (drift->trail);
  g_free (drift);
}

static gboolean
follow_trail (Drift *drift)
{
  if (drift->trail->knots->len <= (drift->model ? drift->model->knots->len : 1))
    return FALSE;

  if (!drift->model) {
    drift->model = model_new (drift->klass, drift->trail, FALSE);
    drift->track.revised = drift->track.now;
  }
  model_follow_trail (drift->model);
  for (SubseaFix fix; trail_take_fix (drift->trail, &fix); drift->fixes_used++)
    model_add_fix (drift->model, &fix);
  graph_update (drift->model->graph);
  return TRUE;
}

gboolean
drift_push (Drift *drift, SubseaRecord *record)
{
  drift->track.now = MAX (drift->track.now, record->time);
  gboolean gave_point = trail_add (drift->trail, record);
  gboolean advanced = follow_trail (drift);

  track_publisher_pass (&drift->track, record, gave_point);
  return advanced;
}

gboolean
drift_end (Drift *drift)
{
  trail_end (drift->trail);
  follow_trail (drift);
  return drift->model != NULL;
}

void
drift_report (Drift *drift, Notes *notes)
{
  track_publisher_report (&drift->track, notes);
  notes_figure (notes, "fixes_used", g_variant_new_uint64 (drift->fixes_used));
  if (drift->track.estimator && drift->model->klass->report)
    drift->model->klass->report (drift->model, notes);
}
