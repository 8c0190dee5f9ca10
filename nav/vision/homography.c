/* The mapping between two pictures of a plane. */
#include "homography.h"

#include "cholesky.h"
#include "scalar.h"

#define SAMPLE 4         /* matches that fix a homography */
#define UNKNOWNS 8       /* all its entries but the first, which is 1 */
#define MOST_TRIALS 400  /* finds a homography that four matches in ten fit, all but once in 30,000 */
#define LEAST_TRIALS 20  /* since a sample that is right may still be badly spread */
#define MISS_CHANCE 1e-4 /* that is accepted, of never drawing a sample without an outlier */
#define REFITS 3

#define LINE_TRIALS 100
#define LINE_HALF_WIDTH 0.025 /* slopes: a thick rope and the blobs beside it, from two metres */
#define SEED 1

static void
add_equation (double *matrix, double *vector, const double row[UNKNOWNS], double value)
{
  for (guint i = 0; i < UNKNOWNS; i++) {
    vector[i] += row[i] * value;
    for (guint k = 0; k <= i; k++)
      matrix[i * UNKNOWNS + k] += row[i] * row[k];
  }
}

/* Linear least squares. Slopes are of the order of 1, so they need no scaling first. */
static gboolean
fit (const Match *matches, guint count, Mat3 *homography)
{
  double matrix[UNKNOWNS * UNKNOWNS] = { 0 }, h[UNKNOWNS] = { 0 };

  for (guint i = 0; i < count; i++) {
    Vec2 a = matches[i].a, b = matches[i].b;
    add_equation (matrix, h, (double[]){ -b.x * a.x, -b.x * a.y, 1, a.x, a.y, 0, 0, 0 }, b.x);
    add_equation (matrix, h, (double[]){ -b.y * a.x, -b.y * a.y, 0, 0, 0, 1, a.x, a.y }, b.y);
  }
  if (!cholesky_solve (matrix, h, UNKNOWNS))
    return FALSE;

  *homography = (Mat3){ { { 1, h[0], h[1] }, { h[2], h[3], h[4] }, { h[5], h[6], h[7] } } };
  return TRUE;
}

/* Copies those that fit to @inliers, which may be the matches themselves, and counts them. */
static guint
select_inliers (const GArray *matches, Mat3 homography, Match *inliers)
{
  guint count = 0;

  for (guint i = 0; i < matches->len; i++) {
    Match match = g_array_index (matches, Match, i);
    Vec3 ray = mat3_apply (homography, ray_from_slopes (match.a));
    Vec2 miss = vec2_sub (slopes_from_ray (ray), match.b);

    if (ray.x > 0 && vec2_dot (miss, miss) < square (HOMOGRAPHY_TOLERANCE))
      inliers[count++] = match;
  }
  return count;
}

/* Fits a sample, and then the matches that agree with it. Returns how many do, unless that is below @to_beat. */
static guint
try_sample (const GArray *matches, GRand *random, guint to_beat, Match *room, Mat3 *homography)
{
  guint count = SAMPLE;

  for (guint i = 0; i < SAMPLE; i++)
    room[i] = g_array_index (matches, Match, g_rand_int_range (random, 0, (int) matches->len));

  for (guint round = 0; round < REFITS; round++) {
    if (!fit (room, count, homography))
      return 0;
    count = select_inliers (matches, *homography, room);
    if (count <= MAX (SAMPLE, to_beat / 2))
      return 0;
  }
  return count;
}

gboolean
homography_find (GArray *matches, guint least, Mat3 *b_from_a)
{
  if (matches->len < least)
    return FALSE;

  g_autoptr (GRand) random = g_rand_new_with_seed (SEED);
  g_autofree Match *room = g_new (Match, matches->len);
  guint most = 0;
  double trials = MOST_TRIALS;

  for (guint trial = 0; trial < MOST_TRIALS && (trial < trials || trial < LEAST_TRIALS); trial++) {
    Mat3 homography;
    guint count = try_sample (matches, random, most, room, &homography);
    if (count > most) {
      most = count;
      *b_from_a = homography;
      trials = log (MISS_CHANCE) / log1p (-pow ((double) count / matches->len, SAMPLE));
    }
  }
  if (most < least)
    return FALSE;

  g_array_set_size (matches, select_inliers (matches, *b_from_a, (Match *) (gpointer) matches->data));
  return TRUE;
}

/* Copies the points that are off the line to @rest, which may be the points themselves, and counts them. */
static guint
select_off_line (const Vec2 *points, guint count, const Vec2 line[2], Vec2 *rest)
{
  Vec2 along = vec2_sub (line[1], line[0]);
  double limit = LINE_HALF_WIDTH * vec2_norm (along);
  guint left = 0;

  for (guint i = 0; i < count; i++)
    if (fabs (vec2_cross (along, vec2_sub (points[i], line[0]))) >= limit)
      rest[left++] = points[i];
  return left;
}

static guint
remove_fullest_line (Vec2 *points, guint count, GRand *random)
{
  if (count <= 2)
    return 0;

  g_autofree Vec2 *room = g_new (Vec2, count);
  Vec2 fullest[2] = { points[0], points[1] };
  guint fewest = count;

  for (guint trial = 0; trial < LINE_TRIALS; trial++) {
    Vec2 line[2];
    for (guint end = 0; end < 2; end++)
      line[end] = points[g_rand_int_range (random, 0, (int) count)];

    guint left = select_off_line (points, count, line, room);
    if (left < fewest) {
      fewest = left;
      fullest[0] = line[0];
      fullest[1] = line[1];
    }
  }
  return select_off_line (points, count, fullest, points);
}

guint
matches_count_off_lines (const GArray *matches)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (SEED);
  g_autofree Vec2 *points = g_new0 (Vec2, matches->len + 1);

  for (guint i = 0; i < matches->len; i++)
    points[i] = g_array_index (matches, Match, i).b;
  return remove_fullest_line (points, remove_fullest_line (points, matches->len, random), random);
}
