/* Sums up the track that passes through it, and warns where it crosses a line that will trouble a map. */
#include "track-summary.h"

#include "angle.h"
#include "utc.h"

#define ZONE_WIDTH (6 * DEGREE)
#define LONGEST_STEP 2.0 /* seconds between points, unless the track broke off */

typedef struct {
  Stage stage;
  guint64 count, heading_wraps;
  SubseaTrackPoint last;
  double distance, duration, coasting, greatest_sigma;
} TrackSummary;

static double
horizontal_sigma (const SubseaPose *pose)
{
  return hypot (pose->sigma_north, pose->sigma_east);
}

static void
note_crossing (TrackSummary *self, const SubseaTrackPoint *point)
{
  double from = self->last.pose.longitude, to = point->pose.longitude;

  /* A track without a real start lies on a border by chance. */
  if (floor (from / ZONE_WIDTH) == floor (to / ZONE_WIDTH) || hypot (point->pose.latitude, to) < DEGREE)
    return;

  g_autofree char *when = utc_to_iso (point->time);
  if (fabs (to - from) > G_PI)
    notes_count (self->stage.notes, "At %s the track crosses the date line, where its longitudes change sign.",
                 when);
  else
    notes_count (self->stage.notes, "At %s the track crosses the border of a UTM zone. A map of it uses one zone.",
                 when);
}

/* The distance comes from the speed, since the position also moves with each correction. */
static void
add_step (TrackSummary *self, const SubseaTrackPoint *point)
{
  double step = utc_to_seconds (point->time - self->last.time);

  self->duration += step;
  if (step <= LONGEST_STEP)
    self->distance += step * hypot (point->velocity[0], point->velocity[1]);
  if (point->pose.flags & SUBSEA_POSE_COASTING)
    self->coasting += step;

  self->heading_wraps +=
      fabs (angle_wrap_positive (point->pose.heading) - angle_wrap_positive (self->last.pose.heading)) > G_PI;
  note_crossing (self, point);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  TrackSummary *self = (TrackSummary *) stage;

  if (record->kind == SUBSEA_KIND_POSE) {
    const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;

    if (self->count++ > 0)
      add_step (self, point);
    self->greatest_sigma = fmax (self->greatest_sigma, horizontal_sigma (&point->pose));
    self->last = *point;
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  TrackSummary *self = (TrackSummary *) stage;
  if (self->count == 0)
    return;

  notes_figure (stage->notes, "track_duration_s", g_variant_new_double (self->duration));
  notes_figure (stage->notes, "distance_m", g_variant_new_double (self->distance));
  notes_figure (stage->notes, "coasting_s", g_variant_new_double (self->coasting));
  notes_figure (stage->notes, "heading_wraps", g_variant_new_uint64 (self->heading_wraps));
  notes_figure (stage->notes, "greatest_sigma_m", g_variant_new_double (self->greatest_sigma));
  notes_figure (stage->notes, "final_sigma_m", g_variant_new_double (horizontal_sigma (&self->last.pose)));
}

Stage *
track_summary_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  return stage_new (&klass, sizeof (TrackSummary), notes);
}
