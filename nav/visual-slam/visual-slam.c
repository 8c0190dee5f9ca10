/* Keyframes wait until the trail has passed them, since the net's plane needs the seconds on both sides. The first
 * ones wait longer, while they find the clock's offset. Records themselves never wait. */
#include "visual-slam.h"

#include "clock-search.h"
#include "records.h"
#include "scalar.h"
#include "text.h"
#include "utc.h"
#include "visual-publisher.h"

#define CLOCK_SIGMA 1.0 /* s, unless the vehicle file says: a start time that is written in whole seconds */

#define LINK_REACH (4 * SUBSEA_SECOND) /* back to a picture that no fish was in the way of */
#define LINK_SWAY 0.1                  /* the share of the net's sway that lies between two such pictures */
#define LINK_TURN (0.1 * DEGREE)       /* the trail's error between a picture and its node */
#define LOOP_TURN (0.3 * DEGREE)       /* and the lens's, between different parts of the picture */
#define LEAST_LINKED 0.5               /* the share of a dive that links must span to correct it without loops */
#define LEAST_AGREEING 0.5             /* the share of links that fit the navigation, if the settings are right */
#define LEAST_LINKS_TO_JUDGE 10
#define FEW_KEYFRAMES 3

const VisualSlamOptions visual_slam_defaults = { .closes_loops = TRUE, .sway = 0.02 };

typedef struct {
  Stage stage;
  VisualSlamOptions options;

  Trail *trail;
  Net *net;
  Chain *chain;
  Vocabulary *vocabulary;
  Loops *loops;
  ClockSearch *search; /* NULL once it is over */
  VisualPublisher publisher;

  GPtrArray *shots;
  guint searched, used; /* how many shots the search and the graph have had */
  const Shot *last_used;
  GPtrArray *links; /* of Tie, between pictures that were taken in a row */
  guint refusals[TWO_VIEW_NOT_FLAT + 1];
} VisualSlam;

static Shot *
shot_at (const VisualSlam *self, guint index)
{
  return self->shots->pdata[index];
}

static gboolean
measure (VisualSlam *self, const Shot *a, const Shot *b, Tie *tie)
{
  g_autoptr (GArray) matches = features_match (a->features, b->features, &b->lens);

  *tie = (Tie){ { a->stamp, b->stamp } };
  TwoViewVerdict verdict = two_view_measure (matches, (NetPlane[]){ a->plane, b->plane }, &tie->view);
  self->refusals[verdict]++;
  return verdict == TWO_VIEW_MEASURED;
}

static void
link_to_earlier (VisualSlam *self, guint index)
{
  const Shot *shot = shot_at (self, index);

  for (guint i = index; i-- > 0 && shot->stamp - shot_at (self, i)->stamp <= LINK_REACH;) {
    Tie tie;
    if (!shot_at (self, i)->bag || !measure (self, shot_at (self, i), shot, &tie))
      continue;

    two_view_doubt (&tie.view, LINK_SWAY * self->options.sway, LINK_TURN);
    g_ptr_array_add (self->links, g_memdup2 (&tie, sizeof tie));
    chain_try_tie (self->chain, self->links->pdata[self->links->len - 1]);
    return;
  }
}

static void
close_loops (VisualSlam *self, guint index)
{
  const Shot *shot = shot_at (self, index), *candidates[MOST_CANDIDATES];
  guint count = shots_find_candidates (self->shots, index, self->vocabulary, candidates);
  guint first_open = self->loops->recent;

  for (guint i = 0; i < count; i++) {
    Tie tie;
    if (measure (self, candidates[i], shot, &tie)) {
      two_view_doubt (&tie.view, self->options.sway, LOOP_TURN);
      loops_propose (self->loops, &tie, net_plane_distance (&shot->plane));
    }
  }
  loops_review (self->loops, shot->stamp);

  for (guint i = first_open; i < self->loops->all->len; i++)
    if (((const Loop *) self->loops->all->pdata[i])->tie.is_kept)
      visual_publisher_set_corrects (&self->publisher, TRUE);
  visual_publisher_tell_loops (&self->publisher, self->loops, first_open, FALSE);
}

/* Of keyframes that come faster than the nodes, one for each node is enough. */
static void
use_shot (VisualSlam *self, guint index)
{
  Shot *shot = shot_at (self, index);
  gint64 time = chain_time_of (self->chain, shot->stamp);
  const NetPlane *plane = net_plane_at (self->net, time);

  if (!plane || features_count (shot->features) < TWO_VIEW_LEAST_INLIERS ||
      (self->last_used && !chain_separates (self->chain, self->last_used->stamp, shot->stamp)))
    return;

  Pose3 camera = chain_camera (self->chain, trail_original_pose3 (self->trail, time));
  const SubseaPose *pose = &trail_find_point (self->trail, time)->pose;
  shot->plane = net_plane_seen_from (plane, chain_camera (self->chain, trail_plain_pose3 (self->trail, time)));
  shot->axis = quat_rotate (camera.rotation, vec3 (1, 0, 0));
  shot->middle = pose3_apply (camera, net_plane_meet (&shot->plane, vec3 (1, 0, 0)));
  shot->sigma = known_or (fmax (pose->sigma_north, pose->sigma_east), INFINITY);
  shot->bag = vocabulary_add (self->vocabulary, shot->features);
  self->last_used = shot;

  link_to_earlier (self, index);
  if (self->options.closes_loops)
    close_loops (self, index);
}

/* @known is the time up to which the net's plane can be asked for. */
static void
search_clock (VisualSlam *self, gint64 known)
{
  for (; self->searched + 1 < self->shots->len && !clock_search_is_over (self->search); self->searched++) {
    const Shot *a = shot_at (self, self->searched), *b = shot_at (self, self->searched + 1);
    if (b->stamp + clock_search_reach (self->search) > known)
      return;

    g_autoptr (GArray) matches = features_match (a->features, b->features, &b->lens);
    clock_search_add (self->search, a->stamp, b->stamp, matches);
  }

  if (known == G_MAXINT64 || clock_search_is_over (self->search)) {
    double sigma, guess = clock_search_best (self->search, &sigma);
    chain_start_clock (self->chain, guess, sigma);
    g_clear_pointer (&self->search, clock_search_free);
  }
}

static void
advance (VisualSlam *self, gint64 known)
{
  if (self->search)
    search_clock (self, known);

  while (!self->search && self->used < self->shots->len &&
         chain_time_of (self->chain, shot_at (self, self->used)->stamp) <= known)
    use_shot (self, self->used++);
}

static void
add_keyframe (VisualSlam *self, const SubseaKeyframe *keyframe)
{
  const Vehicle *vehicle = &self->trail->vehicle;
  const Shot *last = self->shots->len > 0 ? shot_at (self, self->shots->len - 1) : NULL;

  if (isnan (vehicle->camera.focal[0]))
    notes_fail (self->stage.notes, NAV_ERROR_SETTING,
                "The camera is not calibrated. Give focal under [camera] in the vehicle file.");
  else if (isnan (vehicle->dvl.beam_angle + vehicle->dvl.beam_azimuth[0]))
    notes_fail (self->stage.notes, NAV_ERROR_SETTING,
                "The DVL's beams are not known, so neither is the net's plane. Give beam-angle-deg and "
                "beam-azimuth-deg under [dvl] in the vehicle file.");
  else if (!last || keyframe->header.time > last->stamp)
    g_ptr_array_add (self->shots, shot_new (keyframe, vehicle));

  if (!last && self->shots->len > 0)
    shot_check_lens (keyframe, vehicle, self->stage.notes);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  VisualSlam *self = (VisualSlam *) stage;

  /* What an earlier run found, as in a recording. */
  if (record->kind == SUBSEA_KIND_REVISION || record->kind == SUBSEA_KIND_CLOSURE || record_as_view (record))
    return;

  if (record->flags & SUBSEA_RECORD_LATE) {
    stage_emit (stage, record);
    return;
  }

  TrackPublisher *track = &self->publisher.track;
  track->now = MAX (track->now, record->time);
  if (record_as_keyframe (record))
    add_keyframe (self, record_as_keyframe (record));
  net_add (self->net, record);

  /* A keyframe's pose is by the camera's clock, so the trail is the filter's alone. */
  gboolean gave_point = !record_as_posed (record) && trail_add (self->trail, record);
  if (gave_point) {
    chain_follow_trail (self->chain);
    advance (self, trail_newest (self->trail)->time - NET_LOOK_AHEAD);
    if (track->estimator && track_publisher_is_due (track))
      track_publisher_revise (track, FALSE);
  }
  track_publisher_pass (track, record, gave_point);
}

static void
fail_without_overlap (VisualSlam *self)
{
  g_autofree char *video_start = utc_to_iso (shot_at (self, 0)->stamp);
  g_autofree char *video_end = utc_to_iso (shot_at (self, self->shots->len - 1)->stamp);
  g_autofree char *track_start = utc_to_iso (trail_point (self->trail, 0)->time);
  g_autofree char *track_end = utc_to_iso (trail_newest (self->trail)->time);

  notes_fail (self->stage.notes, NAV_ERROR_INPUT,
              "The video, from %s to %s, does not overlap the logs, from %s to %s. Check start-time under [camera] "
              "in the vehicle file, and its time zone.",
              video_start, video_end, track_start, track_end);
}

static void
tell_views (VisualSlam *self)
{
  guint told = 0, with_plane = 0, count = self->shots->len;

  for (guint i = 0; i < count; i++) {
    told += visual_publisher_tell_view (&self->publisher, shot_at (self, i), self->net, self->vocabulary);
    with_plane += net_plane_at (self->net, chain_time_of (self->chain, shot_at (self, i)->stamp)) != NULL;
  }

  /* A few at the ends are outside the logs by no more than the clock's error. */
  if (told == 0)
    fail_without_overlap (self);
  else if (count - told > FEW_KEYFRAMES)
    notes_warn (self->stage.notes, "%s of the video's %s keyframes lie outside the logs' times, and are left out.",
                text_count (count - told).text, text_count (count).text);
  if (told > 0 && with_plane == 0)
    notes_warn (self->stage.notes, "The DVL's log has no ranges that give the net's plane, so the pictures cannot "
                                   "be used. It needs a range for each beam; see range-columns under [dvl].");
  notes_figure (self->stage.notes, "keyframes", g_variant_new_uint32 (told));
}

typedef struct {
  double share;   /* of the dive that they span */
  gboolean agree; /* with the navigation */
} LinkTally;

static LinkTally
tally_links (VisualSlam *self)
{
  gint64 spanned = 0, whole = trail_newest (self->trail)->time - trail_point (self->trail, 0)->time;
  guint kept = 0, count = self->links->len;

  for (guint i = 0; i < count; i++) {
    const Tie *tie = self->links->pdata[i];
    kept += tie->is_kept;
    spanned += tie->is_kept ? tie->stamps[1] - tie->stamps[0] : 0;
  }

  gboolean agree = count < LEAST_LINKS_TO_JUDGE || kept >= LEAST_AGREEING * count;
  if (!agree)
    notes_warn (self->stage.notes,
                "Only %s of %s pairs of pictures move as the navigation does, so the clock's offset was not found, "
                "and the coverage may be wrong. Under [camera] in the vehicle file, check start-time, "
                "start-time-sigma, rotation-deg and focal.",
                text_count (kept).text, text_count (count).text);
  notes_figure (self->stage.notes, "links", g_variant_new_uint32 (kept));
  return (LinkTally){ (double) spanned / (double) MAX (whole, 1), agree };
}

static void
report (VisualSlam *self, guint loops, gboolean has_clock)
{
  Notes *notes = self->stage.notes;

  if (!self->publisher.track.estimator && !notes_error (notes))
    notes_warn (notes, "Too little of the net could be recognised, so the track is the navigation's own.");

  notes_figure (notes, "loops", g_variant_new_uint32 (loops));
  notes_figure (notes, "loops_retracted", g_variant_new_uint32 (self->publisher.closures - loops));
  notes_figure (notes, "loops_refused", g_variant_new_uint32 (self->loops->all->len - self->publisher.closures));
  notes_figure (notes, "matches_in_line", g_variant_new_uint32 (self->refusals[TWO_VIEW_IN_LINE]));
  notes_figure (notes, "matches_not_flat", g_variant_new_uint32 (self->refusals[TWO_VIEW_NOT_FLAT]));
  if (has_clock) {
    notes_figure (notes, "clock_offset_s", g_variant_new_double (chain_clock (self->chain)));
    notes_figure (notes, "clock_offset_sigma_s", g_variant_new_double (chain_clock_sigma (self->chain)));
  }
  track_publisher_report (&self->publisher.track, notes);
}

static void
finish (Stage *stage)
{
  VisualSlam *self = (VisualSlam *) stage;

  if (self->shots->len == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "There is no video. Give one with the logs; in a pipeline, it goes through keyframe-features.");
  if (self->trail->points->len == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "There is no track. Give the navigation logs; in a pipeline, put eskf-filter before visual-slam.");
  if (notes_error (stage->notes))
    return;

  trail_end (self->trail);
  chain_follow_trail (self->chain);
  advance (self, G_MAXINT64);
  chain_settle (self->chain);

  guint loops = loops_count_kept (self->loops);
  LinkTally links = tally_links (self);
  gboolean corrects = links.share >= LEAST_LINKED || loops > 0;
  visual_publisher_set_corrects (&self->publisher, corrects);

  /* The few links that fit by chance give an offset that looks sharp, and is wrong. */
  if (!links.agree && !corrects)
    chain_drop_clock (self->chain);

  tell_views (self);
  visual_publisher_tell_loops (&self->publisher, self->loops, 0, TRUE);
  track_publisher_revise (&self->publisher.track, TRUE);
  report (self, loops, links.agree);
}

static void
clear (Stage *stage)
{
  VisualSlam *self = (VisualSlam *) stage;

  g_clear_pointer (&self->search, clock_search_free);
  g_ptr_array_unref (self->links);
  g_ptr_array_unref (self->shots);
  loops_free (self->loops);
  vocabulary_free (self->vocabulary);
  chain_free (self->chain);
  net_free (self->net);
  trail_free (self->trail);
}

Stage *
visual_slam_new (const VisualSlamOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  VisualSlam *self = stage_new (&klass, sizeof *self, notes);
  const Mount *mount = &vehicle->camera.mount;

  self->options = *options;
  self->trail = trail_new (vehicle);
  self->net = net_new (self->trail);
  self->chain = chain_new (self->trail);
  self->vocabulary = vocabulary_new ();
  self->loops = loops_new (self->trail, self->chain);
  self->search = clock_search_new (self->trail, self->net, (Pose3){ mount->position, mount->body_from_sensor },
                                   known_or (vehicle->camera.start_time_sigma, CLOCK_SIGMA));
  self->publisher = (VisualPublisher){ { &self->stage, self->trail }, self->chain };
  self->shots = g_ptr_array_new_with_free_func ((GDestroyNotify) shot_free);
  self->links = g_ptr_array_new_with_free_func (g_free);
  return &self->stage;
}
