/* The first guess of the camera's clock offset. */
#include "clock-search.h"

#include "homography.h"
#include "scalar.h"
#include "two-view.h"
#include "utc.h"

#define STEP (SUBSEA_SECOND / 20)
#define REACH_SIGMAS 5
#define LONGEST_REACH 60.0 /* s */
#define PEAK_STEPS 6       /* to each side, that count as the same answer; least squares converges from there */

#define SAMPLES 6       /* of a pair's matches */
#define MISS_SIGMA 0.01 /* slopes: a second of the DVL's noise, seen from two metres */
#define WORST_MISS 6    /* sigmas */

#define FEW_PAIRS 5 /* might all show fish */
#define LEAST_PAIRS 20
#define MOST_PAIRS 300
#define CLEAR_LEAD 15 /* in the logarithm of the likelihood */

struct _ClockSearch {
  const Trail *trail;
  Net *net;
  Pose3 mount;
  double sigma;

  int reach;     /* steps to each side */
  double *costs; /* of each offset, from the least */
  guint pairs;
};

static gint64
offset_at (const ClockSearch *self, int index)
{
  return (index - self->reach) * STEP;
}

ClockSearch *
clock_search_new (const Trail *trail, Net *net, Pose3 mount, double sigma)
{
  ClockSearch *self = g_new (ClockSearch, 1);
  int reach = (int) (utc_from_seconds (fmin (REACH_SIGMAS * sigma, LONGEST_REACH)) / STEP);

  *self = (ClockSearch){ trail, net, mount, sigma, reach, g_new0 (double, 2 * reach + 1) };
  for (int i = 0; reach > 0 && i <= 2 * reach; i++)
    self->costs[i] = square (utc_to_seconds (offset_at (self, i)) / sigma) / 2;
  return self;
}

void
clock_search_free (ClockSearch *search)
{
  g_free (search->costs);
  g_free (search);
}

gint64
clock_search_reach (const ClockSearch *search)
{
  return search->reach * STEP;
}

/* The mean square, in sigmas, of how far the matches are from where they would be if taken at these times. */
static double
find_miss (const ClockSearch *self, gint64 time_a, gint64 time_b, const GArray *matches)
{
  const NetPlane *plane = net_plane_at (self->net, time_a);
  if (!plane || !trail_covers_closely (self->trail, time_b))
    return INFINITY;

  Pose3 a = pose3_compose (trail_plain_pose3 (self->trail, time_a), self->mount);
  Pose3 b = pose3_compose (trail_plain_pose3 (self->trail, time_b), self->mount);
  Pose3 b_from_a = pose3_between (b, a);
  NetPlane seen = net_plane_seen_from (plane, a);
  double sum = 0;

  for (guint i = 0; i < SAMPLES; i++) {
    const Match *match = &g_array_index (matches, Match, i * matches->len / SAMPLES);
    Vec3 point = pose3_apply (b_from_a, net_plane_meet (&seen, ray_from_slopes (match->a)));
    sum += square (vec2_distance (slopes_from_ray (point), match->b) / MISS_SIGMA);
  }
  return sum / SAMPLES;
}

void
clock_search_add (ClockSearch *search, gint64 stamp_a, gint64 stamp_b, GArray *matches)
{
  Mat3 homography;
  if (!homography_find (matches, TWO_VIEW_LEAST_INLIERS, &homography))
    return;

  /* Student's distribution, since the pair may show a fish. */
  gboolean tells = FALSE;
  for (int i = 0; i <= 2 * search->reach; i++) {
    double miss = find_miss (search, stamp_a + offset_at (search, i), stamp_b + offset_at (search, i), matches);
    search->costs[i] += 2 * log1p (fmin (miss, square (WORST_MISS)) / 2);
    tells |= miss < square (WORST_MISS);
  }
  search->pairs += tells;
}

static int
find_best (const ClockSearch *self)
{
  int best = self->reach;

  for (int i = 0; i <= 2 * self->reach; i++)
    if (self->costs[i] < self->costs[best])
      best = i;
  return best;
}

static gboolean
has_winner (const ClockSearch *self)
{
  int best = find_best (self);

  for (int i = 0; i <= 2 * self->reach; i++)
    if (ABS (i - best) > PEAK_STEPS && self->costs[i] < self->costs[best] + CLEAR_LEAD)
      return FALSE;
  return TRUE;
}

gboolean
clock_search_is_over (const ClockSearch *search)
{
  return search->reach <= PEAK_STEPS || search->pairs >= MOST_PAIRS ||
         (search->pairs >= LEAST_PAIRS && has_winner (search));
}

double
clock_search_best (const ClockSearch *search, double *sigma)
{
  *sigma = search->sigma;
  if (search->pairs < FEW_PAIRS)
    return 0;

  if (has_winner (search))
    *sigma = fmin (search->sigma, utc_to_seconds (PEAK_STEPS * STEP));
  return utc_to_seconds (offset_at (search, find_best (search)));
}
