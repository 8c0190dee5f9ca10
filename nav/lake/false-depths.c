/* A sounder that follows something other than the bottom jumps away from it, and later jumps back. So the profile
 * is cut at its jumps, and the pieces that stand out from both neighbours are sieved out, the shortest first.
 * Slopes and lone cliffs stay, however steep. */
#include "false-depths.h"

#include "scalar.h"
#include "utc.h"

#define LEAST_JUMP 0.2       /* m: two steps of a sounder that counts in tenths */
#define ROUGHNESS 0.08       /* by how much the true slope may differ from the trend */
#define TREND_REACH 3        /* readings on either side */
#define LONGEST_STEP 30.0    /* m between soundings of one profile */
#define SLOWEST 0.3          /* m/s that time counts for, so that a boat at rest also gets past a fish */
#define FINEST_SIEVE 0.625   /* m; it doubles from pass to pass */
#define LONGEST_SHALLOW 40.0 /* m of weed or fish */
#define LONGEST_DEEP 10.0    /* m; a longer hole is more likely a gap in the weed */
#define SECOND_RETURN_BIAS 4 /* times longer that a piece may be if it lies at twice the depth */
#define SECOND_RETURN_SLACK 0.25
#define LEAST_STUCK 4 /* soundings */
#define SIGMA_PER_MEDIAN 1.4826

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

static int
compare_sizes (gconstpointer a, gconstpointer b)
{
  float first = fabsf (*(const float *) a), second = fabsf (*(const float *) b);
  return (first > second) - (first < second);
}

double
robust_sigma (GArray *errors)
{
  g_array_sort (errors, compare_sizes);
  return errors->len > 0 ? SIGMA_PER_MEDIAN * fabsf (g_array_index (errors, float, errors->len / 2)) : 0;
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

/* Over a gap, the ground may have kept its trend or have levelled out. */
static void
find_jumps (Profile *profile)
{
  for (guint i = 1; i < profile->readings->len; i++) {
    Reading *reading = reading_at (profile, i);
    double step = reading->first->depth - reading[-1].first->depth;
    double expected = find_trend (profile, i) * (reading->number - reading[-1].number);
    double excess = step - CLAMP (step, MIN (expected, 0), MAX (expected, 0));

    reading->jump =
        fabs (excess) > profile->tolerance + ROUGHNESS * (reading->start - reading[-1].end) ? excess : 0;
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

/* Drops the false pieces of one side, since a true piece between two false ones stands out as well. */
static gboolean
sift (Profile *profile, double sieve, gboolean takes_shallow)
{
  guint count = profile->readings->len, kept = 0;

  for (guint first = 0, end = 1; first < count; first = end++) {
    while (end < count && reading_at (profile, end)->jump == 0)
      end++;

    PlumbVerdict verdict = judge (profile, reading_at (profile, first), reading_at (profile, end - 1), sieve);
    for (guint i = first; i < end && verdict != PLUMB_USED && takes_shallow == (verdict == PLUMB_SHALLOW); i++)
      condemn (reading_at (profile, i), 0, verdict);
  }

  for (guint i = 0; i < count; i++)
    if (reading_at (profile, i)->first->verdict == PLUMB_USED)
      *reading_at (profile, kept++) = *reading_at (profile, i);
  g_array_set_size (profile->readings, kept);
  if (kept < count)
    find_jumps (profile);
  return kept < count;
}

/* On level ground a value repeats too, but then it does not end with a jump. */
static void
clean_profile (Profile *profile)
{
  find_jumps (profile);
  for (int pass = 0; ldexp (FINEST_SIEVE, pass) <= LONGEST_SHALLOW; pass++)
    for (int round = 0; round < TREND_REACH; round++)
      if (sift (profile, ldexp (FINEST_SIEVE, pass), TRUE) + sift (profile, ldexp (FINEST_SIEVE, pass), FALSE) == 0)
        break;

  for (guint i = 1; i < profile->readings->len; i++) {
    const Reading *held = reading_at (profile, i - 1);
    if (held->count >= LEAST_STUCK && held[1].jump != 0)
      condemn (held, 1, PLUMB_STUCK);
  }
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

/* From how far each depth lies off the middle of its neighbours. */
static double
find_noise (GArray *plumbs)
{
  g_autoptr (GArray) errors = g_array_new (FALSE, FALSE, sizeof (float));

  for (guint i = 2; i < plumbs->len; i++) {
    const Plumb *plumb = &g_array_index (plumbs, Plumb, i);
    float error = (plumb->depth - 2 * plumb[-1].depth + plumb[-2].depth) / sqrt (6);
    if (plumb->verdict == PLUMB_USED && plumb[-1].verdict == PLUMB_USED && plumb[-2].verdict == PLUMB_USED)
      g_array_append_val (errors, error);
  }
  return robust_sigma (errors);
}

double
false_depths_mark (GArray *plumbs, double sigmas)
{
  FOR_EACH_PLUMB (plumb, plumbs)
  plumb->verdict = plumb_has_bottom (plumb) ? PLUMB_USED : PLUMB_LOST;

  double noise = find_noise (plumbs), along = 0;
  if (sigmas == 0)
    return noise;

  g_autoptr (GArray) readings = g_array_new (FALSE, FALSE, sizeof (Reading));
  Profile profile = { readings, MAX (sigmas * noise, LEAST_JUMP) };
  const Plumb *last = NULL;

  FOR_EACH_PLUMB (plumb, plumbs)
  {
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
