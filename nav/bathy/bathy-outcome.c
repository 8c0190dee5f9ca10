/* Gathers the outcome of sub-map SLAM from its records. */
#include "bathy-outcome.h"

#include "angle.h"
#include "records.h"
#include "scalar.h"

BathyOutcome *
bathy_outcome_new (void)
{
  BathyOutcome *outcome = g_new0 (BathyOutcome, 1);
  outcome->slam = slam_outcome_new ();
  outcome->unrevised = track_new ("the track as it came");
  outcome->links = g_tree_new_full (compare_ids, NULL, NULL, g_free);
  return outcome;
}

void
bathy_outcome_free (BathyOutcome *outcome)
{
  slam_outcome_free (outcome->slam);
  track_free (outcome->unrevised);
  g_tree_unref (outcome->links);
  g_free (outcome);
}

void
bathy_outcome_update (BathyOutcome *outcome, const SubseaRecord *record)
{
  const SubseaSubmapLink *link = (const SubseaSubmapLink *) record;
  const SubseaHeadOffsets *offsets = (const SubseaHeadOffsets *) record;
  const char *file = record_starts_file (record, SUBSEA_KIND_SOUNDINGS);

  if (file) {
    g_ptr_array_add (outcome->slam->files, g_strdup (file));
  } else if (record->kind == SUBSEA_KIND_REVISION) {
    slam_outcome_update (outcome->slam, record);
  } else if (record->kind == SUBSEA_KIND_SUBMAP_LINK && record->size >= sizeof *link) {
    g_tree_insert (outcome->links, GUINT_TO_POINTER (link->id), g_memdup2 (link, sizeof *link));
  } else if (record->kind == SUBSEA_KIND_HEAD_OFFSETS && record->size >= sizeof *offsets) {
    outcome->heads[record->sensor] = *offsets;
    outcome->has_turned_heads |= fabs (offsets->roll) > 0 || fabs (offsets->pitch) > 0;
  }
}

gboolean
bathy_outcome_settle (BathyOutcome *outcome)
{
  for (guint i = 0; i < outcome->slam->track->poses->len; i++) {
    TimedPose point = *track_at (outcome->slam->track, i);
    OriginalPose original = slam_outcome_original_at (outcome->slam, i);

    outcome->largest_move =
        fmax (outcome->largest_move, geo_distance (original.position, pose_position (&point.pose)));
    pose_set_position (&point.pose, original.position);
    point.pose.heading = original.heading;
    track_append (outcome->unrevised, point.time, &point.pose);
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
