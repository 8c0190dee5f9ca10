/* Gathers the outcome of a dive from its records. */
#include "scan-outcome.h"

#include "scan-beam.h"

#define POINT_SPACING (SUBSEA_SECOND * 9 / 100) /* at least */

ScanOutcome
scan_outcome_make (void)
{
  return (ScanOutcome){ g_ptr_array_new_with_free_func (g_free), track_new ("the beams' poses"),
                        slam_outcome_new (), g_array_new (FALSE, FALSE, sizeof (SubseaScanBelief)) };
}

void
scan_outcome_clear (ScanOutcome *outcome)
{
  g_ptr_array_unref (outcome->files);
  track_free (outcome->came);
  slam_outcome_free (outcome->slam);
  g_array_unref (outcome->beliefs);
}

void
scan_outcome_update (ScanOutcome *outcome, const SubseaRecord *record)
{
  const char *file = record_starts_file (record, SUBSEA_KIND_SCAN_BEAM);
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  const SubseaScanBelief *belief = record_as_scan_belief (record);
  guint count = outcome->came->poses->len;

  if (file)
    g_ptr_array_add (outcome->files, g_strdup (file));
  if (beam && pose_has_position (&beam->pose) &&
      (count == 0 || record->time - track_at (outcome->came, count - 1)->time >= POINT_SPACING))
    track_append (outcome->came, record->time, &beam->pose);
  if (belief && belief->flags & SUBSEA_BELIEF_FINAL)
    g_array_append_vals (outcome->beliefs, belief, 1);
  if (record->kind == SUBSEA_KIND_REVISION)
    slam_outcome_update (outcome->slam, record);
}

void
scan_outcome_end (ScanOutcome *outcome)
{
  GArray *final = outcome->slam->track->poses, *came = outcome->came->poses;

  if (final->len == 0)
    g_array_append_vals (final, came->data, came->len);
}
