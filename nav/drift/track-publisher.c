/* Makes track points and revisions. */
#include "track-publisher.h"

#include "revisions.h"

static SubseaPose
correct_by_model (gpointer model, const TrailPoint *point)
{
  return model_correct_point (model, point);
}

void
track_publisher_set_model (TrackPublisher *publisher, Model *model)
{
  publisher->correct = correct_by_model;
  publisher->estimator = model;
}

void
track_publisher_emit (TrackPublisher *publisher, SubseaRecord *record)
{
  record->time = publisher->now;
  stage_emit (publisher->stage, record);
}

static SubseaPose
pose_of (TrackPublisher *publisher, const TrailPoint *point)
{
  return publisher->estimator ? publisher->correct (publisher->estimator, point) : point->pose;
}

static void
publish_point (TrackPublisher *publisher, SubseaTrackPoint *point, const TrailPoint *nearest)
{
  if (publisher->estimator && pose_has_position (&point->pose)) {
    SubseaPose came = point->pose;
    point->pose = pose_of (publisher, nearest);

    double turn = angle_wrap (point->pose.heading - nearest->pose.heading);
    Vec2 beyond = geo_offset (pose_position (&nearest->pose), pose_position (&came));

    pose_set_position (&point->pose, geo_move (pose_position (&point->pose), beyond));
    point->pose.heading = angle_wrap (came.heading + turn);
    point->pose.depth = came.depth;
    point->pose.roll = came.roll;
    point->pose.pitch = came.pitch;
    vec2_store (vec2_rotate (vec2_load (point->velocity), turn), point->velocity);
  }
  track_publisher_emit (publisher, &point->header);
}

static SubseaRevisedPoint
revise_point (gpointer data, guint index, gboolean final)
{
  TrackPublisher *publisher = data;
  const TrailPoint *point =
      trail_point (publisher->trail, final ? index : trail_knot (publisher->trail, index)->point);
  SubseaPose pose = pose_of (publisher, point);

  if (final)
    publisher->largest_correction =
        fmax (publisher->largest_correction, geo_distance (pose_position (&point->pose), pose_position (&pose)));
  return (SubseaRevisedPoint){ point->time, pose, point->pose.latitude, point->pose.longitude,
                               point->pose.heading };
}

void
track_publisher_revise (TrackPublisher *publisher, gboolean final)
{
  guint count = final ? publisher->trail->points->len : publisher->trail->knots->len;

  revision_emit (publisher->stage, publisher->now, count, final, revise_point, publisher);
  publisher->revised = publisher->now;
}

void
track_publisher_pass (TrackPublisher *publisher, SubseaRecord *record, gboolean gave_point)
{
  const Trail *trail = publisher->trail;
  const TrailPoint *newest = trail_newest (trail);

  if (record->kind == SUBSEA_KIND_POSE && newest) {
    publish_point (publisher, (SubseaTrackPoint *) record, newest);
    return;
  }

  stage_emit (publisher->stage, record);
  if (gave_point && newest && (trail->points->len > 1 || !isfinite (newest->pose.sigma_north))) {
    SubseaTrackPoint point = {
      RECORD_HEADER (SubseaTrackPoint, SUBSEA_KIND_POSE, 0), newest->time, newest->pose, { NAN, NAN, NAN }
    };
    publish_point (publisher, &point, newest);
  }
}

gboolean
track_publisher_is_due (const TrackPublisher *publisher)
{
  return revision_is_due (trail_point (publisher->trail, 0)->time, publisher->revised, publisher->now);
}

void
track_publisher_report (const TrackPublisher *publisher, Notes *notes)
{
  notes_figure (notes, "corrected", g_variant_new_boolean (publisher->estimator != NULL));
  notes_figure (notes, "largest_correction_m", g_variant_new_double (publisher->largest_correction));
}
