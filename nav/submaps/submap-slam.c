/* Runs the network of sub-maps along a stream, and tells what it has found. */
#include "submap-slam.h"

#include "drift.h"
#include "network.h"
#include "records.h"
#include "scalar.h"
#include "text.h"

#define REBUILDS 2       /* at the end; the first takes the drift out of the sub-maps, and the second the rest */
#define LEAST_STEERING 3 /* links that fix some direction, before the track is changed */
#define BLIND_SHARE 0.03 /* of the links, below which a direction counts as unseen */

/* The graph takes the links' errors as independent, so its sigmas of the head fall with their number. These are the
 * errors that all links share. Drift that the ground leaves unseen passes for pitch. */
#define SHARED_ROLL_SIGMA (0.01 * DEGREE)
#define SHARED_PITCH_SIGMA (0.15 * DEGREE)
#define BLIND_PITCH_SIGMA (0.3 * DEGREE)

const SubmapSlamOptions submap_slam_defaults = { .correct_track = TRUE };

/* A sub-map that waits for the knots to reach its end. */
typedef struct {
  SubseaSubmap record;
  GPtrArray *pings;
} Closed;

typedef struct {
  Stage stage;
  Drift *drift;
  Network *network; /* NULL until the drift has a model */
  GPtrArray *pings; /* of the open sub-map */
  GQueue closed;
  gboolean has_soundings, has_head[MOST_HEADS];
} Slam;

/* Between the two views of the overlap's middle, along the directions that the link tells of. */
static double
measure_gap (const SubmapLink *link, Pose2 earlier, Pose2 later)
{
  Vec2 gap = vec2_sub (pose2_apply (later, link->tie.offsets[1]), pose2_apply (earlier, link->tie.offsets[0]));
  return link->in_graph ? vec2_norm (covariance2_apply (link->seen, gap)) : NAN;
}

static void
publish_link (Slam *self, const SubmapLink *link)
{
  const Trail *trail = self->drift->trail;
  const gint64 *times = link->tie.times;
  Pose2 earlier = model_pose (self->drift->model, times[0]), later = model_pose (self->drift->model, times[1]);
  Pose2 came[] = { trail_original_pose (trail, times[0]), trail_original_pose (trail, times[1]) };
  gboolean is_corrected = self->drift->track.estimator != NULL;
  Vec2 middle = pose2_apply (is_corrected ? earlier : came[0], link->tie.offsets[0]);
  GeoPoint place = local_plane_to_geo (&trail->plane, middle);

  SubseaSubmapLink record = {
    .header = RECORD_HEADER (SubseaSubmapLink, SUBSEA_KIND_SUBMAP_LINK, 0),
    .id = link->id,
    .verdict = link->verdict,
    .submaps = { link->submaps[0]->record.id, link->submaps[1]->record.id },
    .times = { times[0], times[1] },
    .latitude = place.latitude,
    .longitude = place.longitude,
    .overlap = link->area,
    .original_gap = measure_gap (link, came[0], came[1]),
    .gap = is_corrected ? measure_gap (link, earlier, later) : measure_gap (link, came[0], came[1]),
    .misfit = link->misfit,
    .directions = link->directions,
  };
  track_publisher_emit (&self->drift->track, &record.header);
}

static void
publish_links (Slam *self, guint first)
{
  for (guint i = first; i < self->network->links->len; i++)
    publish_link (self, self->network->links->pdata[i]);
}

static double
find_shared_pitch_sigma (const Network *network)
{
  guint held = 0, firm = 0;

  for (guint i = 0; i < network->links->len; i++) {
    const SubmapLink *link = network->links->pdata[i];
    held += link->in_graph;
    firm += link->in_graph && link->directions == 2;
  }
  return lerp (BLIND_PITCH_SIGMA, SHARED_PITCH_SIGMA, (double) firm / MAX (held, 1));
}

static SubseaHeadOffsets
head_offsets (Slam *self, guint head)
{
  Graph *graph = self->drift->model->graph;
  double covariance[CALIBRATION_SIZE][CALIBRATION_SIZE];
  guint roll = HEAD_SIZE * head + HEAD_ROLL, pitch = HEAD_SIZE * head + HEAD_PITCH;

  graph_covariance (graph, self->network->calibration, &covariance[0][0]);
  const double *value = graph_value (graph, self->network->calibration);
  SubseaHeadOffsets offsets = {
    .header = RECORD_HEADER (SubseaHeadOffsets, SUBSEA_KIND_HEAD_OFFSETS, 0),
    .roll = value[roll],
    .pitch = value[pitch],
    .sigma_roll = fmin (hypot (sqrt (covariance[roll][roll]), SHARED_ROLL_SIGMA), HEAD_SIGMA),
    .sigma_pitch =
        fmin (hypot (sqrt (covariance[pitch][pitch]), find_shared_pitch_sigma (self->network)), HEAD_SIGMA),
  };

  /* An offset that the ground has hardly shown, as the pitch on a level seabed, is not claimed. */
  offsets.roll = offsets.sigma_roll < HEAD_SIGMA / 2 ? offsets.roll : 0;
  offsets.pitch = offsets.sigma_pitch < HEAD_SIGMA / 2 ? offsets.pitch : 0;
  offsets.header.sensor = head;
  return offsets;
}

static void
revise (Slam *self, gboolean final)
{
  for (guint head = 0; self->network && head < MOST_HEADS; head++)
    if (self->has_head[head]) {
      SubseaHeadOffsets offsets = head_offsets (self, head);
      track_publisher_emit (&self->drift->track, &offsets.header);
    }
  track_publisher_revise (&self->drift->track, final);
}

/* The track is changed only along the directions that the ground has shown. */
static void
judge (Slam *self)
{
  Model *model = self->drift->model;
  Covariance2 seen;
  guint steering = network_count_steering (self->network, &seen);
  Ellipse ellipse = covariance2_ellipse (seen);
  gboolean corrects = steering >= LEAST_STEERING && model->klass == &reckoned_model;

  track_publisher_set_model (&self->drift->track, corrects ? model : NULL);
  model->blind = square (ellipse.minor) < BLIND_SHARE * steering
                     ? vec2_swing (vec2_from_angle (ellipse.orientation))
                     : vec2 (0, 0);
}

static void
advance (Slam *self, gint64 until)
{
  if (!self->network)
    self->network = network_new (self->drift->model);

  for (Closed *next; (next = g_queue_peek_head (&self->closed)) && next->record.times[1] <= until;) {
    g_autofree Closed *closed = g_queue_pop_head (&self->closed);
    Submap *submap = submap_new (&closed->record, closed->pings, self->drift->trail);
    guint known = self->network->links->len;
    if (!submap)
      continue;

    network_add (self->network, submap);
    judge (self);
    publish_links (self, known);
  }
}

static void
gather (Slam *self, const SubseaRecord *record)
{
  const SubseaSoundings *soundings = record_as_soundings (record);
  const SubseaSubmap *submap = (const SubseaSubmap *) record;

  self->has_soundings |= soundings != NULL;
  if (soundings && record->sensor < MOST_HEADS) {
    self->has_head[record->sensor] = TRUE;
    submap_keep_ping (self->pings, soundings);
  }

  /* Positions that state their error and are not reckoned, as a ship's are, have no drift to take out. */
  if (soundings && !self->drift->trail->filtered && isfinite (soundings->pose.sigma_north) &&
      !(soundings->pose.flags & SUBSEA_POSE_DEAD_RECKONED))
    self->drift->klass = &held_model;

  if (record->kind == SUBSEA_KIND_SUBMAP && submap->id > 0) {
    g_queue_push_tail (&self->closed, g_memdup2 (&(Closed){ *submap, self->pings }, sizeof (Closed)));
    self->pings = g_ptr_array_new_with_free_func (g_free);
  }
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Slam *self = (Slam *) stage;

  gather (self, record);
  if (!drift_push (self->drift, record))
    return;

  advance (self, trail_reached (self->drift->trail));
  if (track_publisher_is_due (&self->drift->track)) {
    network_refresh (self->network);
    revise (self, FALSE);
  }
}

static void
report_head (Slam *self, guint head, const char *prefix)
{
  static const char *const names[] = { "roll_deg", "pitch_deg", "roll_sigma_deg", "pitch_sigma_deg" };
  SubseaHeadOffsets offsets = head_offsets (self, head);
  const double values[] = { offsets.roll, offsets.pitch, offsets.sigma_roll, offsets.sigma_pitch };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *name = g_strconcat (prefix, names[i], NULL);
    notes_figure (self->stage.notes, name, g_variant_new_double (degrees (values[i])));
  }
}

static void
report (Slam *self)
{
  Notes *notes = self->stage.notes;
  const Network *network = self->network;
  guint accepted = 0;

  for (guint i = 0; i < network->links->len; i++)
    accepted += ((SubmapLink *) network->links->pdata[i])->in_graph;
  notes_figure (notes, "submaps", g_variant_new_uint64 (network->submaps->len));
  notes_figure (notes, "links_accepted", g_variant_new_uint64 (accepted));
  notes_figure (notes, "links_refused", g_variant_new_uint64 (network->links->len - accepted));
  for (guint head = 0; accepted > 0 && head < MOST_HEADS; head++)
    if (self->has_head[head])
      report_head (self, head, head > 0 && self->has_head[0] ? "second_head_" : "head_");

  Vec2 blind = network->model->blind;
  if (self->drift->track.estimator && vec2_norm (blind) > 0)
    notes_warn (notes, "The seabed's ridges all run toward %s degrees, so the track is corrected only across them.",
                text_number (fmod (degrees (vec2_angle (blind)) + 360, 180), 0).text);
  if (!self->drift->track.estimator && network->model->klass == &reckoned_model)
    notes_warn (notes, "%s, so the track is left as it was. SLAM needs swaths that overlap on uneven ground.",
                network->links->len == 0             ? "No sub-maps overlap"
                : 2 * accepted > network->links->len ? "The seabed is too flat to show the drift"
                                                     : "Too few sub-maps could be registered");
}

static void
finish (Stage *stage)
{
  Slam *self = (Slam *) stage;

  if (!self->has_soundings) {
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No soundings came, so there are no sub-maps. Give a multibeam file.");
    return;
  }

  if (drift_end (self->drift)) {
    advance (self, G_MAXINT64);
    for (guint i = 0; i < REBUILDS && self->network->links->len > 0; i++)
      network_rebuild (self->network);
    judge (self);
    publish_links (self, 0);
    report (self);
  }
  revise (self, TRUE);
  drift_report (self->drift, stage->notes);
}

static void
free_closed (gpointer closed)
{
  g_ptr_array_unref (((Closed *) closed)->pings);
  g_free (closed);
}

static void
clear (Stage *stage)
{
  Slam *self = (Slam *) stage;

  g_queue_clear_full (&self->closed, free_closed);
  g_ptr_array_unref (self->pings);
  g_clear_pointer (&self->network, network_free);
  drift_free (self->drift);
}

Stage *
submap_slam_new (const SubmapSlamOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Slam *self = stage_new (&klass, sizeof *self, notes);

  self->drift = drift_new (&self->stage, vehicle);
  self->drift->klass = options->correct_track ? &reckoned_model : &held_model;
  self->pings = g_ptr_array_new_with_free_func (g_free);
  return &self->stage;
}
