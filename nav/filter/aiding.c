/* Corrects the filter with the DVL, the depth sensor, the attitude sensor and fixes, each through its gate. */
#include "aiding.h"

#include "angle.h"
#include "pose.h"
#include "readings.h"
#include "records.h"
#include "scalar.h"
#include "text.h"
#include "utc.h"

#define NEVER (G_MININT64 / 8)
#define COASTING_AFTER (5 * SUBSEA_SECOND / 2) /* a DVL at 1 Hz may miss one reading */
#define RECKONING_AFTER (30 * SUBSEA_SECOND)   /* a USBL in deep water may take this long between fixes */
#define RESTING_SPEED 0.03                     /* m/s */
#define WIDE_ANGLE (10 * DEGREE) /* about the most that a vehicle tilts, and that a linear update mends */
#define PING_SIGMA 10.0          /* metres: the usual drift of a vehicle's own reckoning */
#define STEADY_TIME 12.0         /* seconds: well beyond those over which the IMU is better than the DVL */
#define STEADY_LAG 0.1           /* m/s: a greater change of speed is real */

/* A compass is doubted longest, because passing steel upsets it for a while. A USBL's false echoes come in runs. */
static const GateRule rules[AID_COUNT] = {
  [AID_DVL] = { "dvl", "DVL", "[dvl] sigma", 3, 4, 2 },
  [AID_DEPTH] = { "depth", "depth sensor", "[depth] sigma", 1, 4, 2 },
  [AID_TILT] = { "tilt", "attitude sensor's tilt", "[attitude] tilt-sigma-deg", 2, 4, 2 },
  [AID_HEADING] = { "heading", "compass", "[attitude] heading-sigma-deg", 1, 4, 10 },
  [AID_GNSS] = { "gnss", "GNSS", "[gnss] sigma", 2, 5, 3 },
  [AID_USBL] = { "usbl", "USBL", "[usbl] sigma", 2, 8, 15 },
};

Aiding
aiding_new (Eskf *eskf, const Vehicle *vehicle, const ImuWatch *imu, double gate_sigmas, Notes *notes)
{
  Aiding aiding = { eskf, vehicle, imu, notes };

  for (guint aid = 0; aid < AID_COUNT; aid++) {
    aiding.gates[aid] = gate_new (&rules[aid], gate_sigmas);
    aiding.last_used[aid] = NEVER;
  }
  return aiding;
}

static Vec3
arm_to (const Aiding *aiding, Vec3 position)
{
  return vec3_sub (position, aiding->vehicle->imu.mount.position);
}

static double
widen (const Aiding *aiding, Aid aid, double sigma)
{
  return sigma * sqrt (gate_noise_factor (&aiding->gates[aid]));
}

/* The filter has been wrong by @size for @duration. This widens the error that was seen, and those that could have
 * caused it or come of it. */
static void
admit_error (Aiding *aiding, Aid aid, double size, double duration)
{
  Eskf *eskf = aiding->eskf;

  switch (aid) {
  case AID_DVL:
    eskf_doubt (eskf, ERROR_POSITION, 3, size * duration);
    eskf_doubt (eskf, ERROR_VELOCITY, 3, size);
    eskf_doubt (eskf, ERROR_ATTITUDE, 2, fmin (size / duration / eskf->state.gravity, WIDE_ANGLE));
    eskf_doubt (eskf, ERROR_ACCEL_BIAS, 3, fmin (size / duration, 1));

    /* If the compass objects too, then it was the gyros that slipped. */
    if (aiding->gates[AID_HEADING].run > 0)
      eskf_doubt (eskf, ERROR_HEADING, 1, fmin (size / vec3_norm (eskf->state.velocity), WIDE_ANGLE));
    break;
  case AID_DEPTH:
    eskf_doubt (eskf, ERROR_DOWN, 1, 10 * size);
    eskf_doubt (eskf, ERROR_VELOCITY + 2, 1, fmin (size / duration, 1));
    break;
  case AID_TILT:
    eskf_doubt (eskf, ERROR_ATTITUDE, 2, size);
    eskf_doubt (eskf, ERROR_GYRO_BIAS, 3, size / duration);
    break;
  case AID_HEADING:
    eskf_doubt (eskf, ERROR_POSITION, 2, size * duration * vec3_norm (eskf->state.velocity));
    eskf_doubt (eskf, ERROR_HEADING, 1, size);
    eskf_doubt (eskf, ERROR_COMPASS_SLOW, 1, fmin (size, WIDE_ANGLE));
    eskf_doubt (eskf, ERROR_GYRO_BIAS + 2, 1, size / duration);
    break;
  default:
    eskf_doubt (eskf, ERROR_POSITION, 2, 10 * size);
  }
}

/* Takes over those of @angles that are known. */
static void
adopt_angles (Eskf *eskf, Euler angles)
{
  Euler own = quat_to_euler (eskf->state.world_from_body);
  eskf_set_attitude (eskf,
                     quat_from_euler ((Euler){ known_or (angles.roll, own.roll), known_or (angles.pitch, own.pitch),
                                               known_or (angles.yaw, own.yaw) }));
}

static void
give_way (Aiding *aiding, Aid aid, gint64 time, Observation *observation)
{
  Eskf *eskf = aiding->eskf;
  double *residual = observation->residual;
  double size = vec3_norm (vec3_load (residual));
  gboolean angular = aid == AID_TILT || aid == AID_HEADING;

  g_autofree char *when = utc_to_iso (time);
  notes_count (aiding->notes,
               "At %s the %s had long been %s %s from the estimate, which was moved to agree with it.", when,
               rules[aid].subject, text_number (angular ? degrees (size) : size, 2).text,
               angular          ? "degrees"
               : aid == AID_DVL ? "m/s"
                                : "m");
  admit_error (aiding, aid, size, utc_to_seconds (time - aiding->gates[aid].run_start));

  /* A large angle is too far for a linear update. */
  if (angular) {
    Euler own = quat_to_euler (eskf->state.world_from_body);
    adopt_angles (eskf, aid == AID_TILT ? (Euler){ own.roll + residual[0], own.pitch + residual[1], NAN }
                                        : (Euler){ NAN, NAN, own.yaw + residual[0] });
  } else {
    eskf_update (eskf, observation);
  }
}

/* Adds the outcome to @innovation, which may already hold another part of the same reading. */
static void
weigh (Aiding *aiding, Aid aid, Observation *observation, SubseaInnovation *innovation)
{
  Surprise surprise = eskf_compare (aiding->eskf, observation);
  GateVerdict verdict = gate_judge (&aiding->gates[aid], innovation->time, observation, &surprise);

  for (guint i = 0; i < observation->dimension; i++) {
    innovation->residual[innovation->dimension] = observation->residual[i];
    innovation->sigma[innovation->dimension++] = surprise.sigma[i];
  }
  innovation->nis += surprise.nis;
  innovation->rejected |= verdict != GATE_ACCEPT;

  if (verdict == GATE_ACCEPT)
    eskf_update (aiding->eskf, observation);
  else if (verdict == GATE_GIVE_WAY)
    give_way (aiding, aid, innovation->time, observation);
  if (verdict != GATE_REJECT)
    aiding->last_used[aid] = innovation->time;
}

/* The DVL's own covariance if it gives one that is positive definite, or else the vehicle file's. */
static Mat3
dvl_noise (const SubseaDvl *dvl, double sigma)
{
  const double *c = dvl->covariance;
  Vec3 x = vec3 (c[0], c[1], c[2]), y = vec3 (c[1], c[3], c[4]), z = vec3 (c[2], c[4], c[5]);
  double determinant = vec3_dot (vec3_cross (x, y), z);

  if (x.x > 0 && vec3_cross (x, y).z > 0 && isnormal (determinant) && determinant > 1e-9 * x.x * y.y * z.z)
    return mat3_from_columns (x, y, z);
  return mat3_diagonal (square (sigma), square (sigma), square (sigma));
}

static gboolean
has_lock (Aiding *aiding, const SubseaDvl *dvl)
{
  gint64 time = dvl->header.time;
  gboolean at_rest = time - aiding->last_used[AID_DVL] < COASTING_AFTER &&
                     vec3_norm (aiding->eskf->state.velocity) < RESTING_SPEED;

  LockVerdict verdict = bottom_lock_judge (&aiding->lock, dvl, at_rest);
  if (verdict == LOCK_HELD)
    return TRUE;

  g_autofree char *when = utc_to_iso (time);
  if (verdict == LOCK_ZEROS)
    notes_count (aiding->notes, "At %s the DVL read exactly zero, which was taken as no bottom lock.", when);
  else
    notes_count (aiding->notes, "At %s the DVL repeated its last speed, which was taken as no bottom lock.", when);
  return FALSE;
}

/* The DVL's scale shows in changes of speed. But the IMU's noise also changes the estimated speed, and a DVL that
 * does not follow that would seem to read too low: by several percent on a slow ROV. So the scale's Jacobian gets a
 * velocity that follows small changes only slowly. */
static void
steady_the_scale (Aiding *aiding, Observation *seen, gint64 time)
{
  Vec3 velocity = vec3 (seen->jacobian[0].at[ERROR_DVL_SCALE], seen->jacobian[1].at[ERROR_DVL_SCALE],
                        seen->jacobian[2].at[ERROR_DVL_SCALE]);
  Vec3 lag = vec3_sub (aiding->steady_velocity, velocity);
  double kept = exp (-utc_to_seconds (time - aiding->last_used[AID_DVL]) / STEADY_TIME);

  aiding->steady_velocity = vec3_add (velocity, vec3_scale (lag, fmin (kept, STEADY_LAG / vec3_norm (lag))));
  seen->jacobian[0].at[ERROR_DVL_SCALE] = aiding->steady_velocity.x;
  seen->jacobian[1].at[ERROR_DVL_SCALE] = aiding->steady_velocity.y;
  seen->jacobian[2].at[ERROR_DVL_SCALE] = aiding->steady_velocity.z;
}

static void
apply_dvl (Aiding *aiding, const SubseaDvl *dvl, SubseaInnovation *innovation)
{
  const Mount *mount = &aiding->vehicle->dvl.mount;
  Vec3 arm = arm_to (aiding, mount->position);
  Mat3 noise =
      mat3_scale (dvl_noise (dvl, aiding->vehicle->dvl.sigma), gate_noise_factor (&aiding->gates[AID_DVL]));
  gboolean inertial = imu_watch_expects (aiding->imu, dvl->header.time);

  if (!has_lock (aiding, dvl))
    return;

  /* The gyros' noise reaches the prediction through the arm. */
  if (inertial) {
    Mat3 cross = mat3_skew (quat_unrotate (mount->body_from_sensor, arm));
    noise = mat3_add (noise, mat3_scale (mat3_multiply (cross, cross), -aiding->imu->gyro.variance));
  }

  Observation seen =
      observe_dvl (&aiding->eskf->state, arm, mount->body_from_sensor, inertial, vec3_load (dvl->velocity), noise);
  steady_the_scale (aiding, &seen, dvl->header.time);
  weigh (aiding, AID_DVL, &seen, innovation);
}

static void
apply_depth (Aiding *aiding, const SubseaDepth *depth, SubseaInnovation *innovation)
{
  double sigma = isnormal (square (depth->sigma)) && depth->sigma > 0 ? depth->sigma : aiding->vehicle->depth.sigma;
  Vec3 arm = arm_to (aiding, aiding->vehicle->depth.mount.position);

  Observation seen = observe_depth (&aiding->eskf->state, arm, depth->depth, widen (aiding, AID_DEPTH, sigma));
  weigh (aiding, AID_DEPTH, &seen, innovation);
}

/* Without gyros, nothing tells a turn from a change in the compass's deviation. A filter that expects the heading
 * to keep steady would still blame part of each turn on the deviation. So it is the compass's reading that is
 * expected to keep steady, and the heading takes up any change of the deviation. */
static void
follow_deviation (Aiding *aiding, gboolean inertial)
{
  Eskf *eskf = aiding->eskf;
  double heading = quat_to_euler (eskf->state.world_from_body).yaw;
  Vec2 change = vec2_sub (vec2_from_angle (heading), aiding->compass_direction);

  if (!inertial && aiding->gates[AID_HEADING].count > 0) {
    Transition transition = { 0 };
    transition_add (&transition, ERROR_HEADING, ERROR_COMPASS_COSINE, -change.x);
    transition_add (&transition, ERROR_HEADING, ERROR_COMPASS_SINE, -change.y);
    eskf_carry (eskf, &transition);

    heading -= vec2_dot (change, vec2 (eskf->state.compass.cosine, eskf->state.compass.sine));
    adopt_angles (eskf, (Euler){ NAN, NAN, heading });
  }
  aiding->compass_direction = vec2_from_angle (heading);
}

/* Tilt and heading have a gate each, so that a disturbed compass does not cost the tilt. */
static void
apply_attitude (Aiding *aiding, const SubseaAttitude *attitude, SubseaInnovation *innovation)
{
  const Vehicle *vehicle = aiding->vehicle;
  const NavState *state = &aiding->eskf->state;
  Euler angles = attitude_of_body (attitude, &vehicle->attitude.mount);
  gboolean inertial = imu_watch_expects (aiding->imu, attitude->header.time);
  Observation seen;

  if (aiding->attitude_lost)
    adopt_angles (aiding->eskf, angles);
  aiding->attitude_lost = FALSE;

  if (isfinite (angles.roll)) {
    seen = observe_tilt (state, angles.roll, angles.pitch, widen (aiding, AID_TILT, vehicle->attitude.tilt_sigma));
    weigh (aiding, AID_TILT, &seen, innovation);
  } else if (!inertial) {
    seen = observe_tilt (state, 0, 0, WIDE_ANGLE);
    eskf_update (aiding->eskf, &seen);
  }

  if (isfinite (angles.yaw)) {
    follow_deviation (aiding, inertial);
    seen = observe_heading (state, angles.yaw, widen (aiding, AID_HEADING, vehicle->attitude.heading_sigma));
    weigh (aiding, AID_HEADING, &seen, innovation);
  }
}

static void
apply_fix (Aiding *aiding, const SubseaFix *fix, SubseaInnovation *innovation)
{
  Vec2 place = local_plane_from_geo (&aiding->eskf->plane, (GeoPoint){ fix->latitude, fix->longitude });
  Vec3 arm = arm_to (aiding, fix_mount_position (fix, aiding->vehicle));

  Aid aid = fix->source == SUBSEA_FIX_USBL ? AID_USBL : AID_GNSS;
  double sigma = widen (aiding, aid, fix_sigma (fix, aiding->vehicle));
  double wander = fix_wander (fix, aiding->vehicle);

  Observation seen = observe_place (&aiding->eskf->state, arm, place, sigma, wander * sigma);
  weigh (aiding, aid, &seen, innovation);
  aiding->place_lost = FALSE;
}

gboolean
aiding_apply (Aiding *aiding, const SubseaRecord *record, SubseaInnovation *innovation)
{
  *innovation = (SubseaInnovation){
    .header = RECORD_HEADER (SubseaInnovation, SUBSEA_KIND_INNOVATION, record->time),
    .time = record->time,
    .kind = record->kind,
  };
  innovation->header.sensor = record->sensor;

  if (record_as_dvl (record))
    apply_dvl (aiding, (const SubseaDvl *) record, innovation);
  else if (record_as_depth (record))
    apply_depth (aiding, (const SubseaDepth *) record, innovation);
  else if (record_as_attitude (record))
    apply_attitude (aiding, (const SubseaAttitude *) record, innovation);
  else if (record_as_fix (record))
    apply_fix (aiding, (const SubseaFix *) record, innovation);
  return innovation->dimension > 0;
}

void
aiding_see_ping (Aiding *aiding, const SubseaPing *ping)
{
  if (!aiding->place_lost || !pose_has_position (&ping->pose))
    return;

  Vec2 place = local_plane_from_geo (&aiding->eskf->plane, pose_position (&ping->pose));
  Observation seen = observe_place (&aiding->eskf->state, arm_to (aiding, vec3 (0, 0, 0)), place, PING_SIGMA, 0);
  eskf_update (aiding->eskf, &seen);
  aiding->place_lost = FALSE;
}

SubseaPoseFlags
aiding_pose_flags (const Aiding *aiding, gint64 time)
{
  gint64 last_fix = MAX (aiding->last_used[AID_GNSS], aiding->last_used[AID_USBL]);

  return (time - last_fix > RECKONING_AFTER ? SUBSEA_POSE_DEAD_RECKONED : 0) |
         (time - MAX (last_fix, aiding->last_used[AID_DVL]) > COASTING_AFTER ? SUBSEA_POSE_COASTING : 0);
}

void
aiding_report (const Aiding *aiding)
{
  const NavState *state = &aiding->eskf->state;

  for (guint aid = 0; aid < AID_COUNT; aid++)
    gate_report (&aiding->gates[aid], aiding->notes);

  if (aiding->gates[AID_DVL].count > 0)
    notes_figure (aiding->notes, "dvl_scale", g_variant_new_double (1 + state->dvl_scale));
  if (aiding->gates[AID_HEADING].count > 0)
    notes_figure (aiding->notes, "compass_deviation_deg",
                  g_variant_new_double (degrees (hypot (state->compass.cosine, state->compass.sine))));
}
