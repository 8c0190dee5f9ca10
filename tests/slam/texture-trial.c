/* Lends the matcher a track, and measures its ties. */
#include "texture-trial.h"

#include "scalar.h"
#include "support.h"

#define ONE_WAY_SIGMA 100.0 /* a tie whose error is longer fixes one direction only */

Trial *
trial_new (guint seed)
{
  Trial *trial = g_new (Trial, 1);
  *trial = (Trial){
    .texture = texture_new (&texture_defaults),
    .ties = g_array_new (FALSE, FALSE, sizeof (TextureTie)),
    .believed = track_new ("believed"),
    .truth = track_new ("truth"),
    .plane = local_plane_at ((GeoPoint){ 1, 0.2 }),
    .drift_sigma = 5,
    .random = g_rand_new_with_seed (seed),
  };
  return trial;
}

void
trial_free (Trial *trial)
{
  texture_free (trial->texture);
  g_array_unref (trial->ties);
  track_free (trial->believed);
  track_free (trial->truth);
  g_rand_free (trial->random);
  g_free (trial);
}

static Pose2
pose_on (const Trial *trial, const Track *track, gint64 time)
{
  SubseaPose pose;
  g_assert_true (track_find_pose (track, time, &pose));
  return (Pose2){ local_plane_from_geo (&trial->plane, pose_position (&pose)), pose.heading };
}

static Pose2
believed_pose (gint64 time, gpointer data)
{
  const Trial *trial = data;
  return pose_on (trial, trial->believed, time);
}

static Covariance2
believed_drift (const TextureView *earlier, const TextureView *later, gpointer data)
{
  const Trial *trial = data;
  return (Covariance2){ square (trial->drift_sigma), 0, square (trial->drift_sigma) };
}

void
match_until (Trial *trial, gint64 time)
{
  TextureTrack track = { time, believed_pose, believed_drift, trial };
  texture_break (trial->texture);
  while (texture_step (trial->texture, &track, trial->ties))
    continue;
}

void
match (Trial *trial)
{
  match_until (trial, G_MAXINT64);
}

static Vec2
true_place (const Trial *trial, TextureView view)
{
  Pose2 pose = pose_on (trial, trial->truth, view.time);
  return vec2_add (pose.position, vec2_rotate (view.offset, pose.angle));
}

gboolean
is_one_way (const TextureTie *tie)
{
  return covariance2_ellipse (tie->covariance).major > ONE_WAY_SIGMA;
}

double
check_ties (const Trial *trial, guint least_count, double most)
{
  double nees = 0;
  g_assert_cmpuint (trial->ties->len, >=, least_count);

  for (guint i = 0; i < trial->ties->len; i++) {
    const TextureTie *tie = &g_array_index (trial->ties, TextureTie, i);
    Vec2 error = vec2_sub (true_place (trial, tie->earlier), true_place (trial, tie->later));
    Vec2 along = vec2_from_angle (covariance2_ellipse (tie->covariance).orientation);

    assert_near (is_one_way (tie) ? vec2_cross (along, error) : vec2_norm (error), 0, most);
    nees += covariance2_mahalanobis (tie->covariance, error) / (is_one_way (tie) ? 1 : 2) / trial->ties->len;
  }
  return nees;
}
