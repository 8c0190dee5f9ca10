/* Compares sightings by their looks, and notices regular patterns among them. */
#include "sighting.h"

#include "scalar.h"

/* In metres beyond the detector's figure: an object's middle differs with the side it is seen from. */
#define PLACE_SIGMA 0.1

#define UNSTATED_SIGMA 1.0 /* m */
#define SAME_PASS (3 * SUBSEA_SECOND)

#define CLASS_AGREEMENT 0.95  /* of two views of one object */
#define CHANCE_AGREEMENT 0.65 /* of two objects, most of which are raised */
#define ODD_VIEWS 0.15        /* the share of views whose measures are far out */

/* Standard deviations of the logarithm of the ratio of two measures. */
#define HEIGHT_SPREAD 0.15 /* between views, beyond the detector's figure */
#define SIZE_SPREAD 0.25
#define OBJECT_SPREAD 0.55 /* between objects */

#define PATTERN_MEMORY 16          /* sightings */
#define PATTERN_LIKENESS 0.7       /* log-odds */
#define PATTERN_TOLERANCE 1.0      /* m */
#define PATTERN_BEND (30 * DEGREE) /* a pattern is sought in one pass, since a second pass repeats everything */

/* The ratio of the likelihoods of two measures: for one object, to that for two. */
static double
measure_odds (double a, double b, double spread)
{
  double difference = log (a / b);
  if (!isfinite (difference) || !(spread < OBJECT_SPREAD))
    return 1;

  double odds =
      OBJECT_SPREAD / spread * exp ((square (difference / OBJECT_SPREAD) - square (difference / spread)) / 2);
  return lerp (odds, 1, ODD_VIEWS);
}

double
sighting_likeness (const Sighting *a, const Sighting *b)
{
  const SubseaLandmark *one = a->record, *other = b->record;
  if (one->classification != other->classification)
    return log ((1 - CLASS_AGREEMENT) / (1 - CHANCE_AGREEMENT));

  double height_spread = sqrt (square (HEIGHT_SPREAD) + square (one->height_sigma / one->height) +
                               square (other->height_sigma / other->height));
  return log (CLASS_AGREEMENT / CHANCE_AGREEMENT * measure_odds (one->height, other->height, height_spread) *
              measure_odds (one->length, other->length, SIZE_SPREAD));
}

gboolean
sightings_are_simultaneous (const Sighting *a, const Sighting *b)
{
  return ABS (a->view.time - b->view.time) < SAME_PASS;
}

Covariance2
sighting_covariance (const Sighting *sighting, double heading)
{
  Covariance2 stated = covariance2_rotate (covariance2_load (sighting->record->offset_covariance), heading);
  if (!(stated.xx >= 0 && stated.xx * stated.yy >= square (stated.xy) && isfinite (stated.xx + stated.yy)))
    stated = covariance2_round (square (UNSTATED_SIGMA));
  return covariance2_add (stated, covariance2_round (square (PLACE_SIGMA)));
}

static gboolean
is_twin (const Sighting *a, const Sighting *b)
{
  return b->steers && fabs (angle_wrap (a->original.angle - b->original.angle)) < PATTERN_BEND &&
         sighting_likeness (a, b) > PATTERN_LIKENESS &&
         vec2_distance (a->original.position, b->original.position) > 2 * PATTERN_TOLERANCE;
}

/* A pattern shows as one step that occurs twice: from a to b, and from c, which may be b, to the newest. */
static void
mark_pattern (GPtrArray *sightings, Sighting *newest)
{
  Sighting *twins[PATTERN_MEMORY];
  guint count = 0;

  for (guint i = sightings->len - MIN (sightings->len, PATTERN_MEMORY); i < sightings->len; i++)
    if (is_twin (newest, sightings->pdata[i]))
      twins[count++] = sightings->pdata[i];

  for (guint a = 0; a < count; a++)
    for (guint b = 0; b < count; b++)
      for (guint c = b; c < count; c++) {
        Vec2 step = vec2_sub (twins[b]->original.position, twins[a]->original.position);
        Vec2 expected = vec2_add (twins[c]->original.position, step);
        if (vec2_distance (expected, newest->original.position) < PATTERN_TOLERANCE)
          twins[a]->repeats = twins[b]->repeats = twins[c]->repeats = newest->repeats = TRUE;
      }
}

static gboolean
is_point (const SubseaLandmark *record)
{
  return !(record->flags & (SUBSEA_LANDMARK_EXTENDED | SUBSEA_LANDMARK_CUT)) &&
         record->classification != SUBSEA_CLASS_UNKNOWN;
}

Sighting *
sightings_add (GPtrArray *sightings, const SubseaLandmark *record, const Trail *trail)
{
  /* A ping's own heading is finer than the trail's. */
  Pose2 vehicle = trail_original_pose (trail, record->time);
  double north = local_plane_north_at (&trail->plane, (GeoPoint){ record->latitude, record->longitude });
  double finer = known_or (angle_wrap (record->heading + north - vehicle.angle), 0);
  Vec2 offset = vec2_rotate (vec2 (record->offset[0], record->offset[1]), finer);

  Sighting *sighting = g_new (Sighting, 1);
  *sighting = (Sighting){
    .number = sightings->len + 1,
    .record = g_memdup2 (record, record->header.size),
    .view = { record->time, offset, record->side == SUBSEA_PORT ? -1 : 1 },
    .original = pose2_compose (vehicle, (Pose2){ offset }),
    .steers = is_point (record),
  };
  if (sighting->steers)
    mark_pattern (sightings, sighting);
  g_ptr_array_add (sightings, sighting);
  return sighting;
}

void
sighting_free (gpointer sighting)
{
  g_free (((Sighting *) sighting)->record);
  g_free (sighting);
}
