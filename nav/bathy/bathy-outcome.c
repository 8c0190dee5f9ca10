/* Gathers the outcome of sub-map SLAM from its records. */
#include "bathy-outcome.h"

#include "angle.h"
#include "order.h"
#include "scalar.h"

BathyOutcome *
bathy_outcome_new (void)
{
  BathyOutcome *outcome = g_new0 (BathyOutcome, 1);
  outcome->slam = slam_outcome_new (SUBSEA_KIND_SOUNDINGS);
  outcome->links = g_tree_new_full (compare_uint_keys, NULL, NULL, g_free);
  return outcome;
}

void
bathy_outcome_free (BathyOutcome *outcome)
{
  slam_outcome_free (outcome->slam);
  g_clear_pointer (&outcome->unrevised, track_free);
  g_tree_unref (outcome->links);
  g_free (outcome);
}

void
bathy_outcome_update (BathyOutcome *outcome, const SubseaRecord *record)
{
  const SubseaSubmapLink *link = (const SubseaSubmapLink *) record;
  const SubseaHeadOffsets *offsets = (const SubseaHeadOffsets *) record;

  if (record->kind == SUBSEA_KIND_SUBMAP_LINK) {
    g_tree_insert (outcome->links, GUINT_TO_POINTER (link->id), g_memdup2 (link, sizeof *link));
  } else if (record->kind == SUBSEA_KIND_HEAD_OFFSETS) {
    outcome->heads[record->sensor] = *offsets;
    outcome->has_turned_heads |= fabs (offsets->roll) > 0 || fabs (offsets->pitch) > 0;
  } else {
    slam_outcome_update (outcome->slam, record);
  }
}

gboolean
bathy_outcome_settle (BathyOutcome *outcome)
{
  outcome->unrevised = slam_outcome_make_original (outcome->slam);

  for (guint i = 0; i < outcome->unrevised->poses->len; i++) {
    double move = geo_distance (pose_position (&track_at (outcome->unrevised, i)->pose),
                                pose_position (&track_at (outcome->slam->track, i)->pose));
    outcome->largest_move = fmax (outcome->largest_move, move);
  }
  return outcome->largest_move > LEAST_MOVE || outcome->has_turned_heads;
}

/* Only the change is interpolated, so a ping keeps the detail of its own pose. */
SubseaPose
bathy_outcome_correct (const BathyOutcome *outcome, const SubseaSoundings *soundings)
{
  SubseaPose pose = soundings->pose, before, after;
  gint64 time = soundings->header.time;

  if (track_find_pose (outcome->unrevised, time, &before) && track_find_pose (outcome->slam->track, time, &after)) {
    pose.latitude += known_or (after.latitude - before.latitude, 0);
    pose.longitude = angle_wrap (pose.longitude + known_or (after.longitude - before.longitude, 0));
    pose.heading = angle_wrap (pose.heading + known_or (after.heading - before.heading, 0));
  }
  return pose;
}

Quat
bathy_outcome_turn_head (const BathyOutcome *outcome, const SubseaSoundings *soundings)
{
  const SubseaHeadOffsets *offsets = &outcome->heads[soundings->header.sensor];
  return quat_from_euler ((Euler){ known_or (offsets->roll, 0), known_or (offsets->pitch, 0), 0 });
}
