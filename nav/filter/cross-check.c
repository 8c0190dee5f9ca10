/* Holds the sensors against each other, and says in words whose axes or units look wrong.
 *
 * Each sensor is averaged over windows of a second. A pair of sensors then gives two measures of one thing: the
 * rate of turn, the acceleration, or the rate of descent.
 */
#include "cross-check.h"

#include "agreement.h"
#include "angle.h"
#include "readings.h"
#include "text.h"
#include "units.h"
#include "utc.h"

#define WINDOW SUBSEA_SECOND
#define SCALE_TOLERANCE 1.5 /* a wrong unit is off by more: a knot is 1.94 times too small */
#define FASTEST_CHANGE 0.3  /* m/s from one DVL reading to the next; more is an outlier */
#define ABSURD 1e5          /* in any unit that a log may have */
#define FASTEST_VEHICLE 10  /* m/s */
#define UNDER_WAY 0.5       /* m/s of mean speed, which no vehicle keeps up sideways or astern */

/* Motions too slight to judge by. */
#define LEAST_RATE 0.002
#define LEAST_ACCELERATION 0.03
#define LEAST_DESCENT 0.02

typedef struct {
  Vec3 sum;
  guint count;
} Mean;

/* A mean that a few absurd values cannot sway: that of the directions, times the geometric mean of the sizes. */
typedef struct {
  Mean direction;
  double log_size_sum;
} Typical;

typedef struct {
  Mean force, rate, velocity, down, depth;
  Vec3 turn; /* of the attitude sensor, summed in the body's axes */
  double turn_time;
} Window;

typedef struct {
  Stage stage;
  Vehicle vehicle;

  gint64 window_end;
  Window window, earlier;
  Quat last_attitude;
  gint64 last_attitude_time;
  Vec3 last_velocity;

  Typical force, velocity; /* over the whole log */
  Agreement turning, leaning, speeding, sinking;
} CrossCheck;

static const char *const axis_names[] = { "forward", "right", "down" };

static void
mean_add (Mean *mean, Vec3 value)
{
  mean->sum = vec3_add (mean->sum, value);
  mean->count++;
}

/* NaN if it is empty. */
static Vec3
mean_get (Mean mean)
{
  return vec3_scale (mean.sum, mean.count > 0 ? 1.0 / mean.count : NAN);
}

static void
typical_add (Typical *typical, Vec3 value)
{
  double size = vec3_norm (value);

  if (isnormal (size)) {
    mean_add (&typical->direction, vec3_scale (value, 1 / size));
    typical->log_size_sum += log (fmin (size, ABSURD));
  }
}

static Vec3
typical_get (Typical typical)
{
  return vec3_scale (mean_get (typical.direction), exp (typical.log_size_sum / MAX (typical.direction.count, 1)));
}

static Vec3
mean_between (Mean earlier, Mean later)
{
  return vec3_lerp (mean_get (earlier), mean_get (later), 0.5);
}

static Vec3
change_between (Mean earlier, Mean later)
{
  return vec3_scale (vec3_sub (mean_get (later), mean_get (earlier)), 1 / utc_to_seconds (WINDOW));
}

static void
compare (Agreement *agreement, Vec3 suspect, Vec3 witness)
{
  if (vec3_is_finite (suspect) && vec3_is_finite (witness))
    agreement_add (agreement, suspect, witness);
}

static void
close_window (CrossCheck *self)
{
  typical_add (&self->force, mean_get (self->window.force));
  typical_add (&self->velocity, mean_get (self->window.velocity));

  const Window *now = &self->window, *earlier = &self->earlier;
  Vec3 force = mean_between (earlier->force, now->force), down = mean_between (earlier->down, now->down);
  Vec3 velocity = mean_between (earlier->velocity, now->velocity),
       speeding = change_between (earlier->velocity, now->velocity);

  /* What the accelerometers feel apart from the DVL's change of speed: gravity, the turn, and the lever arm. */
  Vec3 arm = vec3_sub (self->vehicle.dvl.mount.position, self->vehicle.imu.mount.position);
  Vec3 rate = mean_between (earlier->rate, now->rate);
  Vec3 turning = vec3_sub (vec3_cross (rate, vec3_sub (velocity, vec3_cross (rate, arm))),
                           vec3_cross (change_between (earlier->rate, now->rate), arm));
  Vec3 other_force = vec3_sub (turning, vec3_scale (down, STANDARD_GRAVITY));

  compare (&self->turning, mean_get (now->rate), vec3_scale (now->turn, 1 / now->turn_time));
  compare (&self->leaning, force, vec3_add (speeding, other_force));
  compare (&self->speeding, speeding, vec3_sub (force, other_force));
  compare (&self->sinking, change_between (earlier->depth, now->depth), vec3 (0, 0, vec3_dot (velocity, down)));

  self->earlier = self->window;
  self->window = (Window){ 0 };
}

/* Unlike the filter, this takes readings of any size, since they may be in the wrong unit. */
static void
take_imu (CrossCheck *self, const SubseaImu *imu)
{
  Inertial reading = imu_in_body (imu, &self->vehicle.imu.mount);

  if (vec3_is_finite (reading.specific_force) && vec3_is_finite (reading.rate)) {
    mean_add (&self->window.force, reading.specific_force);
    mean_add (&self->window.rate, reading.rate);
  }
}

static void
take_dvl (CrossCheck *self, const SubseaDvl *dvl)
{
  const Mount *mount = &self->vehicle.dvl.mount;
  Vec3 velocity = quat_rotate (mount->body_from_sensor, vec3_load (dvl->velocity));

  if (!vec3_is_finite (velocity) || dvl_reads_zero (dvl))
    return;

  if (vec3_norm (vec3_sub (velocity, self->last_velocity)) < FASTEST_CHANGE * fmax (1, vec3_norm (velocity)))
    mean_add (&self->window.velocity, velocity);
  self->last_velocity = velocity;
}

static void
take_attitude (CrossCheck *self, const SubseaAttitude *attitude)
{
  Euler angles = attitude_of_body (attitude, &self->vehicle.attitude.mount);
  if (!isfinite (angles.roll + angles.yaw))
    return;

  Quat world_from_body = quat_from_euler (angles);
  gint64 step = attitude->header.time - self->last_attitude_time;
  mean_add (&self->window.down, quat_unrotate (world_from_body, vec3 (0, 0, 1)));

  if (step <= WINDOW && self->last_attitude_time > 0) {
    Quat turn = quat_multiply (quat_inverse (self->last_attitude), world_from_body);
    self->window.turn = vec3_add (self->window.turn, quat_log (turn));
    self->window.turn_time += utc_to_seconds (step);
  }
  self->last_attitude = world_from_body;
  self->last_attitude_time = attitude->header.time;
}

static void
take (CrossCheck *self, const SubseaRecord *record)
{
  if (record->time >= self->window_end) {
    close_window (self);
    if (record->time >= self->window_end + WINDOW)
      self->earlier = (Window){ 0 };
    self->window_end = (record->time / WINDOW + 1) * WINDOW;
  }

  if (record->kind == SUBSEA_KIND_IMU)
    take_imu (self, (const SubseaImu *) record);
  else if (record->kind == SUBSEA_KIND_DVL)
    take_dvl (self, (const SubseaDvl *) record);
  else if (record_as_attitude (record))
    take_attitude (self, (const SubseaAttitude *) record);
  else if (record_as_depth (record))
    mean_add (&self->window.depth, vec3 (0, 0, record_as_depth (record)->depth));
}

static void
push (Stage *stage, SubseaRecord *record)
{
  if (!(record->flags & SUBSEA_RECORD_LATE))
    take ((CrossCheck *) stage, record);
  stage_emit (stage, record);
}

static gboolean
is_near (double value, double wanted)
{
  return value > wanted / SCALE_TOLERANCE && value < wanted * SCALE_TOLERANCE;
}

/* Returns whether the axes look right. */
static gboolean
check_axes (Notes *notes, const Agreement *agreement, const char *suspect, const char *witness, const char *groups)
{
  for (int axis = 0; axis < 3; axis++) {
    Likeness likeness = agreement_find (agreement, axis);
    gboolean same_size = is_near (fabs (likeness.factor), 1);

    /* A weak echo of another axis is only a slight misalignment. */
    if (likeness.axis == axis ? same_size && likeness.factor > 0 : !same_size)
      continue;

    const char *cause = likeness.axis != axis                          ? "Two axes look swapped"
                        : same_size                                    ? "That axis looks flipped"
                        : is_near (fabs (likeness.factor), 1 / DEGREE) ? "Degrees look mistaken for radians"
                                                                       : "A unit looks wrong";
    notes_warn (notes,
                "On its %s axis, %s is %s times what %s on the %s axis. %s: check the columns' units, and the axes "
                "under %s in the vehicle file.",
                axis_names[axis], suspect, text_number (likeness.factor, 2).text, witness,
                axis_names[likeness.axis], cause, groups);
    return FALSE;
  }

  for (int axis = 0; axis < 3; axis++)
    if (agreement_is_opposed (agreement, axis)) {
      notes_warn (notes,
                  "On its %s axis, %s runs against what %s. That axis looks flipped, or a sensor is not where it "
                  "is said to be: check the axes and positions under %s in the vehicle file.",
                  axis_names[axis], suspect, witness, groups);
      return FALSE;
    }
  return TRUE;
}

static gboolean
check_gravity (Notes *notes, Vec3 force)
{
  double size = vec3_norm (force);

  if (isnan (size))
    return TRUE;

  if (!is_near (size, STANDARD_GRAVITY))
    notes_warn (notes, "The accelerometers read %s on average, where gravity gives 9.8 m/s^2. %s",
                text_number (size, 2).text,
                is_near (size, 1) ? "Their unit looks like g: put [g] after the columns' names."
                                  : "Check their unit, and that gravity has not been taken out.");
  else if (force.z > -size / 2)
    notes_warn (notes,
                "The accelerometers read %s, %s, %s on average, where a level vehicle gives 0, 0, -9.8. Their axes "
                "look wrong: set axes or rotation-deg under [imu] in the vehicle file.",
                text_number (force.x, 1).text, text_number (force.y, 1).text, text_number (force.z, 1).text);
  else
    return TRUE;
  return FALSE;
}

static gboolean
check_way (Notes *notes, Vec3 velocity)
{
  double speed = vec3_norm (velocity);

  if (speed > FASTEST_VEHICLE)
    notes_warn (notes,
                "The DVL reads %s on average, which is too fast for m/s. Put its unit after the columns' names.",
                text_number (speed, 0).text);
  else if (speed > UNDER_WAY && velocity.x < speed / 2)
    notes_warn (notes,
                "The DVL reads %s, %s, %s m/s on average, so the vehicle would not be going forward. Its axes look "
                "wrong: set axes or rotation-deg under [dvl] in the vehicle file.",
                text_number (velocity.x, 2).text, text_number (velocity.y, 2).text,
                text_number (velocity.z, 2).text);
  else
    return TRUE;
  return FALSE;
}

/* A sensor that has failed one check is no witness in the next. */
static void
finish (Stage *stage)
{
  const CrossCheck *self = (CrossCheck *) stage;
  Notes *notes = stage->notes;

  gboolean imu_is_right = check_gravity (notes, typical_get (self->force));
  imu_is_right &=
      check_axes (notes, &self->turning, "the gyros' rate", "the attitude sensor shows", "[imu] and [attitude]");
  gboolean dvl_is_right = check_way (notes, typical_get (self->velocity));

  if (imu_is_right && dvl_is_right &&
      check_axes (notes, &self->speeding, "the DVL's acceleration", "the IMU shows", "[dvl] and [imu]"))
    check_axes (notes, &self->leaning, "the accelerometers' force", "the tilt and the DVL show", "[imu]");
  if (dvl_is_right)
    check_axes (notes, &self->sinking, "the depth sensor's rate", "the DVL shows", "[depth] and [dvl]");
}

Stage *
cross_check_new (const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  CrossCheck *self = stage_new (&klass, sizeof *self, notes);

  self->vehicle = *vehicle;
  self->turning.least_change = LEAST_RATE;
  self->leaning.least_change = self->speeding.least_change = LEAST_ACCELERATION;
  self->sinking.least_change = LEAST_DESCENT;
  return &self->stage;
}
