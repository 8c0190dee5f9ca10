/* Finds where the vehicle started, and which way it faced, from evidence that comes later. */
#include "scout.h"

#include "angle.h"
#include "first-readings.h"
#include "navigator.h"
#include "pose.h"
#include "readings.h"
#include "scalar.h"
#include "utc.h"

#define FIRST_FIXES 5                 /* whose median outvotes two outliers */
#define FIX_WAIT (10 * SUBSEA_SECOND) /* after the first, for the others */
#define FITTED_HEADING (5 * DEGREE)   /* the sigma at which a heading from fixes is good enough to start with */
#define LOOSE_HEADING (30 * DEGREE)   /* the most that the filter can start with and stay linear */
#define DRIFT_SPEED 1.5               /* m/s, between a fix before the start and the start */
#define WIDENING 4                    /* of a fix's sigma, since the filter will use that fix again */

/* One instant, as the scout reckoned it and as it really was. */
typedef struct {
  gint64 time;
  Vec2 reckoned; /* from the scout's start */
  GeoPoint place;
  double sigma;
} Sighting;

/* The sums that give the rotation which best lays the reckoned places on the real ones. */
typedef struct {
  GeoPoint origin;
  double weight, dot, cross, square;
  Vec2 reckoned, real;
} TurnFit;

struct _Scout {
  Vehicle vehicle;
  Start guess;
  Notes *notes; /* unheard, since the real run will say the same */
  Stage *navigator;

  GeoPoint origin;
  SubseaTrackPoint point; /* the latest */
  gint64 time;

  double turn, turn_sigma; /* from the scout's north to true north, once that is known */
  TurnFit fit;
  Sighting fixes[FIRST_FIXES], ping;
  guint fix_count;
};

static void
keep_point (SubseaRecord *record, gpointer data)
{
  if (record->kind == SUBSEA_KIND_POSE)
    ((Scout *) data)->point = *(const SubseaTrackPoint *) record;
}

static gboolean
is_placed (GeoPoint place)
{
  return isfinite (place.latitude + place.longitude);
}

static void
fit_add (TurnFit *fit, const Sighting *sighting, double sigma)
{
  if (fit->weight == 0)
    fit->origin = sighting->place;

  double weight = 1 / square (sigma);
  Vec2 real = geo_offset (fit->origin, sighting->place);

  fit->weight += weight;
  fit->dot += weight * vec2_dot (sighting->reckoned, real);
  fit->cross += weight * vec2_cross (sighting->reckoned, real);
  fit->square += weight * vec2_dot (sighting->reckoned, sighting->reckoned);
  fit->reckoned = vec2_add (fit->reckoned, vec2_scale (sighting->reckoned, weight));
  fit->real = vec2_add (fit->real, vec2_scale (real, weight));
}

/* Infinite or NaN until the vehicle has moved between fixes. */
static double
fit_sigma (const TurnFit *fit)
{
  return 1 / sqrt (fit->square - vec2_dot (fit->reckoned, fit->reckoned) / fit->weight);
}

static double
fit_turn (const TurnFit *fit)
{
  return atan2 (fit->cross - vec2_cross (fit->reckoned, fit->real) / fit->weight,
                fit->dot - vec2_dot (fit->reckoned, fit->real) / fit->weight);
}

Scout *
scout_new (const Start *guess, const Vehicle *vehicle, const NavigationOptions *options)
{
  Scout *scout = g_new0 (Scout, 1);
  Start start = *guess;

  scout->vehicle = *vehicle;
  scout->guess = *guess;
  scout->ping.place = (GeoPoint){ NAN, NAN };
  scout->turn = isfinite (guess->angles.yaw) ? 0 : NAN;
  scout->turn_sigma = guess->heading_sigma;

  /* Halfway to the pole, gravity is not far off for anywhere. */
  scout->origin = start.place = is_placed (guess->place) ? guess->place : (GeoPoint){ G_PI_4, 0 };
  start.place_sigma = 0;
  if (isnan (guess->angles.yaw))
    start.angles.yaw = start.heading_sigma = 0;

  scout->point.time = start.time;
  scout->point.pose = (SubseaPose){ start.place.latitude, start.place.longitude, .heading = start.angles.yaw };

  NavigationOptions own_options = *options;
  own_options.track_rate = NAVIGATION_DEFAULTS.track_rate;
  scout->notes = notes_new (NULL, NULL);
  scout->navigator = stage_chain (navigator_new (vehicle, &own_options, NULL, scout->notes),
                                  stage_new_callback (keep_point, scout, scout->notes), NULL);
  navigator_begin (scout->navigator, &start);
  return scout;
}

void
scout_free (Scout *scout)
{
  stage_free (scout->navigator);
  notes_free (scout->notes);
  g_free (scout);
}

/* Of the point @arm from the reference point, which was really at @place. */
static Sighting
sight (const Scout *scout, gint64 time, GeoPoint place, Vec3 arm)
{
  const SubseaPose *pose = &scout->point.pose;
  double lag = utc_to_seconds (time - scout->point.time);
  double known_lag = CLAMP (lag, 0, 1);
  Vec3 beyond = vec3_add (quat_rotate (pose_world_from_body (pose), arm),
                          vec3_scale (vec3_load (scout->point.velocity), known_lag));

  return (Sighting){
    .time = time,
    .reckoned = vec2_add (geo_offset (scout->origin, pose_position (pose)), vec2 (beyond.x, beyond.y)),
    .place = place,
    .sigma = hypot (fmax (pose->sigma_north, pose->sigma_east), DRIFT_SPEED * (lag - known_lag)),
  };
}

static void
take_fix (Scout *scout, const SubseaFix *fix)
{
  Sighting sighting = sight (scout, fix->header.time, (GeoPoint){ fix->latitude, fix->longitude },
                             fix_mount_position (fix, &scout->vehicle));
  double sigma = fix_sigma (fix, &scout->vehicle);

  sighting.sigma = hypot (sighting.sigma, sigma);
  if (scout->fix_count < FIRST_FIXES)
    scout->fixes[scout->fix_count++] = sighting;

  if (scout->fit.weight == 0 && is_placed (scout->guess.place))
    fit_add (&scout->fit, &(Sighting){ .place = scout->guess.place }, hypot (sigma, scout->guess.place_sigma));
  fit_add (&scout->fit, &sighting, fix->header.time < scout->guess.time ? sighting.sigma : sigma);
}

static void
take_heading (Scout *scout, double heading, double sigma)
{
  if (isnan (scout->turn) && isfinite (heading)) {
    scout->turn = angle_wrap (heading - scout->point.pose.heading);
    scout->turn_sigma = hypot (sigma, scout->point.pose.sigma_heading);
  }
}

static void
take_ping (Scout *scout, const SubseaPosed *ping)
{
  if (!is_placed (scout->ping.place) && pose_has_position (&ping->pose))
    scout->ping = sight (scout, ping->header.time, pose_position (&ping->pose), vec3 (0, 0, 0));
  take_heading (scout, ping->pose.heading, scout->vehicle.attitude.heading_bias_sigma);
}

static void
take_attitude (Scout *scout, SubseaAttitude attitude)
{
  take_heading (scout, attitude_of_body (&attitude, &scout->vehicle.attitude.mount).yaw, LOOSE_HEADING);
  attitude.heading -= scout->turn;
  attitude.header.size = sizeof attitude;
  stage_push (scout->navigator, &attitude.header);
}

void
scout_push (Scout *scout, const SubseaRecord *record)
{
  if (record->flags & SUBSEA_RECORD_LATE)
    return;
  scout->time = record->time;

  if (record_as_fix (record))
    take_fix (scout, (const SubseaFix *) record);
  else if (record_as_posed (record))
    take_ping (scout, (const SubseaPosed *) record);
  else if (record_as_attitude (record))
    take_attitude (scout, *(const SubseaAttitude *) record);
  else if (record_as_imu (record) || record_as_dvl (record) || record_as_depth (record))
    stage_push (scout->navigator, (SubseaRecord *) record); /* which changes only pings */
}

gboolean
scout_is_done (const Scout *scout)
{
  if (isnan (scout->turn) && !(fit_sigma (&scout->fit) < FITTED_HEADING))
    return FALSE;
  if (is_placed (scout->guess.place))
    return TRUE;
  if (scout->fix_count > 0)
    return scout->fix_count == FIRST_FIXES || scout->time - scout->fixes[0].time > FIX_WAIT;
  return is_placed (scout->ping.place);
}

/* Each sighting, less the way that the scout had come, gives a start. This is their median. */
static GeoPoint
trace_back (const Sighting *sightings, guint count, double turn)
{
  GeoPoint first = sightings[0].place;
  double north[FIRST_FIXES], east[FIRST_FIXES];

  for (guint i = 0; i < count; i++) {
    Vec2 start = vec2_sub (geo_offset (first, sightings[i].place), vec2_rotate (sightings[i].reckoned, turn));
    north[i] = start.x;
    east[i] = start.y;
  }
  return geo_move (first, vec2 (median_of_few (north, count), median_of_few (east, count)));
}

Start
scout_conclude (const Scout *scout)
{
  Start start = scout->guess;
  double turn = scout->turn;

  start.heading_sigma = scout->turn_sigma;
  if (isnan (turn) && fit_sigma (&scout->fit) < LOOSE_HEADING) {
    turn = fit_turn (&scout->fit);
    start.heading_sigma =
        fmin (hypot (WIDENING * fit_sigma (&scout->fit), scout->point.pose.sigma_heading), LOOSE_HEADING);
  }
  start.angles.yaw = known_or (start.angles.yaw, turn);

  if (!is_placed (start.place) && scout->fix_count > 0) {
    const Sighting *first = &scout->fixes[0];
    double swing = scout->turn == 0 ? 0 : vec2_norm (first->reckoned) * known_or (start.heading_sigma, 0);

    start.place = trace_back (scout->fixes, scout->fix_count, known_or (turn, 0));
    start.place_sigma = hypot (WIDENING * first->sigma, swing);
  } else if (!is_placed (start.place) && is_placed (scout->ping.place)) {
    start.place = trace_back (&scout->ping, 1, known_or (turn, 0));
    start.place_sigma = hypot (start.place_sigma, scout->ping.sigma);
  }

  start.on_earth = is_placed (start.place) && isfinite (start.angles.yaw);
  return start;
}
