/* Collects a revised track, and measures it. */
#include "track-error.h"

#include "angle.h"
#include "scalar.h"

void
collect_final_revision (const SubseaRevision *revision, Track *came, Track *final)
{
  for (guint i = 0; revision->flags & SUBSEA_REVISION_FINAL && i < revision->count; i++) {
    const SubseaRevisedPoint *point = subsea_revision_point (revision, i);
    SubseaPose original = { point->original_latitude, point->original_longitude,
                            .heading = point->original_heading };
    gboolean is_later = track_append (final, point->time, &point->pose);
    g_assert_true (is_later);
    track_append (came, point->time, &original);
  }
}

TrackError
track_error (const SimSurvey *survey, const Track *track)
{
  double count = track->poses->len, squares = 0, dot = 0, cross = 0;
  Vec2 mean_got = { 0 }, mean_true = { 0 };
  TrackError error = { 0 };

  for (guint i = 0; i < track->poses->len; i++) {
    const SubseaPose *pose = &track_at (track, i)->pose;
    SubseaPose truth = sim_survey_pose (survey, track_at (track, i)->time);
    Vec2 got = local_plane_from_geo (&survey->plane, pose_position (pose));
    Vec2 true_place = local_plane_from_geo (&survey->plane, pose_position (&truth)),
         miss = vec2_sub (got, true_place);

    error.rms += vec2_dot (miss, miss) / count;
    error.heading_rms += square (angle_wrap (pose->heading - truth.heading)) / count;
    error.inside += (square (miss.x / pose->sigma_north) + square (miss.y / pose->sigma_east) < 9.21) / count;
    mean_got = vec2_add (mean_got, vec2_scale (got, 1 / count));
    mean_true = vec2_add (mean_true, vec2_scale (true_place, 1 / count));
    squares += (vec2_dot (got, got) + vec2_dot (true_place, true_place)) / count;
    dot += vec2_dot (got, true_place) / count;
    cross += vec2_cross (got, true_place) / count;
  }

  squares -= vec2_dot (mean_got, mean_got) + vec2_dot (mean_true, mean_true);
  double fit = hypot (dot - vec2_dot (mean_got, mean_true), cross - vec2_cross (mean_got, mean_true));
  return (TrackError){ sqrt (error.rms), sqrt (fmax (squares - 2 * fit, 0)), sqrt (error.heading_rms),
                       error.inside };
}
