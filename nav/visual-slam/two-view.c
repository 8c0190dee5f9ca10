/* With the plane known, a homography has one decomposition, and it is in metres. That starts a least-squares fit of
 * the motion and of the net's shape together.
 *
 * The shape matters. A camera that follows a round pen sees nearly what it would see if it slid along a flat wall,
 * so a plane alone would hide the turn, and be sure of it. The fit's covariance allows for that, for the DVL's
 * error, and for where in the picture the matches lie.
 */
#include "two-view.h"

#include "cholesky.h"
#include "homography.h"
#include "scalar.h"

#include <string.h>

/* The unknowns. The last six give the net's distance behind the plane, as a quadratic. */
enum {
  SHIFT = 0,
  TURN = 3,
  SHAPE = 6,
  UNKNOWNS = 12,
  MOTION_SIZE = SHAPE,
  SHAPE_SIZE = UNKNOWNS - SHAPE,
};

#define LEAST_INLIER_SHARE 0.6 /* of clear matches; with fewer, the rest are on another wall */
#define LEAST_OFF_LINES 5
#define MOST_STRETCH 1.25     /* of the net's two directions against each other, in the homography */
#define LEAST_DETERMINANT 0.5 /* which is the ratio of the two distances to the net */
#define LEAST_FACING 0.2      /* the cosine between a ray and the normal */

#define ITERATIONS 8
#define LEAST_NOISE 0.0008 /* slopes: a third of a pixel in 640 */
#define MOST_NOISE 0.003   /* beyond which the net is no quadratic */
#define KERNEL_WIDTH 3     /* sigmas */

/* The plane's errors: at best, and for each second that the DVL has been out. */
#define DISTANCE_SIGMA 0.02
#define DISTANCE_DRIFT 0.03
#define TILT_SIGMA (1.5 * DEGREE)
#define TILT_DRIFT (1.5 * DEGREE)
#define CURVATURE_SIGMA 0.1 /* 1/m: a pen of 10 m radius, or a billow */
#define MOST_SHAPE_CHI2 16
#define PLANE_GATE 4 /* sigmas by which the second plane may differ from the first */

typedef struct {
  const GArray *matches;
  const NetPlane *plane;
  double shape_sigmas[SHAPE_SIZE];

  Pose3 motion;
  double shape[SHAPE_SIZE];
  double noise;
  double matrix[UNKNOWNS * UNKNOWNS], vector[UNKNOWNS]; /* the normal equations */
} Fit;

static double
distance_sigma (const NetPlane *plane)
{
  return hypot (DISTANCE_SIGMA, plane->roughness) + DISTANCE_DRIFT * plane->staleness;
}

static double
tilt_sigma (const NetPlane *plane)
{
  return TILT_SIGMA + TILT_DRIFT * plane->staleness;
}

/* H = R + t nᵀ / d takes points of the plane from a's frame to b's. So on directions in the plane it is R. */
static gboolean
decompose (Mat3 homography, const NetPlane *plane, Pose3 *motion)
{
  Vec3 across = mat3_apply (homography, plane->across), down = mat3_apply (homography, plane->down);
  double stretch = vec3_norm (across) / vec3_norm (down), scale = sqrt (vec3_norm (across) * vec3_norm (down));
  across = vec3_unit (across);
  down = vec3_unit (down);

  Vec3 normal = vec3_cross (across, down);
  Vec3 centre = vec3_scale (mat3_apply (homography, plane->centre), 1 / scale);
  double determinant = vec3_dot (normal, centre) / net_plane_distance (plane);
  Mat3 r = mat3_multiply (mat3_from_columns (across, down, normal),
                          mat3_transpose (mat3_from_columns (plane->across, plane->down, plane->normal)));
  double trace = r.at[0][0] + r.at[1][1] + r.at[2][2];
  if (!(fmax (stretch, 1 / stretch) < MOST_STRETCH && determinant > LEAST_DETERMINANT &&
        determinant < 1 / LEAST_DETERMINANT && trace > 1))
    return FALSE;

  Quat b_from_a = quat_normalize (
      (Quat){ 1 + trace, r.at[2][1] - r.at[1][2], r.at[0][2] - r.at[2][0], r.at[1][0] - r.at[0][1] });
  *motion = pose3_inverse ((Pose3){ vec3_sub (centre, quat_rotate (b_from_a, plane->centre)), b_from_a });
  return TRUE;
}

/* The curvatures are about the echoes' mean, since the plane goes through that and not through the net. */
static void
shape_terms (const NetPlane *plane, Vec3 point, double terms[SHAPE_SIZE])
{
  Vec3 offset = vec3_sub (point, plane->centre);
  double u = vec3_dot (offset, plane->across), v = vec3_dot (offset, plane->down);

  memcpy (terms, (double[]){ 1, u, v, (u * u - plane->spread.x) / 2, (v * v - plane->spread.y) / 2, u * v },
          SHAPE_SIZE * sizeof (double));
}

/* Where b should see the match, less where it does, and the two rows of that's Jacobian. */
static Vec2
predict (const Fit *fit, const Match *match, double rows[2][UNKNOWNS])
{
  Vec3 on_plane = net_plane_meet (fit->plane, ray_from_slopes (match->a));
  Vec3 per_metre_behind = vec3_scale (on_plane, 1 / net_plane_distance (fit->plane));
  double terms[SHAPE_SIZE], behind = 0;

  shape_terms (fit->plane, on_plane, terms);
  for (guint i = 0; i < SHAPE_SIZE; i++)
    behind += fit->shape[i] * terms[i];

  Vec3 point =
      pose3_apply (pose3_inverse (fit->motion), vec3_add (on_plane, vec3_scale (per_metre_behind, behind)));
  Vec3 by_behind = quat_unrotate (fit->motion.rotation, per_metre_behind);
  Vec2 slopes = slopes_from_ray (point);
  Vec3 by_point[] = { vec3 (-slopes.x, 1, 0), vec3 (-slopes.y, 0, 1) };

  for (guint axis = 0; axis < 2; axis++) {
    Vec3 gradient = vec3_scale (by_point[axis], 1 / point.x);
    vec3_store (vec3_scale (gradient, -1), rows[axis] + SHIFT);
    vec3_store (vec3_cross (gradient, point), rows[axis] + TURN);
    for (guint i = 0; i < SHAPE_SIZE; i++)
      rows[axis][SHAPE + i] = vec3_dot (gradient, by_behind) * terms[i];
  }
  return vec2_sub (slopes, match->b);
}

/* Makes the normal equations, and returns the noise that the residuals show. */
static double
linearize (Fit *fit)
{
  double squares = 0, weights = 0;

  memset (fit->matrix, 0, sizeof fit->matrix);
  memset (fit->vector, 0, sizeof fit->vector);
  for (guint m = 0; m < fit->matches->len; m++) {
    double rows[2][UNKNOWNS];
    Vec2 miss = predict (fit, &g_array_index (fit->matches, Match, m), rows);
    double weight = 1 / (1 + vec2_dot (miss, miss) / square (KERNEL_WIDTH * fit->noise));
    double information = weight / square (fit->noise);

    squares += weight * vec2_dot (miss, miss);
    weights += weight;
    for (guint i = 0; i < UNKNOWNS; i++) {
      fit->vector[i] -= information * (rows[0][i] * miss.x + rows[1][i] * miss.y);
      for (guint k = 0; k <= i; k++)
        fit->matrix[i * UNKNOWNS + k] += information * (rows[0][i] * rows[0][k] + rows[1][i] * rows[1][k]);
    }
  }

  for (guint i = 0; i < SHAPE_SIZE; i++) {
    fit->matrix[(gsize) (SHAPE + i) * (UNKNOWNS + 1)] += 1 / square (fit->shape_sigmas[i]);
    fit->vector[SHAPE + i] -= fit->shape[i] / square (fit->shape_sigmas[i]);
  }
  return sqrt (squares / fmax (2 * weights - MOTION_SIZE, 1));
}

static gboolean
solve (const Fit *fit, double vector[UNKNOWNS])
{
  double matrix[UNKNOWNS * UNKNOWNS];

  memcpy (matrix, fit->matrix, sizeof matrix);
  return cholesky_solve (matrix, vector, UNKNOWNS);
}

static gboolean
refine (Fit *fit)
{
  for (guint iteration = 0; iteration < ITERATIONS; iteration++) {
    double noise = linearize (fit), *step = fit->vector;
    if (!solve (fit, step))
      return FALSE;

    fit->motion =
        pose3_compose (fit->motion, (Pose3){ vec3_load (step + SHIFT), quat_exp (vec3_load (step + TURN)) });
    for (guint i = 0; i < SHAPE_SIZE; i++)
      fit->shape[i] += step[SHAPE + i];
    fit->noise = fmax (noise, LEAST_NOISE);
  }
  return linearize (fit) < MOST_NOISE;
}

static gboolean
find_covariance (const Fit *fit, double *covariance)
{
  for (gsize i = 0; i < MOTION_SIZE; i++) {
    double column[UNKNOWNS] = { 0 };
    column[i] = 1;
    if (!solve (fit, column))
      return FALSE;
    memcpy (covariance + i * MOTION_SIZE, column, MOTION_SIZE * sizeof (double));
  }
  return TRUE;
}

static gboolean
is_shape_likely (const Fit *fit)
{
  double chi2 = 0;

  for (guint i = 0; i < SHAPE_SIZE; i++)
    chi2 += square (fit->shape[i] / fit->shape_sigmas[i]);
  return chi2 < MOST_SHAPE_CHI2;
}

/* The DVL's plane at b has had no say, so it is a check. Between the two, the net may curve. */
static gboolean
planes_agree (const NetPlane planes[2], Pose3 motion)
{
  NetPlane first = net_plane_seen_from (&planes[0], motion);
  Vec3 apart = vec3_sub (planes[1].centre, first.centre);
  double bend = CURVATURE_SIGMA * vec3_norm (apart);
  double step = fabs (vec3_dot (apart, vec3_lerp (first.normal, planes[1].normal, 0.5)));
  double angle = vec3_norm (vec3_sub (first.normal, planes[1].normal));

  return step < PLANE_GATE * hypot (distance_sigma (&planes[0]), distance_sigma (&planes[1])) &&
         angle < bend + PLANE_GATE * hypot (tilt_sigma (&planes[0]), tilt_sigma (&planes[1]));
}

static gboolean
faces_all (const NetPlane *plane, const GArray *matches)
{
  for (guint i = 0; i < matches->len; i++)
    if (vec3_dot (plane->normal, ray_from_slopes (g_array_index (matches, Match, i).a)) < LEAST_FACING)
      return FALSE;
  return net_plane_distance (plane) > 0;
}

TwoViewVerdict
two_view_measure (GArray *matches, const NetPlane planes[2], TwoView *view)
{
  guint offered = matches->len;
  Mat3 homography;

  if (!homography_find (matches, TWO_VIEW_LEAST_INLIERS, &homography))
    return TWO_VIEW_UNLIKE;
  if (matches_count_off_lines (matches) < LEAST_OFF_LINES)
    return TWO_VIEW_IN_LINE;
  if (!planes[0].is_flat || !planes[1].is_flat || matches->len < LEAST_INLIER_SHARE * offered ||
      !faces_all (&planes[0], matches))
    return TWO_VIEW_NOT_FLAT;

  double tilt = tilt_sigma (planes), curvature = CURVATURE_SIGMA;
  Fit fit = { matches,
              planes,
              { distance_sigma (planes), tilt, tilt, curvature, curvature, curvature },
              .noise = HOMOGRAPHY_TOLERANCE };
  if (!decompose (homography, planes, &fit.motion) || !refine (&fit) || !is_shape_likely (&fit) ||
      !planes_agree (planes, fit.motion) || !find_covariance (&fit, view->covariance))
    return TWO_VIEW_NOT_FLAT;

  view->motion = fit.motion;
  view->inliers = matches->len;
  return TWO_VIEW_MEASURED;
}

void
two_view_doubt (TwoView *view, double shift, double turn)
{
  for (gsize i = 0; i < MOTION_SIZE; i++)
    view->covariance[i * (MOTION_SIZE + 1)] += square (i < TURN ? shift : turn);
}
