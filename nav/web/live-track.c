/* The track so far, as the mapper was given it, and how SLAM has since moved each point of it. */
#include "live-track.h"

#include "angle.h"
#include "message.h"
#include "scalar.h"
#include "timed.h"
#include "utc.h"

#define PIECE_POINTS 64            /* in a message */
#define MOST_PIECES 256            /* when they are full, every second point is dropped */
#define REACH (15 * SUBSEA_SECOND) /* from either end, within which the correction there still holds */

/* Viewers are not told of less. */
#define LEAST_SHIFT 0.01  /* m */
#define LEAST_TURN 0.0002 /* a centimetre at 50 m */

typedef struct {
  gint64 time;
  double heading;
  Correction correction;
} Point;

struct _LiveTrack {
  Board *board;
  GArray *points;
  gint64 spacing;
  gint64 newest_time, uncorrected_time; /* of any pose, and of one that SLAM had not moved */
  gint64 revised_time;                  /* the latest that a revision has reached */
  gboolean is_navigated;

  guint64 numbers[MOST_PIECES]; /* on the board */
  gboolean is_stale[MOST_PIECES];
};

GeoPoint
correction_apply (const Correction *correction, GeoPoint original)
{
  Vec2 turned = vec2_rotate (geo_offset (correction->pivot, original), correction->turn);
  return geo_move (correction->pivot, vec2_add (turned, correction->shift));
}

GeoPoint
correction_undo (const Correction *correction, GeoPoint corrected)
{
  Vec2 turned = vec2_sub (geo_offset (correction->pivot, corrected), correction->shift);
  return geo_move (correction->pivot, vec2_rotate (turned, -correction->turn));
}

/* The same movement, about another pivot. */
static Correction
carry_to (const Correction *correction, GeoPoint pivot)
{
  return (Correction){ pivot, geo_offset (pivot, correction_apply (correction, pivot)), correction->turn };
}

static Correction
correction_lerp (const Correction *from, const Correction *to, double fraction)
{
  return (Correction){ geo_move (from->pivot, vec2_scale (geo_offset (from->pivot, to->pivot), fraction)),
                       vec2_lerp (from->shift, to->shift, fraction), angle_lerp (from->turn, to->turn, fraction) };
}

LiveTrack *
live_track_new (Board *board)
{
  LiveTrack *track = g_new0 (LiveTrack, 1);
  track->board = board;
  track->points = g_array_new (FALSE, FALSE, sizeof (Point));
  track->spacing = SUBSEA_SECOND;
  return track;
}

void
live_track_free (LiveTrack *track)
{
  g_array_unref (track->points);
  g_free (track);
}

static Point *
point_at (const LiveTrack *track, guint index)
{
  return &g_array_index (track->points, Point, index);
}

static void
describe_point (GString *message, const Point *point)
{
  const Correction *correction = &point->correction;
  GeoPoint place = geo_move (correction->pivot, correction->shift);
  const struct {
    double value;
    int decimals;
  } fields[] = {
    { utc_to_seconds (point->time), 3 },
    { degrees (place.latitude), POSITION_DECIMALS },
    { degrees (place.longitude), POSITION_DECIMALS },
    { correction->shift.x, 3 },
    { correction->shift.y, 3 },
    { degrees (correction->turn), 3 },
  };

  for (guint i = 0; i < G_N_ELEMENTS (fields); i++)
    json_append_number (g_string_append_c (message, i == 0 ? '[' : ','), fields[i].value, fields[i].decimals);
  g_string_append_c (message, ']');
}

static void
pin_stale_pieces (LiveTrack *track)
{
  for (guint piece = 0; piece < MOST_PIECES; piece++) {
    if (!track->is_stale[piece])
      continue;

    GString *message = message_new ("track");
    message_number (message, "piece", piece, 0);
    message_json (message, "points", "[");
    for (guint i = piece * PIECE_POINTS; i < MIN ((piece + 1) * PIECE_POINTS, track->points->len); i++)
      describe_point (g_string_append (message, i % PIECE_POINTS ? "," : ""), point_at (track, i));

    board_pin (track->board, LANE_MAP, &track->numbers[piece], message_end (g_string_append_c (message, ']')));
    track->is_stale[piece] = FALSE;
  }
}

/* Keeps the first @count points, and has every piece sent again. */
static void
shorten (LiveTrack *track, guint count)
{
  for (guint i = 0; i < track->points->len; i += PIECE_POINTS)
    track->is_stale[i / PIECE_POINTS] = TRUE;
  g_array_set_size (track->points, count);
}

static void
append (LiveTrack *track, const Point *point)
{
  guint count = track->points->len;

  if (count == MOST_PIECES * PIECE_POINTS) {
    for (guint i = 0; i < count / 2; i++)
      *point_at (track, i) = *point_at (track, 2 * i);
    shorten (track, count / 2);
    track->spacing *= 2;
  }

  track->is_stale[track->points->len / PIECE_POINTS] = TRUE;
  g_array_append_vals (track->points, point, 1);
  pin_stale_pieces (track);
}

gboolean
live_track_add (LiveTrack *track, gint64 time, SubseaPose *pose, gboolean is_navigated)
{
  if (!pose_has_position (pose) || is_navigated < track->is_navigated)
    return FALSE;

  if (is_navigated > track->is_navigated) {
    shorten (track, 0);
    track->newest_time = track->uncorrected_time = 0;
    track->is_navigated = TRUE;
  }

  /* A pose that SLAM has moved can only be moved back roughly, so it serves only when no others come. */
  gboolean is_corrected = (pose->flags & SUBSEA_POSE_CORRECTED) != 0;
  if (time <= track->newest_time || (is_corrected && time < track->uncorrected_time + REACH))
    return FALSE;
  track->newest_time = time;
  track->uncorrected_time = is_corrected ? track->uncorrected_time : time;

  GeoPoint place = pose_position (pose);
  const Point *last = track->points->len > 0 ? point_at (track, track->points->len - 1) : NULL;
  Correction latest = last ? last->correction : (Correction){ place };
  Point point = { time, pose->heading - (is_corrected ? latest.turn : 0),
                  carry_to (&latest, is_corrected ? correction_undo (&latest, place) : place) };

  if (!last || time / track->spacing > last->time / track->spacing)
    append (track, &point);

  pose_set_position (pose, geo_move (point.correction.pivot, point.correction.shift));
  pose->heading = point.heading + point.correction.turn;
  return TRUE;
}

static Correction
read_correction (const SubseaRevisedPoint *point)
{
  GeoPoint original = { point->original_latitude, point->original_longitude };
  return (Correction){ original, geo_offset (original, pose_position (&point->pose)),
                       known_or (angle_wrap (point->pose.heading - point->original_heading), 0) };
}

static void
correct_point (LiveTrack *track, guint index, const Correction *correction)
{
  Correction *old = &point_at (track, index)->correction, new = carry_to (correction, old->pivot);

  if (vec2_distance (new.shift, old->shift) > LEAST_SHIFT || fabs (new.turn - old->turn) > LEAST_TURN) {
    *old = new;
    track->is_stale[index / PIECE_POINTS] = TRUE;
  }
}

void
live_track_revise (LiveTrack *track, const SubseaRevision *revision)
{
  if (revision->count == 0)
    return;

  /* A point in the gap before this record takes its first correction, since no record may ever cover it. */
  const SubseaRevisedPoint *from = subsea_revision_point (revision, 0);
  guint index = timed_count_before (track->points, from->time - track->spacing);

  for (guint i = 0; i < revision->count; i++) {
    const SubseaRevisedPoint *to = subsea_revision_point (revision, i);
    Correction start = read_correction (from), end = read_correction (to);

    for (; index < track->points->len && point_at (track, index)->time <= to->time; index++) {
      gint64 span = to->time - from->time, along = point_at (track, index)->time - from->time;
      Correction between = correction_lerp (&start, &end, span > 0 ? (double) along / span : 0);
      correct_point (track, index, &between);
    }
    from = to;
  }

  /* What SLAM has not seen yet hangs on the last that it has. */
  Correction last = read_correction (from);
  track->revised_time = MAX (track->revised_time, from->time);
  for (; from->time == track->revised_time && index < track->points->len; index++)
    correct_point (track, index, &last);
  pin_stale_pieces (track);
}

gboolean
live_track_find (const LiveTrack *track, gint64 time, Correction *correction, double *heading)
{
  guint count = track->points->len, after = timed_count_before (track->points, time);
  if (count == 0 || time < point_at (track, 0)->time - REACH || time > track->newest_time + REACH)
    return FALSE;

  const Point *from = point_at (track, MAX (after, 1) - 1), *to = point_at (track, MIN (after, count - 1));
  double fraction = from == to ? 0 : (double) (time - from->time) / (to->time - from->time);

  *correction = correction_lerp (&from->correction, &to->correction, fraction);
  *heading = angle_lerp (from->heading, to->heading, fraction);
  return TRUE;
}
