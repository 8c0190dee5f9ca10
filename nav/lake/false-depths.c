/* A sounder that follows something other than the bottom jumps away from it, and later jumps back. So the profile
 * is cut at its jumps, and the pieces that stand out from both neighbours are sieved out, the shortest first.
 * Slopes and lone cliffs stay, however steep. */
#include "false-depths.h"

#include "depth-noise.h"
#include "scalar.h"
#include "utc.h"

#define ROUGHNESS 0.04       /* by how much the true slope may differ from the trend */
#define TREND_REACH 3        /* readings on either side */
#define LONGEST_STEP 30.0    /* m between soundings of one profile */
#define SLOWEST 0.3          /* m/s that time counts for, so that a boat at rest also gets past a fish */
#define FINEST_SIEVE 0.625   /* m; it doubles from pass to pass */
#define LONGEST_SHALLOW 40.0 /* m of weed or fish */
#define LONGEST_DEEP 10.0    /* m; a longer hole is more likely a gap in the weed */
#define SECOND_RETURN_BIAS 4 /* times longer that a piece may be if it lies at twice the depth */
#define SECOND_RETURN_SLACK 0.25
#define LEAST_STUCK 4       /* soundings */
#define SHORTEST_STUCK 3.0  /* m; some sounders give a new depth only each second */
#define LONGEST_SKIP 2      /* soundings that may be missing without making a gap */
#define MOST_ROUNDS 3       /* with one sieve */
#define ERRATIC_REACH 6     /* readings on either side */
#define LEAST_ERRATIC 4     /* jumps among them */
#define DOUBTED_LENGTH 30.0 /* m on either side of a jump that stays */

/* Soundings that follow each other with the same value. */
typedef struct {
  Plumb *first;
  guint count;
  guint number;      /* among the readings of its profile */
  double start, end; /* m along the track */
  double jump;       /* from the reading before, beyond the trend; 0 if the two join */
} Reading;

typedef struct {
  GArray *readings; /* those that are left */
  double tolerance;
} Profile;

static Reading *
reading_at (const Profile *profile, guint index)
{
  return &g_array_index (profile->readings, Reading, index);
}

/* The usual change of depth from one reading to the next, around the one at @index. */
static double
find_trend (const Profile *profile, guint index)
{
  double steps[2 * TREND_REACH + 1];
  guint count = 0;

  for (guint i = MAX (index, TREND_REACH + 1) - TREND_REACH; i <= index + TREND_REACH && i < profile->readings->len;
       i++) {
    const Reading *reading = reading_at (profile, i);
    steps[count++] = (reading->first->depth - reading[-1].first->depth) / (reading->number - reading[-1].number);
  }
  return count > TREND_REACH ? median_of_few (steps, count) : 0;
}

/* Whether soundings are missing before it. */
static gboolean
follows_gap (const Reading *reading)
{
  return reading->first - (reading[-1].first + reading[-1].count) > LONGEST_SKIP;
}

/* The slope of the unbroken ground from the reading at @index, in @direction, for about @length. NaN if there is
 * too little of it. */
static double
find_slope (const Profile *profile, guint index, int direction, double length)
{
  const Reading *near = reading_at (profile, index), *far = near;
  const Reading *limit = reading_at (profile, direction > 0 ? profile->readings->len - 1 : 0);

  while (far != limit && fabs (far->start - near->start) < length && !follows_gap (far + (direction > 0)) &&
         far[direction > 0].jump == 0)
    far += direction;

  double run = far->start - near->start;
  return fabs (run) > length / 3 ? (far->first->depth - near->first->depth) / run : NAN;
}

static void
set_jump (const Profile *profile, Reading *reading, double expected, double also_expected)
{
  double step = reading->first->depth - reading[-1].first->depth;
  double excess = step - CLAMP (step, MIN (expected, also_expected), MAX (expected, also_expected));

  reading->jump = fabs (excess) > profile->tolerance + ROUGHNESS * (reading->start - reading[-1].end) ? excess : 0;
}

/* From one reading to the next, the ground may keep its trend or level out. Over a gap, it may have the slope of
 * either side. */
static void
find_jumps (Profile *profile)
{
  for (guint i = 1; i < profile->readings->len; i++) {
    Reading *reading = reading_at (profile, i);
    set_jump (profile, reading, find_trend (profile, i) * (reading->number - reading[-1].number), 0);
  }

  for (guint i = 1; i < profile->readings->len; i++) {
    Reading *reading = reading_at (profile, i);
    if (!follows_gap (reading))
      continue;

    double gap = reading->start - reading[-1].end;
    double before = find_slope (profile, i - 1, -1, gap) * gap, after = find_slope (profile, i, 1, gap) * gap;
    set_jump (profile, reading, known_or (before, known_or (after, 0)), known_or (after, known_or (before, 0)));
  }
}

static void
condemn (const Reading *reading, guint from, PlumbVerdict verdict)
{
  for (guint i = from; i < reading->count; i++)
    reading->first[i].verdict = verdict;
}

static gboolean
is_twice (const Reading *reading, const Reading *neighbour)
{
  return fabs (reading->first->range / neighbour->first->range - 2) < SECOND_RETURN_SLACK;
}

/* Of the piece from @first to @last. One at an end of the profile has only one jump against it, so it must be
 * short. */
static PlumbVerdict
judge (const Profile *profile, const Reading *first, const Reading *last, double sieve)
{
  gboolean has_before = first > reading_at (profile, 0);
  gboolean has_after = last < reading_at (profile, profile->readings->len - 1);
  double in = has_before ? first->jump : 0, out = has_after ? last[1].jump : 0, length = last->end - first->start;
  double whole = reading_at (profile, profile->readings->len - 1)->end - reading_at (profile, 0)->start;

  if (in * out > 0 || 2 * length >= whole)
    return PLUMB_USED;
  if (in > out && ((has_before && is_twice (first, first - 1)) || (has_after && is_twice (last, last + 1))))
    return length <= SECOND_RETURN_BIAS * sieve ? PLUMB_SECOND_RETURN : PLUMB_USED;

  double longest = in < out && has_before && has_after ? LONGEST_SHALLOW : LONGEST_DEEP;
  return length > MIN (sieve, longest) ? PLUMB_USED : in < out ? PLUMB_SHALLOW : PLUMB_DEEP;
}

static guint
find_piece_end (const Profile *profile, guint first)
{
  guint end = first + 1;
  while (end < profile->readings->len && reading_at (profile, end)->jump == 0)
    end++;
  return end;
}

static double
measure_piece (const Profile *profile, guint first, guint end)
{
  return reading_at (profile, end - 1)->end - reading_at (profile, first)->start;
}

static gboolean
drop_condemned (Profile *profile)
{
  guint count = profile->readings->len, kept = 0;

  for (guint i = 0; i < count; i++)
    if (reading_at (profile, i)->first->verdict == PLUMB_USED)
      *reading_at (profile, kept++) = *reading_at (profile, i);
  g_array_set_size (profile->readings, kept);
  if (kept < count)
    find_jumps (profile);
  return kept < count;
}

/* Drops the false pieces of one side, since a true piece between two false ones stands out as well. */
static gboolean
sift (Profile *profile, double sieve, gboolean takes_shallow)
{
  guint count = profile->readings->len;

  for (guint first = 0, end; first < count; first = end) {
    end = find_piece_end (profile, first);

    PlumbVerdict verdict = judge (profile, reading_at (profile, first), reading_at (profile, end - 1), sieve);
    for (guint i = first; i < end && verdict != PLUMB_USED && takes_shallow == (verdict == PLUMB_SHALLOW); i++)
      condemn (reading_at (profile, i), 0, verdict);
  }

  return drop_condemned (profile);
}

/* On level ground a value repeats too, but then it does not end with a jump, or else soon comes back. */
static void
drop_stuck (Profile *profile)
{
  for (guint i = 1; i < profile->readings->len; i++) {
    Reading *held = reading_at (profile, i - 1);
    gboolean is_stuck = held->count >= LEAST_STUCK && held->end - held->start > SHORTEST_STUCK && held[1].jump != 0;

    for (guint k = i; is_stuck && k < MIN (i + 2 * TREND_REACH, profile->readings->len); k++)
      is_stuck = fabsf (reading_at (profile, k)->first->depth - held->first->depth) > profile->tolerance;
    if (is_stuck) {
      condemn (held, 1, PLUMB_STUCK);
      held->count = 1;
      held->end = held->start;
    }
  }
  find_jumps (profile);
}

/* A reading between two that agree says nothing against them, so it must not make them erratic. */
static void
drop_lone_spikes (Profile *profile)
{
  for (guint i = 1; i + 1 < profile->readings->len; i++) {
    const Reading *spike = reading_at (profile, i);
    double step = spike[1].first->depth - spike[-1].first->depth;
    gboolean is_lone = spike->jump * spike[1].jump < 0 && spike[-1].first->verdict == PLUMB_USED &&
                       fabs (step) < profile->tolerance + ROUGHNESS * (spike[1].start - spike[-1].end);

    if (is_lone && spike->count == 1 &&
        (spike[-1].jump == 0 || (i + 2 < profile->readings->len && spike[2].jump == 0)))
      condemn (spike, 0, judge (profile, spike, spike, FINEST_SIEVE));
  }
  drop_condemned (profile);
}

static gboolean
is_erratic (const Profile *profile, guint index)
{
  return reading_at (profile, index)->first->verdict == PLUMB_ERRATIC;
}

/* In weed, or while a sounder searches, some false readings agree by chance. So none is trusted that has jumps
 * crowding on both sides, nor a short piece beside such a one. */
static void
drop_erratic (Profile *profile)
{
  guint count = profile->readings->len;

  for (guint i = 0; i < count; i++) {
    guint before = 0, after = 0;
    for (guint k = 0; k < ERRATIC_REACH; k++) {
      before += k < i && reading_at (profile, i - k)->jump != 0;
      after += i + k + 1 < count && reading_at (profile, i + k + 1)->jump != 0;
    }
    if (before > 0 && after > 0 && before + after >= LEAST_ERRATIC)
      condemn (reading_at (profile, i), 0, PLUMB_ERRATIC);
  }

  for (guint first = 0, end; first < count; first = end) {
    end = find_piece_end (profile, first);
    gboolean is_touched = (first > 0 && is_erratic (profile, first - 1)) || is_erratic (profile, first) ||
                          is_erratic (profile, end - 1) || (end < count && is_erratic (profile, end));
    for (guint i = first; i < end && is_touched && measure_piece (profile, first, end) < LONGEST_DEEP; i++)
      condemn (reading_at (profile, i), 0, PLUMB_ERRATIC);
  }
  drop_condemned (profile);
}

/* The profile cannot tell which side of a lone jump is false, if either is. The lines around it may. */
static void
doubt_beside_jumps (const Profile *profile)
{
  guint count = profile->readings->len;

  for (guint first = 0, end; first < count; first = end) {
    end = find_piece_end (profile, first);
    for (guint i = first; i < end; i++) {
      const Reading *reading = reading_at (profile, i);
      gboolean is_doubted = (first > 0 && measure_piece (profile, first, i + 1) < DOUBTED_LENGTH) ||
                            (end < count && measure_piece (profile, i, end) < DOUBTED_LENGTH);
      for (guint k = 0; k < reading->count; k++)
        reading->first[k].is_doubted = is_doubted;
    }
  }
}

/* Judges the readings that were added, and forgets them. */
static void
clean_profile (Profile *profile)
{
  find_jumps (profile);
  drop_lone_spikes (profile);
  drop_erratic (profile);
  drop_stuck (profile);
  for (int pass = 0; ldexp (FINEST_SIEVE, pass) <= LONGEST_SHALLOW; pass++)
    for (int round = 0; round < MOST_ROUNDS; round++)
      if (sift (profile, ldexp (FINEST_SIEVE, pass), TRUE) + sift (profile, ldexp (FINEST_SIEVE, pass), FALSE) == 0)
        break;
  doubt_beside_jumps (profile);
  g_array_set_size (profile->readings, 0);
}

static void
add_plumb (Profile *profile, Plumb *plumb, double along)
{
  guint count = profile->readings->len;
  Reading *last = count > 0 ? reading_at (profile, count - 1) : NULL;

  if (last && last->first + last->count == plumb && last->first->range == plumb->range) {
    last->count++;
    last->end = along;
  } else {
    Reading reading = { plumb, 1, count, along, along };
    g_array_append_val (profile->readings, reading);
  }
}

double
false_depths_mark (GArray *plumbs, double sigmas, double least_noise)
{
  FOR_EACH_PLUMB (plumb, plumbs)
    plumb->is_doubted = FALSE;
  FOR_EACH_PLUMB (plumb, plumbs)
    plumb->verdict = plumb_has_bottom (plumb) ? PLUMB_USED : PLUMB_LOST;

  double noise = fmax (depth_noise_find (plumbs), least_noise), along = 0;
  if (sigmas == 0)
    return noise;

  g_autoptr (GArray) readings = g_array_new (FALSE, FALSE, sizeof (Reading));
  Profile profile = { readings, MAX (sigmas * noise, LEAST_JUMP) };
  const Plumb *last = NULL;

  FOR_EACH_PLUMB (plumb, plumbs) {
    double step = last ? vec2_norm (geo_offset (last->position, plumb->position)) : 0;
    step = MAX (step, last ? SLOWEST * fabs (utc_to_seconds (plumb->time) - utc_to_seconds (last->time)) : 0);
    if (plumb->starts_file || step > LONGEST_STEP)
      clean_profile (&profile);

    along += step;
    last = plumb;
    if (plumb->verdict == PLUMB_USED)
      add_plumb (&profile, plumb, along);
  }
  clean_profile (&profile);
  return noise;
}
