/* Gathers the outcome of SLAM from its records. */
#include "slam-outcome.h"

#include "order.h"
#include "ping.h"
#include "track-writer.h"

SlamOutcome *
slam_outcome_new (SubseaKind sensor)
{
  SlamOutcome *outcome = g_new0 (SlamOutcome, 1);
  outcome->sensor = sensor;
  outcome->files = g_ptr_array_new_with_free_func (g_free);
  outcome->track = track_new ("the corrected track");
  outcome->originals = g_array_new (FALSE, FALSE, sizeof (OriginalPose));
  outcome->followed = track_new ("the track as it came");
  outcome->contacts = contact_list_new ();
  outcome->closures = g_tree_new_full (compare_uint_keys, NULL, NULL, g_free);
  return outcome;
}

void
slam_outcome_free (SlamOutcome *outcome)
{
  g_ptr_array_unref (outcome->files);
  track_free (outcome->track);
  g_array_unref (outcome->originals);
  track_free (outcome->followed);
  contact_list_free (outcome->contacts);
  g_tree_unref (outcome->closures);
  g_free (outcome);
}

static void
add_revision (SlamOutcome *outcome, const SubseaRevision *revision)
{
  for (guint i = 0; i < revision->count && revision->flags & SUBSEA_REVISION_FINAL; i++) {
    const SubseaRevisedPoint *point = subsea_revision_point (revision, i);
    OriginalPose original = { { point->original_latitude, point->original_longitude }, point->original_heading };

    if (pose_has_position (&point->pose) && track_append (outcome->track, point->time, &point->pose))
      g_array_append_val (outcome->originals, original);
  }
}

static void
add_closure (SlamOutcome *outcome, const SubseaClosure *closure)
{
  if (closure->flags & SUBSEA_CLOSURE_RETRACTED)
    g_tree_remove (outcome->closures, GUINT_TO_POINTER (closure->id));
  else
    g_tree_insert (outcome->closures, GUINT_TO_POINTER (closure->id), g_memdup2 (closure, sizeof *closure));
}

void
slam_outcome_update (SlamOutcome *outcome, const SubseaRecord *record)
{
  const char *file = record_starts_file (record, outcome->sensor);

  if (file) {
    g_ptr_array_add (outcome->files, g_strdup (file));
  } else if (record_as_ping (record)) {
    outcome->pings++;
    outcome->reach = fmax (outcome->reach, ping_range (record_as_ping (record)));
  } else if (record->kind == SUBSEA_KIND_REVISION) {
    add_revision (outcome, (const SubseaRevision *) record);
  } else if (record->kind == SUBSEA_KIND_CLOSURE) {
    add_closure (outcome, (const SubseaClosure *) record);
  } else {
    contact_list_update (outcome->contacts, record);
  }
}

void
slam_outcome_follow (SlamOutcome *outcome, gint64 time, const SubseaPose *pose, gint64 spacing)
{
  guint count = outcome->followed->poses->len;

  if (pose_has_position (pose) && (count == 0 || time - track_at (outcome->followed, count - 1)->time >= spacing))
    track_append (outcome->followed, time, pose);
}

void
slam_outcome_settle (SlamOutcome *outcome)
{
  if (outcome->track->poses->len == 0)
    g_array_append_vals (outcome->track->poses, outcome->followed->poses->data, outcome->followed->poses->len);
}

Track *
slam_outcome_make_original (const SlamOutcome *outcome)
{
  Track *track = track_new ("the track before SLAM");

  for (guint i = 0; i < outcome->originals->len; i++) {
    TimedPose point = *track_at (outcome->track, i);
    OriginalPose original = slam_outcome_original_at (outcome, i);

    pose_set_position (&point.pose, original.position);
    point.pose.heading = original.heading;
    track_append (track, point.time, &point.pose);
  }
  return track;
}

void
slam_outcome_report (const SlamOutcome *outcome, JsonBuilder *data, LocateFunc locate, gconstpointer map)
{
  const GArray *originals = outcome->originals->len > 0 ? outcome->originals : NULL;

  report_add_origin (data, track_at (outcome->track, 0)->time, outcome->files);
  report_add_track (data, &(ReportTrack){ outcome->track, originals, locate, map });
}

gboolean
slam_outcome_write_track (const SlamOutcome *outcome, const char *path, GError **error)
{
  const Track *track = outcome->track;
  g_autoptr (TrackWriter) writer = track_writer_new (path, TRACK_FORMAT_CSV, error);
  if (!writer)
    return FALSE;

  for (guint i = 0; i < track->poses->len; i++)
    track_writer_add (writer, track_at (track, i)->time, &track_at (track, i)->pose);
  return track_writer_commit (writer, error);
}
