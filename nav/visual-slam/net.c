/* The echoes of a sliding window are put into one frame by the trail. A fish gives an echo in front of the net,
 * but nothing gives one behind it, so the plane that is sought is the full one with nothing behind. */
#include "net.h"

#include "plane-fit.h"
#include "scalar.h"
#include "timed.h"
#include "utc.h"

#define BEAMS 4
#define WINDOW (2 * SUBSEA_SECOND)      /* to each side: the ROV moves about as far as the beams lie apart */
#define WIDE_WINDOW (5 * SUBSEA_SECOND) /* where the DVL has a gap */
#define LEAST_ECHOES 12
#define LEAST_SPREAD 0.1 /* m rms; echoes along one line fix no plane */
#define BEND_BAND 0.15   /* m to each side of the plane: the curve of a small pen, or a billow */
#define NOISE_BAND 3     /* and sigmas of a range */
#define BEHIND_COST 3    /* echoes on the plane that one behind it cancels */
#define TRIALS 100
#define REFITS 2
#define FLAT_ROUGHNESS 0.06 /* m rms */
#define FLAT_SHARE 0.6      /* of the echoes that lie in the band; at a corner, one wall has about half */
#define MOST_JITTERS 100
#define QUARTILE_JITTER 0.78 /* sigmas: a quarter of the second differences of white noise are smaller */
#define MOST_NOISE 0.1       /* m; more than that is a school of fish */
#define SEED 1

typedef struct {
  gint64 time;
  Vec3 in_body;
  double jitter; /* the range's second difference from reading to reading, or NaN */
} Echo;

/* The echoes around one time. */
typedef struct {
  GArray *points; /* of Vec3 */
  Pose3 vehicle;
  double noise; /* of one range */
  double band;
  double staleness;
} Window;

struct _Net {
  const Trail *trail;
  const Vehicle *vehicle;
  GArray *echoes;
  double last_ranges[BEAMS][2]; /* the latest first */
  GHashTable *planes;           /* from each whole second that was asked about to its plane, or NULL */
};

Net *
net_new (const Trail *trail)
{
  Net *self = g_new (Net, 1);

  *self = (Net){ trail, &trail->vehicle, g_array_new (FALSE, FALSE, sizeof (Echo)) };
  self->planes = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, g_free);
  return self;
}

void
net_free (Net *net)
{
  g_array_unref (net->echoes);
  g_hash_table_unref (net->planes);
  g_free (net);
}

void
net_add (Net *net, const SubseaRecord *record)
{
  const Mount *mount = &net->vehicle->dvl.mount;
  double angle = net->vehicle->dvl.beam_angle;

  for (guint beam = 0; record->kind == SUBSEA_KIND_DVL && beam < BEAMS; beam++) {
    double range = ((const SubseaDvl *) record)->beam_range[beam], azimuth = net->vehicle->dvl.beam_azimuth[beam];
    Vec3 along = vec3 (sin (angle) * cos (azimuth), sin (angle) * sin (azimuth), cos (angle));
    Echo echo = { record->time,
                  pose3_apply ((Pose3){ mount->position, mount->body_from_sensor }, vec3_scale (along, range)) };
    double *last = net->last_ranges[beam];

    echo.jitter = last[0] > 0 && last[1] > 0 ? fabs (range - 2 * last[0] + last[1]) : NAN;
    last[1] = last[0];
    last[0] = range;
    if (range > 0 && vec3_is_finite (echo.in_body))
      g_array_append_val (net->echoes, echo);
  }
}

/* The noise is measured, since DVLs differ and a net is a poor target. Fish make large jitters, so it is taken
 * from the lower quartile. */
static Window
gather (const Net *self, gint64 time, gint64 reach)
{
  Window window = { g_array_new (FALSE, FALSE, sizeof (Vec3)), trail_plain_pose3 (self->trail, time),
                    .staleness = INFINITY };
  double jitters[MOST_JITTERS] = { 0 };
  guint count = 0;

  for (guint i = timed_count_before (self->echoes, time - reach); i < self->echoes->len; i++) {
    const Echo *echo = &g_array_index (self->echoes, Echo, i);
    if (echo->time > time + reach)
      break;
    if (!trail_covers_closely (self->trail, echo->time))
      continue;

    Vec3 point = pose3_apply (trail_plain_pose3 (self->trail, echo->time), echo->in_body);
    g_array_append_val (window.points, point);
    window.staleness = fmin (window.staleness, fabs (utc_to_seconds (echo->time - time)));
    if (isfinite (echo->jitter) && count < MOST_JITTERS)
      jitters[count++] = echo->jitter;
  }

  if (isfinite (median_of_few (jitters, count)))
    window.noise = fmin (jitters[count / 4] / QUARTILE_JITTER, MOST_NOISE);
  window.band = hypot (BEND_BAND, NOISE_BAND * window.noise);
  return window;
}

static NetPlane
plane_facing (Pose3 vehicle, Vec3 centre, Vec3 normal)
{
  NetPlane plane = { centre,
                     vec3_unit (vec3_scale (normal, vec3_dot (normal, vec3_sub (centre, vehicle.position)))) };
  Vec3 right = quat_rotate (vehicle.rotation, vec3 (0, 1, 0)),
       forward = quat_rotate (vehicle.rotation, vec3 (1, 0, 0));

  /* A DVL may also look to the side. */
  Vec3 level = fabs (vec3_dot (right, plane.normal)) < G_SQRT2 / 2 ? right : forward;
  plane.down = vec3_unit (vec3_cross (plane.normal, level));
  plane.across = vec3_cross (plane.down, plane.normal);
  return plane;
}

/* Across, down, and behind the plane. */
static Vec3
locate (const NetPlane *plane, const GArray *points, guint index)
{
  Vec3 offset = vec3_sub (g_array_index (points, Vec3, index), plane->centre);
  return vec3 (vec3_dot (offset, plane->across), vec3_dot (offset, plane->down), vec3_dot (offset, plane->normal));
}

static double
score (const NetPlane *plane, const Window *window)
{
  const GArray *points = window->points;
  double sum = 0;

  for (guint i = 0; i < points->len; i++) {
    double behind = locate (plane, points, i).z;
    sum += behind > window->band ? -BEHIND_COST : fmax (0, 1 - square (behind / window->band));
  }
  return sum;
}

static gboolean
search (const Window *window, NetPlane *best)
{
  const GArray *points = window->points;
  g_autoptr (GRand) random = g_rand_new_with_seed (SEED);
  double best_score = 0;

  for (guint trial = 0; trial < TRIALS; trial++) {
    Vec3 corners[3];
    for (guint i = 0; i < 3; i++)
      corners[i] = g_array_index (points, Vec3, g_rand_int_range (random, 0, (int) points->len));

    Vec3 normal = vec3_cross (vec3_sub (corners[1], corners[0]), vec3_sub (corners[2], corners[0]));
    if (vec3_norm (normal) < square (LEAST_SPREAD))
      continue;

    NetPlane plane = plane_facing (window->vehicle, corners[0], normal);
    double sum = score (&plane, window);
    if (sum > best_score) {
      best_score = sum;
      *best = plane;
    }
  }
  return best_score > 0;
}

/* Least squares over the echoes in the band. */
static gboolean
refit (const Window *window, NetPlane *plane)
{
  const GArray *points = window->points;
  PlaneSums sums = { 0 };

  for (guint i = 0; i < points->len; i++) {
    Vec3 at = locate (plane, points, i);
    if (fabs (at.z) < window->band)
      plane_sums_add_point (&sums, at, 1);
  }
  if (sums.weight < LEAST_ECHOES)
    return FALSE;

  PlaneFit fit = plane_fit_from_sums (&sums);
  double thinnest = (fit.spread.xx * fit.spread.yy - square (fit.spread.xy)) / (fit.spread.xx + fit.spread.yy);
  if (!(thinnest > square (LEAST_SPREAD)))
    return FALSE;

  Vec2 slope = plane_fit_slope (&fit, 0);
  Mat3 axes = mat3_from_columns (plane->across, plane->down, plane->normal);
  *plane = plane_facing (window->vehicle, vec3_add (plane->centre, mat3_apply (axes, fit.mean)),
                         mat3_apply (axes, vec3 (-slope.x, -slope.y, 1)));
  plane->spread = vec2 (fit.spread.xx, fit.spread.yy);
  plane->roughness = sqrt (fmax (0, plane_fit_misfit (&fit, slope) - square (window->noise)));
  plane->is_flat = plane->roughness < FLAT_ROUGHNESS && sums.weight >= FLAT_SHARE * points->len;
  return TRUE;
}

static NetPlane *
fit (const Net *self, gint64 time, gint64 reach)
{
  Window window = gather (self, time, reach);
  g_autoptr (GArray) points = window.points;
  NetPlane plane;

  if (points->len < LEAST_ECHOES || !search (&window, &plane))
    return NULL;
  for (guint round = 0; round < REFITS; round++)
    if (!refit (&window, &plane))
      return NULL;

  plane.staleness = window.staleness;
  return g_memdup2 (&plane, sizeof plane);
}

const NetPlane *
net_plane_at (Net *net, gint64 time)
{
  gint64 second = (time + SUBSEA_SECOND / 2) / SUBSEA_SECOND * SUBSEA_SECOND;
  gpointer plane;

  if (!trail_covers_closely (net->trail, time))
    return NULL;
  if (g_hash_table_lookup_extended (net->planes, &second, NULL, &plane))
    return plane;

  plane = fit (net, second, WINDOW);
  if (!plane)
    plane = fit (net, second, WIDE_WINDOW);
  g_hash_table_insert (net->planes, g_memdup2 (&second, sizeof second), plane);
  return plane;
}

NetPlane
net_plane_seen_from (const NetPlane *plane, Pose3 pose)
{
  NetPlane seen = *plane;

  seen.centre = pose3_apply (pose3_inverse (pose), plane->centre);
  seen.normal = quat_unrotate (pose.rotation, plane->normal);
  seen.across = quat_unrotate (pose.rotation, plane->across);
  seen.down = quat_unrotate (pose.rotation, plane->down);
  return seen;
}
