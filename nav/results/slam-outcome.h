/* What a stream has told of a survey by the end of SLAM: its files, its track, its contacts and its closures. */
#pragma once

#include "contact-list.h"
#include "report.h"

typedef struct {
  GPtrArray *files; /* the names of the sonar's */
  guint64 pings;
  double reach; /* m: the longest range of any ping */

  Track *track;      /* the final revision */
  GArray *originals; /* of OriginalPose: each of its points as it came to SLAM */
  ContactList *contacts;
  GTree *closures; /* the latest SubseaClosure of each id, the retracted ones too */
} SlamOutcome;

SlamOutcome *slam_outcome_new (void);
void slam_outcome_free (SlamOutcome *outcome);

/* Orders a GTree whose keys are ids. */
int compare_ids (gconstpointer a, gconstpointer b, gpointer unused);

/* Takes any record. */
void slam_outcome_update (SlamOutcome *outcome, const SubseaRecord *record);

/* As CSV. */
gboolean slam_outcome_write_track (const SlamOutcome *outcome, const char *path, GError **error);

static inline OriginalPose
slam_outcome_original_at (const SlamOutcome *outcome, guint index)
{
  return g_array_index (outcome->originals, OriginalPose, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlamOutcome, slam_outcome_free)
