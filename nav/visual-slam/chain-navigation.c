/* Grows the chain: a node for each second, with the factors of the DVL, the depth, the attitude and the fixes. */
#include "chain-private.h"
#include "readings.h"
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
add_depth_and_attitude (Chain *self, const Node *node, const TrailPoint *before)
{
  const TrailPoint *point = point_of (self, node);
  const SubseaPose *pose = &point->pose;
  Pose3 measured = trail_original_pose3 (self->trail, point->time);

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
  graph_add_factor (self->graph,
                    &(Factor){ &factor_pose3_prior, { node->variable }, &measured, .information = information });
}

/* When the filter learns about its heading, it turns it by about as much as its variance falls. */
static double
turn_sigma (const Chain *self, const TrailPoint *from, const TrailPoint *to)
{
  double compass_walk =
      self->vehicle->attitude.heading_bias_sigma * sqrt (2 / self->vehicle->attitude.heading_bias_time);
  double walk = self->trail->has_gyro ? fmax (GYRO_WALK, self->vehicle->imu.gyro_noise)
                                      : hypot (compass_walk, self->vehicle->attitude.heading_sigma);
  double learnt = known_or (fabs (square (from->pose.sigma_heading) - square (to->pose.sigma_heading)), 0);

  return sqrt (square (walk) * utc_to_seconds (to->time - from->time) + learnt);
}

static void
add_leg (Chain *self, const Node *first, const Node *second)
{
  const TrailPoint *from = point_of (self, first), *to = point_of (self, second);
  Leg leg = { pose3_between (first->plain, second->plain), utc_to_seconds (to->time - from->time) };
  gboolean is_unseen = trail_breaks_before (to);
  guint speeds = to->speeds - from->speeds;
  double speed = speeds > 0 ? fmax (self->vehicle->dvl.sigma / sqrt (speeds), LEAST_SIGMA) : COASTING_SIGMA;
  double shift = (is_unseen ? UNSEEN_SIGMA : speed) * leg.duration;
  double turn = is_unseen ? UNSEEN_SIGMA : fmax (turn_sigma (self, from, to), LEAST_SIGMA);

  graph_add_factor (self->graph,
                    &(Factor){ &factor_leg,
                               { first->variable, second->variable, self->speed_scale, self->wander.variable },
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
  Pose3 body = pose3_between (node->plain, trail_plain_pose3 (self->trail, time));
  NodeFix data = { pose3_apply (body, fix_mount_position (fix, vehicle)),
                   local_plane_from_geo (&self->trail->plane, (GeoPoint){ fix->latitude, fix->longitude }) };

  double noise = fix_sigma (fix, vehicle);
  double wander = noise * fix_wander (fix, vehicle);
  double step = fmax (utc_to_seconds (time - self->last_fix_times[is_usbl]), LEAST_SIGMA);
  double sigma = hypot (noise, as_white (wander, VEHICLE_FIX_WANDER_TIME, step));

  self->last_fix_times[is_usbl] = time;
  graph_add_factor (self->graph,
                    &(Factor){ &factor_node_fix,
                               { node->variable },
                               &data,
                               (double[]){ sigma, sigma },
                               .kernel = { KERNEL_CAUCHY, FIX_KERNEL_WIDTH * hypot (noise, wander) / sigma } });
}

static void
add_node (Chain *self)
{
  gint64 time = trail_newest (self->trail)->time;
  gboolean is_first = self->nodes->len == 0;
  double start[7];

  if (is_first)
    self->speed_scale =
        graph_add_unknown (self->graph, 1, NULL, (double[]){ fmax (self->vehicle->dvl.scale_sigma, LEAST_SIGMA) });

  /* The DVL measures speed against a net that sways. */
  if (wander_is_due (&self->wander, time, WANDER_SPACING))
    wander_extend_markov (&self->wander, self->graph, time, 3, self->vehicle->dvl.wander * self->vehicle->dvl.sigma,
                          VEHICLE_DVL_WANDER_TIME);

  pose3_store (is_first ? trail_original_pose3 (self->trail, time) : reckon_from (self, last_node (self), time),
               start);
  Node node = { time, trail_plain_pose3 (self->trail, time), self->trail->points->len - 1,
                graph_add_pose3 (self->graph, start) };
  add_depth_and_attitude (self, &node, is_first ? NULL : point_of (self, last_node (self)));
  if (!is_first)
    add_leg (self, last_node (self), &node);
  g_array_append_val (self->nodes, node);
}

void
chain_follow_trail (Chain *chain)
{
  guint known = graph_count_factors (chain->graph);

  if (chain->nodes->len == 0 || trail_newest (chain->trail)->time - last_node (chain)->time >= NODE_SPACING)
    add_node (chain);
  for (SubseaFix fix; trail_take_fix (chain->trail, &fix);)
    if (trail_covers_closely (chain->trail, fix.header.time))
      add_fix (chain, &fix);
  if (graph_count_factors (chain->graph) > known)
    graph_update (chain->graph);
}
