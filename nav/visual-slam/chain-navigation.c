/* Grows the chain: a node for each second, with the factors of the DVL, the depth, the attitude and the fixes. */
#include "chain-private.h"
#include "drift-factors.h"
#include "scalar.h"
#include "utc.h"

#define NODE_SPACING SUBSEA_SECOND
#define WANDER_SPACING (5 * SUBSEA_SECOND) /* well within the time over which the DVL's wander changes */

#define COASTING_SIGMA 0.1         /* m/s, of the filter's speed while the DVL is out */
#define UNSEEN_SIGMA 1.0           /* m/s and rad/s, while there is no track at all */
#define GYRO_WALK (0.05 * DEGREE)  /* per √s: a MEMS gyro's noise, and what the filter leaves of its bias */
#define LEAST_START_SIGMA 0.01     /* m */
#define UNMEASURED_DEPTH_SIGMA 100 /* m */

#define FIX_KERNEL_WIDTH 3 /* sigmas of one fix */

/* An error that lasts for @lasting seconds says no more, when it is read each @step, than white noise of this. */
static double
as_white (double sigma, double lasting, double step)
{
  return sigma * sqrt (fmax (1, 2 * lasting / step));
}

/* Sets the block at @first of a pose's information, from @sigmas along north, east and down. */
static void
set_information (double information[36], gsize first, Quat world_from_body, Vec3 sigmas)
{
  Mat3 turn = mat3_from_quat (world_from_body);
  Mat3 in_world = mat3_diagonal (1 / square (sigmas.x), 1 / square (sigmas.y), 1 / square (sigmas.z));
  Mat3 in_body = mat3_multiply (mat3_transpose (turn), mat3_multiply (in_world, turn));

  for (gsize row = 0; row < 3; row++)
    vec3_store (vec3_load (in_body.at[row]), information + (first + row) * 6 + first);
}

/* Depth and attitude; and for the first node, the start. */
static void
add_depth_and_attitude (Chain *self, const Node *node, const CoursePoint *before)
{
  const CoursePoint *point = point_of (self, node);
  const SubseaPose *pose = &point->pose;
  Pose3 measured = course_original (self->course, point->time);

  double start = fmax (known_or (fmax (pose->sigma_north, pose->sigma_east), 0), LEAST_START_SIGMA);
  double place = before ? INFINITY : start;
  double depth = !before || point->depths > before->depths ? self->vehicle->depth.sigma : UNMEASURED_DEPTH_SIGMA;
  double tilt = fmax (self->vehicle->attitude.tilt_sigma, LEAST_SIGMA);
  double heading = fmax (known_or (pose->sigma_heading, self->vehicle->attitude.heading_bias_sigma), tilt);
  if (before)
    heading = as_white (heading, self->vehicle->attitude.heading_bias_time, utc_to_seconds (NODE_SPACING));

  double information[36] = { 0 };
  set_information (information, 0, measured.rotation, vec3 (place, place, fmax (depth, LEAST_SIGMA)));
  set_information (information, 3, measured.rotation, vec3 (tilt, tilt, heading));
  add_factor (self, &(Factor){ &factor_pose3_prior, { node->variable }, &measured, .information = information });
}

/* The DVL measures speed against a net that sways: a Gauss-Markov error. */
static void
extend_wander (Chain *self, gint64 time)
{
  double sigma = fmax (self->vehicle->dvl.wander * self->vehicle->dvl.sigma, LEAST_SIGMA);
  double keep = exp (-utc_to_seconds (time - self->wander_time) / VEHICLE_DVL_WANDER_TIME);
  double gain = sigma * sqrt (1 - keep * keep);
  guint before = self->wander;

  self->wander_time = time;
  if (self->nodes->len == 0) {
    self->wander = add_unknown (self, 3, (double[3]){ 0 }, (double[]){ sigma, sigma, sigma });
    return;
  }
  self->wander = graph_add_vector (self->graph, 3, (double[3]){ 0 });
  add_factor (self, &(Factor){ &factor_decay[3],
                               { before, self->wander },
                               (double[]){ keep, keep, keep },
                               (double[]){ gain, gain, gain } });
}

/* When the filter learns about its heading, it turns it by about as much as its variance falls. */
static double
turn_sigma (const Chain *self, const CoursePoint *from, const CoursePoint *to)
{
  double compass_walk =
      self->vehicle->attitude.heading_bias_sigma * sqrt (2 / self->vehicle->attitude.heading_bias_time);
  double walk = self->course->has_gyro ? fmax (GYRO_WALK, self->vehicle->imu.gyro_noise)
                                       : hypot (compass_walk, self->vehicle->attitude.heading_sigma);
  double learnt = known_or (fabs (square (from->pose.sigma_heading) - square (to->pose.sigma_heading)), 0);

  return sqrt (square (walk) * utc_to_seconds (to->time - from->time) + learnt);
}

static void
add_leg (Chain *self, const Node *first, const Node *second)
{
  const CoursePoint *from = point_of (self, first), *to = point_of (self, second);
  Leg leg = { pose3_between (from->plain, to->plain), utc_to_seconds (to->time - from->time) };
  guint speeds = to->speeds - from->speeds;
  double speed = speeds > 0 ? fmax (self->vehicle->dvl.sigma / sqrt (speeds), LEAST_SIGMA) : COASTING_SIGMA;
  double shift = (to->after_gap ? UNSEEN_SIGMA : speed) * leg.duration;
  double turn = to->after_gap ? UNSEEN_SIGMA : fmax (turn_sigma (self, from, to), LEAST_SIGMA);

  add_factor (self, &(Factor){ &factor_leg,
                               { first->variable, second->variable, self->speed_scale, self->wander },
                               &leg,
                               (double[]){ shift, shift, shift, turn, turn, turn } });
}

static void
add_fix (Chain *self, const SubseaFix *fix)
{
  gboolean is_usbl = fix->source == SUBSEA_FIX_USBL;
  const Vehicle *vehicle = self->vehicle;
  gint64 time = fix->header.time;
  const Node *node = find_node (self, time);
  Pose3 body = pose3_between (point_of (self, node)->plain, course_plain (self->course, time));
  NodeFix data = { pose3_apply (body, is_usbl ? vehicle->usbl.mount.position : vehicle->gnss.mount.position),
                   local_plane_from_geo (&self->course->plane, (GeoPoint){ fix->latitude, fix->longitude }) };

  double noise = fix->sigma > 0 ? fix->sigma : is_usbl ? vehicle->usbl.sigma : vehicle->gnss.sigma;
  double wander = noise * (is_usbl ? vehicle->usbl.wander : vehicle->gnss.wander);
  double step = fmax (utc_to_seconds (time - self->last_fix_times[is_usbl]), LEAST_SIGMA);
  double sigma = hypot (noise, as_white (wander, VEHICLE_FIX_WANDER_TIME, step));

  self->last_fix_times[is_usbl] = time;
  add_factor (self, &(Factor){ &factor_node_fix,
                               { node->variable },
                               &data,
                               (double[]){ sigma, sigma },
                               .kernel = { KERNEL_CAUCHY, FIX_KERNEL_WIDTH * hypot (noise, wander) / sigma } });
}

static void
add_node (Chain *self)
{
  gint64 time = course_last (self->course)->time;
  gboolean is_first = self->nodes->len == 0;
  double start[7];

  if (is_first)
    self->speed_scale =
        add_unknown (self, 1, (double[]){ 0 }, (double[]){ fmax (self->vehicle->dvl.scale_sigma, LEAST_SIGMA) });
  if (is_first || time - self->wander_time >= WANDER_SPACING)
    extend_wander (self, time);

  pose3_store (is_first ? course_original (self->course, time) : reckon_from (self, last_node (self), time), start);
  Node node = { self->course->points->len - 1, graph_add_pose3 (self->graph, start) };
  add_depth_and_attitude (self, &node, is_first ? NULL : point_of (self, last_node (self)));
  if (!is_first)
    add_leg (self, last_node (self), &node);
  g_array_append_val (self->nodes, node);

  guint used = 0;
  for (; used < self->fixes->len && g_array_index (self->fixes, SubseaFix, used).header.time <= time; used++)
    if (course_covers (self->course, g_array_index (self->fixes, SubseaFix, used).header.time))
      add_fix (self, &g_array_index (self->fixes, SubseaFix, used));
  g_array_remove_range (self->fixes, 0, used);
  graph_update (self->graph);
}

void
chain_add (Chain *chain, const SubseaRecord *record)
{
  if (record->kind == SUBSEA_KIND_FIX && isfinite (((const SubseaFix *) record)->latitude))
    g_array_append_vals (chain->fixes, record, 1);

  if (record->kind == SUBSEA_KIND_POSE && chain->course->points->len > 0 &&
      (chain->nodes->len == 0 ||
       course_last (chain->course)->time - point_of (chain, last_node (chain))->time >= NODE_SPACING))
    add_node (chain);
}
