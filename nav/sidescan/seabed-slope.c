/* Fits a plane to the seabed's depth under the nearby track. */
#include "seabed-slope.h"

#include "local-fit.h"
#include "ping.h"
#include "plane-fit.h"
#include "scalar.h"
#include "share.h"

/* Lengths are in units of the sonar's range. */
#define SOUNDING_STEP 0.08
#define REACH 2.5        /* takes in the lines on either side */
#define LEAST_SPREAD 0.1 /* of the soundings across a direction, for half of the slope along it to be believed */

#define USUAL_SLOPE 0.1     /* a plane that fits worse than this slope over the spread is believed less */
#define MOST_SOUNDINGS 8192 /* about 650 ranges of track */
#define SETTLING 0.05       /* of the way to a new fit that each ping goes, so that the map has no steps */

typedef struct {
  Vec2 place;
  double depth;
  gint64 time;
} Sounding;

typedef struct {
  Stage stage;
  LocalPlane plane;
  Sounding ring[MOST_SOUNDINGS];
  guint64 first, count; /* the soundings from the first on are used */
  gint64 section_time, last_time;
  gboolean starts_section; /* no sounding has been taken in it yet */
  Vec2 fitted, gradient;   /* of depth, north and east */
} SeabedSlope;

static Vec2
fit_gradient (const SeabedSlope *self, Sounding here, double range)
{
  PlaneSums sums = { 0 };

  for (guint64 i = self->first; i < self->count; i++) {
    const Sounding *other = &self->ring[i % MOST_SOUNDINGS];
    Vec2 offset = vec2_sub (other->place, here.place);
    if (vec2_dot (offset, offset) < square (REACH * range))
      plane_sums_add_point (&sums, vec3 (offset.x, offset.y, other->depth - here.depth),
                            bell_weight (vec2_norm (offset) / (REACH * range)));
  }

  /* A first slope tells how rugged the seabed is. */
  PlaneFit fit = plane_fit_from_sums (&sums);
  double doubt = square (LEAST_SPREAD * range);
  double unexplained = MAX (fit.variance - vec2_dot (plane_fit_slope (&fit, doubt), fit.lean), 0);
  return plane_fit_slope (&fit, doubt + unexplained / square (USUAL_SLOPE));
}

/* Each section has a plane of its own, to which the soundings that are kept move. */
static void
move_plane (SeabedSlope *self, GeoPoint origin)
{
  LocalPlane plane = local_plane_at (origin);

  for (guint64 i = self->first; i < self->count; i++) {
    Sounding *sounding = &self->ring[i % MOST_SOUNDINGS];
    sounding->place = local_plane_from_geo (&plane, local_plane_to_geo (&self->plane, sounding->place));
  }
  self->plane = plane;
}

static void
observe (SeabedSlope *self, SubseaPing *ping)
{
  if (self->starts_section)
    move_plane (self, pose_position (&ping->pose));

  Sounding here = { local_plane_from_geo (&self->plane, pose_position (&ping->pose)),
                    ping->pose.depth + ping->altitude, ping->header.time };
  double range = ping_range (ping);
  const Sounding *last = &self->ring[(self->count - 1) % MOST_SOUNDINGS];
  if (self->starts_section || starts_minute (last->time, here.time) ||
      vec2_distance (here.place, last->place) >= SOUNDING_STEP * range) {
    self->ring[self->count++ % MOST_SOUNDINGS] = here;
    self->first = MAX (self->first, self->count - MIN (self->count, MOST_SOUNDINGS));
    self->starts_section = FALSE;
    self->fitted = fit_gradient (self, here, range);
  }

  self->gradient = vec2_lerp (self->gradient, self->fitted, SETTLING);
  ping->cross_slope = atan (vec2_cross (vec2_from_angle (ping->pose.heading), self->gradient));
}

/* Only the later half of the last section is kept. A share that starts there has yet to find where a towfish is. */
static void
start_section (SeabedSlope *self, gint64 time)
{
  gint64 middle = self->section_time + (self->last_time - self->section_time) / 2;

  while (self->first < self->count && self->ring[self->first % MOST_SOUNDINGS].time < middle)
    self->first++;
  self->section_time = time;
  self->starts_section = TRUE;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  SeabedSlope *self = (SeabedSlope *) stage;
  SubseaPing *ping = record_as_sidescan_ping (record);

  if (record_starts_section (record))
    start_section (self, record->time);
  if (ping)
    self->last_time = record->time;

  /* A depth of zero is that of a towfish without a gauge, whose rise and fall would pass for the seabed's. */
  if (ping && (ping->flags & SUBSEA_PING_GEOREFERENCED) && !(ping->flags & SUBSEA_PING_GROUND_RANGE) &&
      ping->cross_slope == 0 && pose_has_position (&ping->pose) && isfinite (ping->pose.heading) &&
      ping->pose.depth > 0 && ping->altitude > 0 && ping_range (ping) > 0)
    observe (self, ping);
  stage_emit (stage, record);
}

Stage *
seabed_slope_new (Notes *notes)
{
  static const StageClass klass = { .push = push };
  SeabedSlope *self = stage_new (&klass, sizeof *self, notes);

  self->starts_section = TRUE;
  return &self->stage;
}
