/* Runs SLAM along a stream. Where it is not known how the positions were made, it keeps a chart for each account,
 * and tells of the one that explains the matches better. */
#include "sidescan-slam.h"

#include "association.h"
#include "contact-list.h"
#include "control-points.h"
#include "graph-file.h"
#include "output-file.h"
#include "publisher.h"
#include "readings.h"
#include "text.h"
#include "texture-ties.h"
#include "towed-model.h"
#include "utc.h"
#include "verdict.h"

#define RECENT_MATCHES 6   /* that are tested again with each new one */
#define DECISIVE_LEAD 60.0 /* in log-likelihood; the other account is then dropped */
#define TEXTURE_STEPS 2    /* for each knot, which is several times the rate at which pairs come */
#define HINDSIGHT_ROUNDS 3

const SlamOptions slam_defaults = { .positioning = POSITIONING_AUTO, .texture = TRUE, .certainty = 0.995 };

typedef struct {
  Stage stage;
  SlamOptions options; /* without its texts */
  GArray *control_points;
  OutputFile *graph_file;

  Trail *trail;
  GQueue waiting_sightings; /* for the trail to reach them */
  GPtrArray *sightings;
  guint fixes_used;
  Texture *texture; /* NULL if it is not wanted */
  gint64 ping_time;

  GPtrArray *charts; /* the leader first; none until the trail has two knots */
  TrackLook look;
  Verdict verdict;

  TrackPublisher track;
  Publisher *publisher;
  guint knots; /* that the charts have */
} Slam;

static Chart *
leader (const Slam *self)
{
  return self->charts->len > 0 ? self->charts->pdata[0] : NULL;
}

static void
add_chart (Slam *self, const ModelClass *klass)
{
  Chart *chart = chart_new (model_new (klass, self->trail, self->control_points != NULL));

  for (guint i = 0; self->control_points && i < self->control_points->len; i++) {
    const ControlPoint *point = &g_array_index (self->control_points, ControlPoint, i);
    chart_add_control_point (chart, local_plane_from_geo (&self->trail->plane, point->place), point->sigma);
  }
  g_ptr_array_add (self->charts, chart);
}

static void
add_charts (Slam *self)
{
  Positioning positioning = self->options.positioning;

  if (self->trail->filtered && positioning == POSITIONING_FIXED)
    notes_warn (self->stage.notes, "The positioning \"fixed\" is for the positions in a sonar file. Used the "
                                   "navigation logs instead, with any fixes among them.");
  if (self->trail->filtered ||
      (positioning == POSITIONING_AUTO && trail_point (self->trail, 0)->pose.flags & SUBSEA_POSE_DEAD_RECKONED))
    positioning = POSITIONING_RECKONED;
  if (positioning != POSITIONING_FIXED)
    add_chart (self, &reckoned_model);
  if (positioning != POSITIONING_RECKONED)
    add_chart (self, &towed_model);
  self->track.revised = self->track.now;
}

static void
take_sightings (Slam *self, gint64 until)
{
  for (SubseaLandmark *next; (next = g_queue_peek_head (&self->waiting_sightings)) && next->time <= until;) {
    g_autofree SubseaLandmark *record = g_queue_pop_head (&self->waiting_sightings);
    if (!trail_covers (self->trail, record->time)) {
      g_autofree char *when = utc_to_iso (record->time);
      notes_count (self->stage.notes, "The object seen at %s has no track at its time. Left it out.", when);
      continue;
    }

    const Sighting *sighting = sightings_add (self->sightings, record, self->trail);
    for (guint i = 0; i < self->charts->len; i++)
      chart_add_sighting (self->charts->pdata[i], sighting);
  }
}

static void
take_fixes (Slam *self)
{
  for (SubseaFix fix; trail_take_fix (self->trail, &fix); self->fixes_used++)
    for (guint i = 0; i < self->charts->len; i++)
      model_add_fix (((Chart *) self->charts->pdata[i])->model, &fix);
}

/* Fixes that a filter has used are in the track already, and are no reason to change it. */
static void
judge (Slam *self)
{
  if (self->charts->len == 2) {
    Chart *first = self->charts->pdata[0], *second = self->charts->pdata[1];
    double look = track_look_update (&self->look, self->trail);
    double lead = first->evidence - second->evidence + (first->model->klass->is_towed ? look : -look);
    if (lead < 0) {
      self->charts->pdata[0] = second;
      self->charts->pdata[1] = first;
    } else if (lead > DECISIVE_LEAD) {
      g_ptr_array_set_size (self->charts, 1);
    }
  }

  if (self->verdict != VERDICT_CORRECT || self->charts->len == 2)
    self->verdict =
        self->fixes_used > 0 && !self->trail->filtered ? VERDICT_CORRECT : chart_verdict (leader (self));
  publisher_set_chart (self->publisher, self->verdict == VERDICT_CORRECT ? leader (self) : NULL);
}

static guint
first_recent_match (const Chart *chart)
{
  return chart->settled - MIN (chart->settled, RECENT_MATCHES);
}

static void
revise (Slam *self)
{
  for (guint i = 0; i < self->charts->len; i++) {
    chart_review (self->charts->pdata[i], 0);
    chart_refresh (self->charts->pdata[i]);
  }
  publish_revision (self->publisher, self->sightings, FALSE);
}

/* Takes in the trail's new knots, and what has waited for them until @time. */
static void
advance (Slam *self, gint64 time)
{
  if (self->charts->len == 0)
    add_charts (self);
  self->knots = self->trail->knots->len;
  for (guint i = 0; i < self->charts->len; i++)
    model_follow_trail (((Chart *) self->charts->pdata[i])->model);

  guint known = self->sightings->len, recent = first_recent_match (leader (self));
  take_sightings (self, time);
  take_fixes (self);
  for (guint i = 0; i < self->charts->len; i++)
    graph_update (((Chart *) self->charts->pdata[i])->model->graph);
  if (self->texture)
    tie_texture (self->texture, self->charts, TEXTURE_STEPS);

  for (guint i = 0; i < self->charts->len; i++) {
    Chart *chart = self->charts->pdata[i];
    if (self->sightings->len > known)
      associate_latest (chart, self->options.certainty);
    chart_review (chart, chart->settled < chart->matches->len ? first_recent_match (chart) : chart->settled);
  }

  judge (self);
  publish_matches (self->publisher, recent);
  for (guint i = known; i < self->sightings->len; i++)
    publish_sighting (self->publisher, self->sightings->pdata[i]);

  if (track_publisher_is_due (&self->track))
    revise (self);
}

static void
gather (Slam *self, const SubseaRecord *record)
{
  const SubseaLandmark *landmark = record_as_landmark (record);

  if (landmark && landmark->flags & SUBSEA_LANDMARK_SIGHTING &&
      isfinite (landmark->offset[0] + landmark->offset[1] + landmark->latitude + landmark->longitude))
    g_queue_push_tail (&self->waiting_sightings, g_memdup2 (record, record->size));
  if (self->texture && record_starts_file (record, SUBSEA_KIND_PING))
    texture_break (self->texture);
  if (self->texture && record_as_ping (record) && record->time >= self->ping_time) {
    texture_add_ping (self->texture, record_as_ping (record));
    self->ping_time = record->time;
  }
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Slam *self = (Slam *) stage;
  Trail *trail = self->trail;

  self->track.now = MAX (self->track.now, record->time);
  gather (self, record);
  gboolean has_new_point = trail_add (trail, record);
  if (trail->knots->len > MAX (self->knots, 1))
    advance (self, trail_reached (trail));
  track_publisher_pass (&self->track, record, has_new_point);
}

static void
finish_texture (Slam *self)
{
  texture_break (self->texture);
  while (tie_texture (self->texture, self->charts, TEXTURE_STEPS))
    ;

  judge (self);
  texture_retry (self->texture);
  tie_texture (self->texture, self->charts, G_MAXUINT);
}

/* With the whole survey known, spots that were left in doubt may have become clear. */
static void
look_back (Slam *self, Chart *chart)
{
  for (guint round = 0, changes = 1; changes > 0; round++) {
    graph_solve (chart->model->graph);
    changes = chart_review (chart, 0);
    chart_refresh (chart);
    if (round == HINDSIGHT_ROUNDS)
      break;

    changes += associate_all (chart, self->options.certainty);
  }
}

static void
report (Slam *self)
{
  Notes *notes = self->stage.notes;
  Chart *chart = leader (self);

  if (chart)
    notes_figure (notes, "positioning", g_variant_new_string (chart->model->klass->name));
  track_publisher_report (&self->track, notes);
  notes_figure (notes, "fixes_used", g_variant_new_uint64 (self->fixes_used));
  chart_report (chart, notes);

  if (chart && self->verdict == VERDICT_CORRECT)
    chart->model->klass->report (chart->model, notes);
  else if (self->verdict == VERDICT_AGREES)
    notes_warn (notes, "The passes already agree as well as the sonar can tell, so the track is left as it was.");
  else
    notes_warn (notes,
                "Found nothing to match, or too little to trust, so the track is left as it was. SLAM needs passes "
                "that overlap, with objects or texture in the overlap; this survey has %s sighting%s.",
                text_count (self->sightings->len).text, text_plural (self->sightings->len));

  if (self->control_points && (!chart || chart->standing[SUBSEA_EVIDENCE_CONTROL] == 0))
    notes_warn (notes,
                "No control point was matched to an object. Give three or more that the sonar saw; if the "
                "track starts over 10 m from its true place, say so with [start] sigma in the vehicle file.");
}

static void
finish (Stage *stage)
{
  Slam *self = (Slam *) stage;

  trail_end (self->trail);
  if (self->trail->points->len == 0) {
    if (!self->options.is_optional)
      notes_fail (stage->notes, NAV_ERROR_INPUT, "No ping has a position, so there is no track to correct.");
    return;
  }

  if (self->trail->knots->len >= 2) {
    advance (self, G_MAXINT64);
    if (self->texture)
      finish_texture (self);
    for (guint i = 0; i < self->charts->len; i++)
      look_back (self, self->charts->pdata[i]);
    self->verdict = VERDICT_TOO_FEW;
    judge (self);
  }
  publish_revision (self->publisher, self->sightings, TRUE);
  report (self);

  GError *error = NULL;
  if (self->graph_file) {
    graph_file_write (leader (self), output_file_stream (self->graph_file));
    if (!output_file_commit (self->graph_file, &error))
      notes_take_error (stage->notes, error);
  }
}

static void
clear (Stage *stage)
{
  Slam *self = (Slam *) stage;

  publisher_free (self->publisher);
  g_ptr_array_unref (self->charts);
  g_ptr_array_unref (self->sightings);
  g_queue_clear_full (&self->waiting_sightings, g_free);
  trail_free (self->trail);
  g_clear_pointer (&self->texture, texture_free);
  g_clear_pointer (&self->graph_file, output_file_free);
  g_clear_pointer (&self->control_points, g_array_unref);
}

Stage *
sidescan_slam_new (const SlamOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Slam *self = stage_new (&klass, sizeof *self, notes);

  self->options = *options;
  self->options.control_points = self->options.graph = NULL;
  self->trail = trail_new (vehicle);
  self->sightings = g_ptr_array_new_with_free_func (sighting_free);
  self->charts = g_ptr_array_new_with_free_func ((GDestroyNotify) chart_free);
  self->texture = options->texture ? texture_new (&texture_defaults) : NULL;
  self->track = (TrackPublisher){ &self->stage, self->trail };
  self->publisher = publisher_new (&self->track);

  GError *error = NULL;
  if (options->control_points)
    self->control_points = control_points_read (options->control_points, notes);
  if (options->graph && !(self->graph_file = output_file_new (options->graph, &error)))
    notes_take_error (notes, error);
  return &self->stage;
}
