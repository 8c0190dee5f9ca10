/* How a SLAM tells of its whole track, and how often. */
#pragma once

#include "records.h"
#include "stage.h"

#define REVISION_POINTS 1024                 /* in one record */
#define REVISION_PERIOD (10 * SUBSEA_SECOND) /* at least */
#define REVISION_SHARE 10                    /* and a tenth of the mission so far, so their cost stays linear */

typedef SubseaRevisedPoint (*RevisedPointFunc) (gpointer data, guint index, gboolean final);

/* The track began at @start, and the last revision was at @revised. */
static inline gboolean
revision_is_due (gint64 start, gint64 revised, gint64 now)
{
  return now - revised >= MAX (REVISION_PERIOD, (now - start) / REVISION_SHARE);
}

/* Makes @stage emit a revision of @count points, at the place @now in the stream. */
static inline void
revision_emit (Stage *stage, gint64 now, guint count, gboolean final, RevisedPointFunc point_at, gpointer data)
{
  g_autofree SubseaRevision *revision = g_malloc (sizeof *revision + REVISION_POINTS * sizeof (SubseaRevisedPoint));

  for (guint first = 0; first < count; first += REVISION_POINTS) {
    guint length = MIN (count - first, REVISION_POINTS);
    *revision = (SubseaRevision){ RECORD_HEADER (SubseaRevision, SUBSEA_KIND_REVISION, now), sizeof *revision,
                                  length, sizeof (SubseaRevisedPoint), final ? SUBSEA_REVISION_FINAL : 0 };
    revision->header.size += length * sizeof (SubseaRevisedPoint);

    for (guint i = 0; i < length; i++)
      *subsea_revision_point (revision, i) = point_at (data, first + i, final);
    stage_emit (stage, &revision->header);
  }
}
