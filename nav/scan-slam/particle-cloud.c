/* A particle filter with systematic resampling, whose size follows its spread as in Fox's KLD sampling. */
#include "particle-cloud.h"

#include "free-motion.h"
#include "scalar.h"
#include "utc.h"

#include <string.h>

#define DVL_WALK 0.015  /* m per root of a second */
#define DVL_SLIP 0.03   /* m per root of a metre: its scale, and the error of the heading that it was turned by */
#define COAST_WALK 0.15 /* m per root of a second */

#define ECHO_COST 2.5     /* the log of how much likelier an echo is on a wall than far from any */
#define ECHOES_A_TURN 120 /* that count as independent: neighbours share the map's errors and the beam's width */

#define BIN_SIZE 0.04 /* m */
#define BIN_ANGLE (0.5 * DEGREE)
#define BIN_RATE (2 * DEGREE) /* per second */
#define BIN_BITS 16
#define TELLING_WEIGHT 0.3 /* of the mean, for a particle to take a bin */
#define KLD_ERROR 0.1
#define KLD_QUANTILE 2.33 /* of the normal distribution: that error holds with a chance of 99 % */

typedef struct {
  Pose2 pose;
  Vec2 speed;  /* forward and right; these two stay 0 where a sensor measures them */
  double rate; /* of turn */
  double weight;
} Particle;

struct _ParticleCloud {
  const ParticleOptions *options;
  const ScanAid *aid;
  GRand *random;
  Particle *particles;
  guint count;
};

/* The sum of four random bytes is near enough, and cheap. */
static double
draw_normal (GRand *random, double sigma)
{
  const double byte_sum_sigma = 147.8;
  guint32 bits = g_rand_int (random);

  return sigma / byte_sum_sigma *
         ((int) ((bits & 255) + (bits >> 8 & 255) + (bits >> 16 & 255) + (bits >> 24)) - 510);
}

static Vec2
draw_vector (GRand *random, double sigma)
{
  double x = draw_normal (random, sigma);
  return vec2 (x, draw_normal (random, sigma));
}

static Vec2
draw_speed (GRand *random, double sigma)
{
  Vec2 speed = draw_vector (random, sigma);
  return vec2 (speed.x, FREE_SWAY_SHARE * speed.y);
}

ParticleCloud *
particle_cloud_new (const ParticleOptions *options, const ScanAid *aid, GRand *random, Pose2 pose,
                    double position_sigma, double heading_sigma)
{
  ParticleCloud *cloud = g_new (ParticleCloud, 1);
  guint count = MAX (options->most, options->fewest);
  *cloud = (ParticleCloud){ options, aid, random, g_new0 (Particle, count), count };

  for (Particle *particle = cloud->particles; particle < cloud->particles + count; particle++) {
    particle->pose.position = vec2_add (pose.position, draw_vector (random, position_sigma));
    particle->pose.angle = pose.angle + draw_normal (random, heading_sigma);
    particle->speed = draw_speed (random, aid->has_speed ? 0 : FREE_SPEED_SIGMA / 2);
    particle->rate = draw_normal (random, aid->has_turns ? 0 : FREE_RATE_SIGMA / 2);
    particle->weight = 1.0 / count;
  }
  return cloud;
}

void
particle_cloud_free (ParticleCloud *cloud)
{
  g_free (cloud->particles);
  g_free (cloud);
}

guint
particle_cloud_count (const ParticleCloud *cloud)
{
  return cloud->count;
}

static void
move (ParticleCloud *cloud, const Sector *sector)
{
  double seconds = fabs (sector->duration),
         walk = sector->is_coasting && cloud->aid->has_speed ? COAST_WALK : DVL_WALK;
  double position_sigma = sqrt (square (walk) * seconds + square (DVL_SLIP) * vec2_norm (sector->move.position));
  double heading_sigma = heading_walk_sigma (seconds, sector->move.angle);
  double speed_keep = markov_keep (seconds, FREE_SPEED_TIME), rate_keep = markov_keep (seconds, FREE_RATE_TIME);
  double speed_sigma = markov_noise (FREE_SPEED_SIGMA, speed_keep);
  double rate_sigma = markov_noise (FREE_RATE_SIGMA, rate_keep);

  for (Particle *particle = cloud->particles; particle < cloud->particles + cloud->count; particle++) {
    if (!cloud->aid->has_speed)
      particle->speed =
          vec2_add (vec2_scale (particle->speed, speed_keep), draw_speed (cloud->random, speed_sigma));
    if (!cloud->aid->has_turns)
      particle->rate = particle->rate * rate_keep + draw_normal (cloud->random, rate_sigma);

    Pose2 step = { vec2_add (sector->move.position, vec2_scale (particle->speed, sector->duration)),
                   sector->move.angle + particle->rate * sector->duration };
    step.position = vec2_add (step.position, draw_vector (cloud->random, position_sigma));
    step.angle += draw_normal (cloud->random, heading_sigma);
    particle->pose = pose2_compose (particle->pose, step);
  }
}

typedef struct {
  Vec2 place;
  double lead; /* seconds after the sector's time */
  double variance;
} Echo;

/* A particle's own speed and rate undo the motion that the sensors did not. The cost levels off far from a wall, so
 * a buoy costs all particles the same. */
static double
misfit (const Particle *particle, const Echo *echoes, guint count, const WallField *field)
{
  Vec2 ahead = vec2_from_angle (particle->pose.angle);
  double sum = 0;

  for (const Echo *echo = echoes; echo < echoes + count; echo++) {
    Vec2 drift = vec2_add (particle->speed, vec2_scale (vec2_swing (echo->place), particle->rate));
    Vec2 place = vec2_add (echo->place, vec2_scale (drift, echo->lead));
    Vec2 turned = vec2_turn (place, ahead);
    double squared = square (wall_field_distance (field, vec2_add (particle->pose.position, turned)));
    sum += squared / (squared + 2 * ECHO_COST * echo->variance);
  }
  return ECHO_COST * sum;
}

static void
weigh (ParticleCloud *cloud, const Sector *sector, const WallField *field)
{
  g_autofree Echo *echoes = g_new (Echo, sector->ray_count);
  guint count = 0;

  for (const ScanRay *ray = sector->rays; ray < sector->rays + sector->ray_count; ray++)
    if (isfinite (ray->range))
      echoes[count++] = (Echo){ scan_ray_echo (ray), utc_to_seconds (ray->time - sector->time),
                                wall_field_echo_variance (field, ray) };
  if (count == 0)
    return;

  double share = fmin (ECHOES_A_TURN * sector->turns / sector->ray_count, 1), total = 0;
  for (Particle *particle = cloud->particles; particle < cloud->particles + cloud->count; particle++) {
    particle->weight *= exp (-share * misfit (particle, echoes, count, field));
    total += particle->weight;
  }
  for (guint i = 0; i < cloud->count; i++)
    cloud->particles[i].weight /= total;
}

static Estimate
estimate (const ParticleCloud *cloud)
{
  const Particle *end = cloud->particles + cloud->count;
  Estimate result = { .heading_sigma = 0 };
  double reference = cloud->particles[0].pose.angle, turn = 0, variance = 0;

  for (const Particle *particle = cloud->particles; particle < end; particle++) {
    result.pose.position = vec2_add (result.pose.position, vec2_scale (particle->pose.position, particle->weight));
    turn += particle->weight * angle_wrap (particle->pose.angle - reference);
  }
  result.pose.angle = angle_wrap (reference + turn);

  for (const Particle *particle = cloud->particles; particle < end; particle++) {
    Covariance2 outer = covariance2_outer (vec2_sub (particle->pose.position, result.pose.position));
    result.spread = covariance2_add (result.spread, covariance2_scale (outer, particle->weight));
    variance += particle->weight * square (angle_wrap (particle->pose.angle - result.pose.angle));
  }
  result.heading_sigma = sqrt (variance);
  return result;
}

static guint
bin_of (const Particle *particle)
{
  const double keys[] = { particle->pose.position.x / BIN_SIZE, particle->pose.position.y / BIN_SIZE,
                          particle->pose.angle / BIN_ANGLE, particle->rate / BIN_RATE };
  guint64 hash = 0;

  for (guint i = 0; i < G_N_ELEMENTS (keys); i++)
    hash = (hash + (guint64) llround (keys[i])) * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15);
  return hash >> (64 - BIN_BITS);
}

/* Enough for the bins that hold a particle of some weight, by the Wilson-Hilferty form of the chi-square quantile.
 */
static guint
count_needed (const ParticleCloud *cloud)
{
  guint8 is_taken[(1 << BIN_BITS) / 8] = { 0 };
  double bins = 1;

  for (const Particle *particle = cloud->particles; particle < cloud->particles + cloud->count; particle++) {
    guint bin = bin_of (particle);
    if (particle->weight * cloud->count > TELLING_WEIGHT && !(is_taken[bin / 8] & 1 << bin % 8)) {
      is_taken[bin / 8] |= 1 << bin % 8;
      bins++;
    }
  }
  double part = 2 / (9 * bins), needed = bins / (2 * KLD_ERROR) * pow (1 - part + sqrt (part) * KLD_QUANTILE, 3);
  return (guint) fmax (fmin (needed, cloud->options->most), cloud->options->fewest);
}

static void
resample (ParticleCloud *cloud)
{
  double squares = 0;
  for (guint i = 0; i < cloud->count; i++)
    squares += square (cloud->particles[i].weight);
  if (1 / squares > cloud->count / 2.0)
    return;

  guint count = count_needed (cloud), source = 0;
  Particle *drawn = g_new (Particle, count);
  double mark = g_rand_double (cloud->random), reached = cloud->particles[0].weight;

  for (guint i = 0; i < count; i++) {
    while (reached < (i + mark) / count && source + 1 < cloud->count)
      reached += cloud->particles[++source].weight;
    drawn[i] = cloud->particles[source];
    drawn[i].weight = 1.0 / count;
  }
  g_free (cloud->particles);
  cloud->particles = drawn;
  cloud->count = count;
}

Estimate
particle_cloud_advance (ParticleCloud *cloud, const Sector *sector, const WallField *field)
{
  move (cloud, sector);
  if (field)
    weigh (cloud, sector, field);

  Estimate result = estimate (cloud);
  resample (cloud);
  return result;
}
