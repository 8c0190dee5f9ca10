/* Gathers the outcome of SLAM from its records. */
#include "slam-outcome.h"

#include "ping.h"
#include "track-writer.h"

int
compare_ids (gconstpointer a, gconstpointer b, gpointer unused)
{
  return (GPOINTER_TO_UINT (a) > GPOINTER_TO_UINT (b)) - (GPOINTER_TO_UINT (a) < GPOINTER_TO_UINT (b));
}

SlamOutcome *
slam_outcome_new (void)
{
  SlamOutcome *outcome = g_new0 (SlamOutcome, 1);
  outcome->files = g_ptr_array_new_with_free_func (g_free);
  outcome->track = track_new ("the corrected track");
  outcome->originals = g_array_new (FALSE, FALSE, sizeof (OriginalPose));
  outcome->contacts = contact_list_new ();
  outcome->closures = g_tree_new_full (compare_ids, NULL, NULL, g_free);
  return outcome;
}

void
slam_outcome_free (SlamOutcome *outcome)
{
  g_ptr_array_unref (outcome->files);
  track_free (outcome->track);
  g_array_unref (outcome->originals);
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
  g_tree_insert (outcome->closures, GUINT_TO_POINTER (closure->id), g_memdup2 (closure, sizeof *closure));
}

void
slam_outcome_update (SlamOutcome *outcome, const SubseaRecord *record)
{
  const char *file = record_starts_file (record, SUBSEA_KIND_PING);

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
