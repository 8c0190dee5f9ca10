/* Tells one survey from another. Names of files cannot, since files are renamed and converted. */
#include "survey-times.h"

#include "text.h"
#include "timed.h"
#include "utc.h"

#define SHORTEST_PAUSE (5 * SUBSEA_SECOND)
#define LEAST_EVIDENCE 8     /* looks on either side, below which chance could explain that few agree */
#define LEAST_AGREEMENT 0.25 /* other settings keep far more than this share of the looks, and chance far less */

typedef struct {
  gint64 first, last;
} Stretch;

#define NO_STRETCH ((Stretch){ G_MAXINT64, 0 })

static Stretch
widen (Stretch stretch, gint64 time)
{
  return (Stretch){ MIN (stretch.first, time), MAX (stretch.last, time) };
}

SurveyTimes *
survey_times_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (Stretch));
}

void
survey_times_add (SurveyTimes *times, gint64 ping_time)
{
  Stretch *last = times->len > 0 ? &g_array_index (times, Stretch, times->len - 1) : NULL;

  if (last && ping_time > last->first - SHORTEST_PAUSE && ping_time < last->last + SHORTEST_PAUSE)
    *last = widen (*last, ping_time);
  else
    g_array_append_vals (times, &(Stretch){ ping_time, ping_time }, 1);
}

gboolean
survey_times_meet (const SurveyTimes *times, gint64 first, gint64 last)
{
  for (guint i = 0; i < times->len; i++) {
    Stretch stretch = g_array_index (times, Stretch, i);
    if (first <= stretch.last + MILLISECOND && last >= stretch.first - MILLISECOND)
      return TRUE;
  }
  return FALSE;
}

char *
survey_describe (const SurveyTimes *times, const GPtrArray *files)
{
  Stretch whole = NO_STRETCH;
  for (guint i = 0; i < times->len; i++)
    whole = widen (widen (whole, g_array_index (times, Stretch, i).first), g_array_index (times, Stretch, i).last);

  g_autofree char *name = files->len > 0 ? g_path_get_basename (files->pdata[0]) : g_strdup ("pings");
  g_autofree char *more =
      files->len > 1 ? g_strdup_printf (" and %u more file%s", files->len - 1, text_plural (files->len - 1))
                     : g_strdup ("");
  g_autofree char *first = utc_to_iso (MIN (whole.first, whole.last)), *last = utc_to_iso (whole.last);
  return g_strdup_printf ("%s%s, from %s to %s", name, more, first, last);
}

typedef struct {
  guint all, timely;
  guint detected; /* of the timely ones, the looks that a detector had made */
  Stretch when;   /* of those */
} Tally;

static Tally
tally_edits (const SurveyTimes *times, const Edits *edits)
{
  Tally tally = { .all = edits->bottoms->len, .when = NO_STRETCH };

  for (guint i = 0; i < edits->bottoms->len; i++) {
    const GArray *points = edits->bottoms->pdata[i];
    tally.timely += survey_times_meet (times, g_array_index (points, BottomPoint, 0).time,
                                       g_array_index (points, BottomPoint, points->len - 1).time);
  }

  for (guint i = 0; i < edits->contacts->len; i++) {
    const KnownContact *known = edits->contacts->pdata[i];
    for (guint k = 0; k < known->anchors->len; k++) {
      gint64 time = g_array_index (known->anchors, Anchor, k).time;
      gboolean is_timely = survey_times_meet (times, time, time);
      tally.all++;
      tally.timely += is_timely;
      if (is_timely && !known->is_added) {
        tally.detected++;
        tally.when = widen (tally.when, time);
      }
    }
  }
  return tally;
}

Fit
survey_judge_edits (const SurveyTimes *times, GArray *sightings, const Edits *edits)
{
  Tally tally = tally_edits (times, edits);
  guint claimed = sightings_claim (sightings, edits);

  if (tally.all > 0 && tally.timely == 0)
    return FIT_OTHER_TIME;
  if (tally.detected == 0)
    return FIT_GOOD;

  guint seen =
      timed_count_before (sightings, tally.when.last + 1) - timed_count_before (sightings, tally.when.first);
  guint evidence = MIN (tally.detected, seen);
  return evidence >= LEAST_EVIDENCE && claimed < LEAST_AGREEMENT * evidence ? FIT_OTHER_SEABED : FIT_GOOD;
}
