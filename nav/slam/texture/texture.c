/* Keeps the chips, and chooses which of them to compare. */
#include "texture.h"

#include "chip-cutter.h"
#include "matcher.h"
#include "order.h"
#include "ping.h"
#include "sheet.h"

const TextureOptions texture_defaults = {
  .grain = 0.9,
  .background = 3,
  .object_contrast = 1.8,
  .line_width = 1.25,
  .clip = 2.5,

  .overlap = 0.12,
  .gate = 4,
  .passes = 4,
  .leaps = 8,

  .significance = 5.5,
  .support = 3.5,
  .rival = 0.7,

  .line_length = 12,
  .line_correlation = 0.33,
  .line_significance = 3.5,
  .line_support = 2.2,

  .distortion = 0.05,
  .floor = 0.28,
  .slope = 0.05,
};

/* Sonar ranges from the middle of one side of a chip to an earlier track, beyond which they share too little. */
#define FURTHEST_PASS 1.4

/* Chips just before one are the same pass, and share its errors. */
#define LEAST_CHIPS_APART 2

#define LEAP_CELLS (2 * SHEET_MARGIN - 8) /* so that the squares of a wide search overlap by a peak's width */
#define MOST_LEAPS 3                      /* each way */
#define LEAP_GATE 2.5                     /* standard deviations of the drift, within which a square must begin */

/* Chips are named by their index. */
typedef struct {
  guint later, earlier;
  SubseaSide side;
  double distance; /* by which pairings are put in order */

  /* As in a Comparison. */
  Vec2 leap;
  Covariance2 drift;
} Pairing;

struct _Texture {
  TextureOptions options;
  GPtrArray *chips;
  ChipCutter *cutter;
  Matcher *matcher; /* made when it is first needed */

  guint paired;   /* chips whose pairings have been found */
  GArray *tied;   /* of Pairing: those that have given a tie */
  GArray *queued; /* of Pairing: those of the last paired chip that are still to be compared */
};

Texture *
texture_new (const TextureOptions *options)
{
  Texture *texture = g_new0 (Texture, 1);
  texture->options = *options;
  texture->chips = g_ptr_array_new_with_free_func (g_free);
  texture->cutter = chip_cutter_new (&texture->options, texture->chips);
  texture->tied = g_array_new (FALSE, FALSE, sizeof (Pairing));
  texture->queued = g_array_new (FALSE, FALSE, sizeof (Pairing));
  return texture;
}

void
texture_free (Texture *texture)
{
  g_clear_pointer (&texture->matcher, matcher_free);
  chip_cutter_free (texture->cutter);
  g_ptr_array_unref (texture->chips);
  g_array_unref (texture->tied);
  g_array_unref (texture->queued);
  g_free (texture);
}

void
texture_add_ping (Texture *texture, const SubseaPing *ping)
{
  chip_cutter_add (texture->cutter, ping);
}

void
texture_break (Texture *texture)
{
  chip_cutter_break (texture->cutter);
}

void
texture_retry (Texture *texture)
{
  texture->paired = 0;
  g_array_set_size (texture->queued, 0);
}

static const Chip *
chip_at (const Texture *texture, guint index)
{
  return g_ptr_array_index (texture->chips, index);
}

static gboolean
may_pair (const Texture *texture, guint earlier, guint later)
{
  return earlier + LEAST_CHIPS_APART <= later || (earlier < later && !chip_at (texture, later)->follows);
}

/* A better track may choose the next chip along the same pass, which would count the same seabed twice. */
static gboolean
is_tied (const Texture *texture, const Pairing *pairing)
{
  for (guint i = 0; i < texture->tied->len; i++) {
    const Pairing *tied = &g_array_index (texture->tied, Pairing, i);
    if (tied->later == pairing->later && tied->side == pairing->side && tied->earlier <= pairing->earlier + 1 &&
        pairing->earlier <= tied->earlier + 1)
      return TRUE;
  }
  return FALSE;
}

static int
compare_distances (gconstpointer a, gconstpointer b)
{
  return compare_doubles (&((const Pairing *) a)->distance, &((const Pairing *) b)->distance);
}

/* In sonar ranges, from the track in the middle of a chip to @place. */
static double
find_distance (const Texture *texture, guint index, Vec2 place, const TextureTrack *track)
{
  const Chip *chip = chip_at (texture, index);
  return vec2_distance (track->pose (chip_middle_time (chip), track->data).position, place) / chip_range (chip);
}

/* Each pass is stood for by its chip that comes nearest. The nearest passes come first. */
static GArray *
find_passes (const Texture *texture, guint later, SubseaSide side, const TextureTrack *track)
{
  GArray *passes = g_array_new (FALSE, FALSE, sizeof (Pairing));
  Vec2 centre = sheet_frame_around (chip_at (texture, later), side, track).centre;
  double last_distance = INFINITY;

  for (guint earlier = 0; may_pair (texture, earlier, later); earlier++) {
    const Chip *chip = chip_at (texture, earlier);
    Pairing pairing = { later, earlier, side, find_distance (texture, earlier, centre, track) };

    if (pairing.distance < FURTHEST_PASS && (pairing.distance < last_distance || !chip->follows)) {
      if (chip->follows && passes->len > 0 &&
          g_array_index (passes, Pairing, passes->len - 1).earlier + 1 == earlier)
        g_array_set_size (passes, passes->len - 1);
      g_array_append_val (passes, pairing);
    }
    last_distance = pairing.distance;
  }

  g_array_sort (passes, compare_distances);
  return passes;
}

/* Queues the pairings of the next chip. Returns FALSE if there is none that the track covers. */
static gboolean
pair_next_chip (Texture *texture, const TextureTrack *track)
{
  if (texture->paired == texture->chips->len)
    return FALSE;

  const Chip *chip = chip_at (texture, texture->paired);
  if (chip->rows[chip->row_count - 1].time > track->known_until)
    return FALSE;

  FOR_EACH_SIDE (side) {
    g_autoptr (GArray) passes = find_passes (texture, texture->paired, side, track);
    for (guint i = 0; i < MIN (passes->len, texture->options.passes); i++)
      if (!is_tied (texture, &g_array_index (passes, Pairing, i)))
        g_array_append_val (texture->queued, g_array_index (passes, Pairing, i));
  }
  texture->paired++;
  return TRUE;
}

static TextureView
view_from (const Chip *chip, Vec2 place, const TextureTrack *track)
{
  Pose2 pose = track->pose (chip_middle_time (chip), track->data);
  return (TextureView){ chip_middle_time (chip), pose2_unapply (pose, place) };
}

static Covariance2
find_drift (const Texture *texture, const Pairing *pairing, const TextureTrack *track)
{
  const Chip *earlier = chip_at (texture, pairing->earlier), *later = chip_at (texture, pairing->later);
  Vec2 centre = sheet_frame_around (later, pairing->side, track).centre;
  TextureView views[2] = { view_from (earlier, centre, track), view_from (later, centre, track) };
  return track->drift (&views[0], &views[1], track->data);
}

static gboolean
has_next (const Texture *texture, guint earlier, guint later)
{
  return may_pair (texture, earlier + 1, later) && chip_at (texture, earlier + 1)->follows;
}

/* The chip that comes nearest to the middle of the search, along the pairing's earlier pass. */
static guint
follow_pass (const Texture *texture, const Pairing *pairing, const TextureTrack *track)
{
  Vec2 centre = sheet_frame_around (chip_at (texture, pairing->later), pairing->side, track).centre;
  Vec2 place = vec2_add (centre, pairing->leap);
  guint index = pairing->earlier;

  while (chip_at (texture, index)->follows &&
         find_distance (texture, index - 1, place, track) < find_distance (texture, index, place, track))
    index--;
  while (has_next (texture, index, pairing->later) &&
         find_distance (texture, index + 1, place, track) < find_distance (texture, index, place, track))
    index++;
  return index;
}

static gboolean
compare (Texture *texture, const Pairing *pairing, const TextureTrack *track, GArray *ties)
{
  guint middle = pairing->earlier;
  Comparison comparison = {
    .later = chip_at (texture, pairing->later),
    .side = pairing->side,
    .earlier = { chip_at (texture, middle)->follows ? chip_at (texture, middle - 1) : NULL,
                 chip_at (texture, middle),
                 has_next (texture, middle, pairing->later) ? chip_at (texture, middle + 1) : NULL },
    .leap = pairing->leap,
    .drift = pairing->drift,
  };

  if (texture->matcher == NULL)
    texture->matcher = matcher_new (&texture->options);
  return matcher_compare (texture->matcher, &comparison, track, ties);
}

/* One comparison searches half a sonar range each way. Where the drift may be more, as with a layback that is not
 * known, this queues the squares around that one, the likeliest first. */
static void
queue_leaps (Texture *texture, const Pairing *pairing, const TextureTrack *track)
{
  SheetFrame frame = sheet_frame_around (chip_at (texture, pairing->later), pairing->side, track);
  g_autoptr (GArray) leaps = g_array_new (FALSE, FALSE, sizeof (Pairing));

  for (int x = -MOST_LEAPS; x <= MOST_LEAPS; x++) {
    for (int y = -MOST_LEAPS; y <= MOST_LEAPS; y++) {
      Pairing further = *pairing;
      further.leap = vec2_rotate (vec2_scale (vec2 (x, y), LEAP_CELLS * frame.cell), frame.heading);

      Vec2 near_edge = vec2_scale (further.leap, 1 - 0.5 / MAX (MAX (ABS (x), ABS (y)), 1));
      further.distance = sqrt (covariance2_mahalanobis (pairing->drift, near_edge));
      if ((x != 0 || y != 0) && further.distance < LEAP_GATE)
        g_array_append_val (leaps, further);
    }
  }

  g_array_sort (leaps, compare_distances);
  g_array_prepend_vals (texture->queued, leaps->data, MIN (leaps->len, texture->options.leaps));
}

static gboolean
is_leap (const Pairing *pairing)
{
  return vec2_norm (pairing->leap) > 0;
}

gboolean
texture_step (Texture *texture, const TextureTrack *track, GArray *ties)
{
  GArray *queued = texture->queued;
  if (queued->len == 0)
    return pair_next_chip (texture, track);

  Pairing pairing = g_array_index (queued, Pairing, 0);
  g_array_remove_index (queued, 0);
  if (is_leap (&pairing))
    pairing.earlier = follow_pass (texture, &pairing, track);
  else
    pairing.drift = find_drift (texture, &pairing, track);

  if (compare (texture, &pairing, track, ties)) {
    g_array_append_val (texture->tied, pairing);
    while (queued->len > 0 && is_leap (&g_array_index (queued, Pairing, 0)))
      g_array_remove_index (queued, 0);
  } else if (!is_leap (&pairing)) {
    queue_leaps (texture, &pairing, track);
  }
  return TRUE;
}
