/* What a stream has told of a survey by the end of SLAM: its files, its track, its contacts and its closures. */
#pragma once

#include "contact-list.h"
#include "report.h"

typedef struct {
  SubseaKind sensor;
  GPtrArray *files; /* the names of that sensor's */
  guint64 pings;
  double reach; /* m: the longest range of any ping */

  Track *track;      /* the final revision */
  GArray *originals; /* of OriginalPose: each of its points as it came to SLAM */
  Track *followed;   /* the poses that slam_outcome_follow was given */
  ContactList *contacts;
  GTree *closures; /* the latest SubseaClosure of each id that was not retracted */
} SlamOutcome;

/* @sensor is the kind of the records that the survey is made of. */
SlamOutcome *slam_outcome_new (SubseaKind sensor);
void slam_outcome_free (SlamOutcome *outcome);

/* Takes any record. */
void slam_outcome_update (SlamOutcome *outcome, const SubseaRecord *record);

/* Notes a record's own pose, if it has a position and comes at least @spacing after the last. */
void slam_outcome_follow (SlamOutcome *outcome, gint64 time, const SubseaPose *pose, gint64 spacing);

/* Call it at the end of the stream. If no revision came, the poses that were followed become the track. */
void slam_outcome_settle (SlamOutcome *outcome);

/* The final revision's points as they came to SLAM. It is empty if there was none. */
Track *slam_outcome_make_original (const SlamOutcome *outcome);

/* Adds the survey's origin and its tracks to a report. @locate and @map are as in a ReportTrack. */
void slam_outcome_report (const SlamOutcome *outcome, JsonBuilder *data, LocateFunc locate, gconstpointer map);

/* As CSV. */
gboolean slam_outcome_write_track (const SlamOutcome *outcome, const char *path, GError **error);

static inline OriginalPose
slam_outcome_original_at (const SlamOutcome *outcome, guint index)
{
  return g_array_index (outcome->originals, OriginalPose, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlamOutcome, slam_outcome_free)
