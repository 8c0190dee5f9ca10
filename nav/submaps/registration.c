/* Point-to-plane ICP between height fields (Roman, 4.3.2). The plane under a point is found by its place in the
 * grid, so there is no search for neighbours. */
#include "registration.h"

#include "moments.h"
#include "scalar.h"
#include "shift-search.h"

#define LEAST_PAIRS 120
#define MOST_ITERATIONS 15
#define SETTLED 0.01          /* of the misfit's square: a step that saves less ends the iteration */
#define ROBUST_WIDTH 2.5      /* sigmas, of the Cauchy weights */
#define DEPTH_FLOOR 0.015     /* cells: the error of a node that its own soundings do not show */
#define DAMPING_SLOPE 0.004   /* keeps a step small where the ground is flatter than this */
#define HOLDING_SLOPE 1e3     /* as a damping, it leaves only the lift and the tilt free */
#define PAIRS_PER_SAMPLE 10.0 /* neighbouring nodes share soundings, and whole pings share errors */

#define LEAST_SLOPE 0.01 /* that both surfaces must show; errors of depth and roll make waves of half as much */
#define CAPTURE 0.4      /* cells of doubt, as a sigma, that ICP crosses without a search */
#define SAME_SHIFT 1.5   /* cells */
#define MOST_RIVALS 3
#define RIVAL_MISFIT 1.5 /* times the best, for a rival to count */

/* A true match leaves the noise of the soundings, the wobble of the vehicle, and a little of the relief. */
#define MISFIT_BY_SCATTER 1.0
#define MISFIT_BY_CELL 0.06
#define MISFIT_BY_RELIEF 0.25

enum {
  RESIDUAL,
  SHIFT_X,
  SHIFT_Y,
  TURN,
  TILT_X,
  TILT_Y,
  LIFT,
  STEP_SIZE
};

double
surfaces_overlap (const Surface *earlier, const Surface *later, Pose2 pose, Vec2 *centre)
{
  enum {
    STRIDE = 3
  };
  Vec2 turn = vec2_from_angle (pose.angle), sum = { 0 };
  guint count = 0;

  for (int row = 1; row < later->rows; row += STRIDE)
    for (int column = 1; column < later->columns; column += STRIDE) {
      Vec2 place = vec2_add (pose.position, vec2_turn (surface_place (later, row, column), turn));
      if (!isnan (surface_node (later, row, column)->depth) && surface_sample (earlier, place, &(Node){ 0 })) {
        sum = vec2_add (sum, place);
        count++;
      }
    }
  *centre = vec2_scale (sum, 1.0 / MAX (count, 1));
  return count * STRIDE * STRIDE < LEAST_PAIRS ? 0 : count * square (STRIDE * later->cell);
}

/* Whether two normals lie within 45 degrees of each other. */
static gboolean
slopes_agree (Vec2 a, Vec2 b)
{
  double dot = 1 + vec2_dot (a, b);
  return dot > 0 && 2 * square (dot) > (1 + vec2_dot (a, a)) * (1 + vec2_dot (b, b));
}

static void
find_pairs (Registration *self, const Surface *earlier, const Surface *later)
{
  Vec2 turn = vec2_from_angle (self->pose.angle);
  double least_variance = square (DEPTH_FLOOR * earlier->cell) + square (DEPTH_FLOOR * later->cell);
  Pair *first = (Pair *) (gpointer) g_array_set_size (self->pairs, later->known)->data, *pair = first;

  for (int row = 0; row < later->rows; row++)
    for (int column = 0; column < later->columns; column++) {
      const Node *node = surface_node (later, row, column);
      Vec2 place = vec2_add (self->pose.position, vec2_turn (surface_place (later, row, column), turn));
      Node under;
      if (isnan (node->depth) || !surface_sample (earlier, place, &under))
        continue;

      /* The secant turns a difference of depth into a distance from the plane. */
      Vec2 slope = node_slope (&under);
      *pair = (Pair){ place,
                      under.depth,
                      node->depth - under.depth,
                      { slope, vec2_turn (node_slope (node), turn) },
                      1 / ((node->variance + under.variance + least_variance) * (1 + vec2_dot (slope, slope))),
                      { under.ping, node->ping } };
      pair += slopes_agree (pair->slopes[0], pair->slopes[1]);
    }
  g_array_set_size (self->pairs, pair - first);
}

/* Takes one step, with outliers judged against a weighted square of *@scale, which it renews. Returns FALSE, and
 * stays where the pairs were found, if the step saves too little. The mean of the two slopes makes it converge as a
 * second-order method does. */
static gboolean
take_step (Registration *self, double damping, double *scale, gboolean is_last)
{
  Moments moments = { 0 };

  for (guint i = 0; i < self->pairs->len; i++) {
    Pair *pair = &g_array_index (self->pairs, Pair, i);
    Vec2 arm = vec2_sub (pair->place, self->centre), slope = vec2_lerp (pair->slopes[0], pair->slopes[1], 0.5);
    double residual = pair->difference + self->lift + vec2_dot (self->tilt, arm);

    pair->weight /= 1 + pair->weight * square (residual) / (square (ROBUST_WIDTH) * *scale);
    moments_add (&moments, (double[]){ residual, -slope.x, -slope.y, vec2_cross (slope, arm), arm.x, arm.y, 1 },
                 STEP_SIZE, pair->weight);
  }

  double before = moments.at[RESIDUAL][RESIDUAL], weight = moments.at[LIFT][LIFT], step[STEP_SIZE];
  moments.at[SHIFT_X][SHIFT_X] += square (damping) * weight;
  moments.at[SHIFT_Y][SHIFT_Y] += square (damping) * weight;
  moments.at[TURN][TURN] += square (damping) * (moments.at[TILT_X][TILT_X] + moments.at[TILT_Y][TILT_Y]);
  moments_solve (&moments, STEP_SIZE, step);
  double after = fmax (moments.at[RESIDUAL][RESIDUAL], 1e-9);

  *scale = after / self->pairs->len;
  self->misfit = sqrt (after / weight);
  if (is_last || before - after < SETTLED * after)
    return FALSE;

  Vec2 arm = vec2_rotate (vec2_sub (self->pose.position, self->centre), step[TURN]);
  self->pose =
      (Pose2){ vec2_add (vec2_add (self->centre, arm), vec2_load (&step[SHIFT_X])), self->pose.angle + step[TURN] };
  self->tilt = vec2_add (self->tilt, vec2_load (&step[TILT_X]));
  self->lift += step[LIFT];
  return TRUE;
}

/* Noise makes slopes too, and ICP's usual covariance takes them for ground. But the two surfaces have different
 * noise, so only the slopes that they share are real. Their even trend is left out: it is the same at any shift,
 * and a wrong sound speed bends a flat seabed so. Returns the relief about a plane. */
static double
find_directions (Registration *self)
{
  enum {
    EARLIER_X,
    EARLIER_Y,
    LATER_X,
    LATER_Y,
    DEPTH,
    ARM_X,
    ARM_Y,
    ONE,
    SIZE
  };
  Moments moments = { 0 };

  for (guint i = 0; i < self->pairs->len; i++) {
    const Pair *pair = &g_array_index (self->pairs, Pair, i);
    Vec2 arm = vec2_sub (pair->place, self->centre), a = pair->slopes[0], b = pair->slopes[1];
    moments_add (&moments, (double[]){ a.x, a.y, b.x, b.y, pair->depth, arm.x, arm.y, 1 }, SIZE, pair->weight);
  }

  double (*sum)[MOMENTS_MOST] = moments.at, share = 1 / sum[ONE][ONE];
  self->mean_slope =
      vec2_scale (vec2_add (vec2_load (&sum[ONE][EARLIER_X]), vec2_load (&sum[ONE][LATER_X])), share / 2);
  self->depth = sum[ONE][DEPTH] * share;
  moments_eliminate (&moments, ARM_X, SIZE);

  Covariance2 shared = { sum[LATER_X][EARLIER_X], (sum[LATER_X][EARLIER_Y] + sum[LATER_Y][EARLIER_X]) / 2,
                         sum[LATER_Y][EARLIER_Y] };
  Covariance2 both = { sum[EARLIER_X][EARLIER_X] + sum[LATER_X][LATER_X],
                       sum[EARLIER_Y][EARLIER_X] + sum[LATER_Y][LATER_X],
                       sum[EARLIER_Y][EARLIER_Y] + sum[LATER_Y][LATER_Y] };
  Vec2 axis = vec2_from_angle (covariance2_ellipse (shared).orientation);

  for (; self->directions < 2; self->directions++, axis = vec2_swing (axis)) {
    double ground = covariance2_along (shared, axis), noise = covariance2_along (both, axis) / 2 - ground;
    if (ground < noise || ground * share < square (LEAST_SLOPE))
      break;
    self->seen = covariance2_add (self->seen, covariance2_outer (axis));
  }
  return sqrt (fmax (sum[DEPTH][DEPTH] * share, 0));
}

static Registration *
refine (const Surface *earlier, const Surface *later, Pose2 start, double damping)
{
  Registration *self = g_new (Registration, 1);
  *self = (Registration){ SUBSEA_LINK_LITTLE_OVERLAP, start, .pairs = g_array_new (FALSE, FALSE, sizeof (Pair)),
                          .misfit = NAN };
  if (surfaces_overlap (earlier, later, start, &self->centre) == 0)
    return self;

  double scale = INFINITY;
  gboolean moved = TRUE;
  for (guint iteration = 1; moved || iteration <= 2; iteration++) {
    find_pairs (self, earlier, later);
    if (self->pairs->len < LEAST_PAIRS)
      return self;
    moved = take_step (self, damping, &scale, iteration == MOST_ITERATIONS);
  }

  double relief = find_directions (self);
  double allowed = MISFIT_BY_SCATTER * fmax (earlier->scatter, later->scatter) + MISFIT_BY_CELL * later->cell;
  gboolean fits = self->misfit < fmax (allowed, MISFIT_BY_RELIEF * relief);

  self->verdict = fits ? SUBSEA_LINK_ACCEPTED : SUBSEA_LINK_POOR_FIT;
  self->area = self->pairs->len * square (later->cell);
  self->variance = scale * PAIRS_PER_SAMPLE;
  return self;
}

static Pose2
shifted (Pose2 pose, Vec2 shift)
{
  return (Pose2){ vec2_add (pose.position, shift), pose.angle };
}

/* Along a ridge all shifts are the same, so only those in the directions that the ground fixes count. */
static gboolean
is_elsewhere (const Registration *self, Pose2 other, double cell)
{
  Vec2 centre = pose2_apply (other, pose2_unapply (self->pose, self->centre));
  return vec2_norm (covariance2_apply (self->seen, vec2_sub (centre, self->centre))) > SAME_SHIFT * cell;
}

static gboolean
has_rival (const Registration *self, const Surface *earlier, const Surface *later, Pose2 guess,
           const GArray *shifts)
{
  for (guint i = 1, tried = 0; i < shifts->len && tried < MOST_RIVALS; i++) {
    Pose2 start = shifted (guess, g_array_index (shifts, Shift, i).shift);
    if (!is_elsewhere (self, start, later->cell))
      continue;

    g_autoptr (Registration) rival = refine (earlier, later, start, DAMPING_SLOPE);
    if (rival->verdict == SUBSEA_LINK_ACCEPTED && rival->misfit < RIVAL_MISFIT * self->misfit &&
        is_elsewhere (self, rival->pose, later->cell))
      return TRUE;
    tried++;
  }
  return FALSE;
}

Registration *
registration_new (const Surface *earlier, const Surface *later, Pose2 guess, Covariance2 doubt)
{
  gboolean is_far = covariance2_ellipse (doubt).major > CAPTURE * later->cell;
  g_autoptr (GArray) shifts = is_far ? shift_search (earlier, later, guess, doubt) : NULL;
  Pose2 start = shifts && shifts->len > 0 ? shifted (guess, g_array_index (shifts, Shift, 0).shift) : guess;
  Registration *self = refine (earlier, later, start, DAMPING_SLOPE);

  /* On a plane, ICP has only followed the noise. */
  if (self->directions == 0) {
    registration_free (self);
    self = refine (earlier, later, guess, HOLDING_SLOPE);
    self->directions = 0;
    self->seen = (Covariance2){ 0 };
  }

  if (shifts && self->verdict == SUBSEA_LINK_ACCEPTED && has_rival (self, earlier, later, guess, shifts))
    self->verdict = SUBSEA_LINK_AMBIGUOUS;
  return self;
}

void
registration_free (Registration *registration)
{
  g_array_unref (registration->pairs);
  g_free (registration);
}
