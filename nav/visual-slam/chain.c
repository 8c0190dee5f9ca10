/* The graph of visual SLAM. */
#include "chain.h"

#include "outliers.h"
#include "pose-factors.h"
#include "scalar.h"
#include "utc.h"

#define NODE_SPACING SUBSEA_SECOND
#define WANDER_SPACING (5 * SUBSEA_SECOND) /* well within the time over which the DVL's wander changes */

#define COASTING_SIGMA 0.1         /* m/s, of the filter's speed while the DVL is out */
#define UNSEEN_SIGMA 1.0           /* m/s and rad/s, while there is no track at all */
#define GYRO_WALK (0.05 * DEGREE)  /* per √s: a MEMS gyro's noise, and what the filter leaves of its bias */
#define LEAST_SIGMA 1e-4           /* of anything, since a vehicle file may say that a value is exact */
#define LEAST_START_SIGMA 0.01     /* m */
#define UNMEASURED_DEPTH_SIGMA 100 /* m */
#define RANGE_SCALE_SIGMA 0.01     /* a range is a time, so this is 15 m/s in the speed of sound */

#define FIX_KERNEL_WIDTH 3 /* sigmas of one fix */
#define TIE_KERNEL_WIDTH 4 /* sigmas; the residual has six numbers */
#define VOTE_KERNEL_WIDTH 2 /* sigmas */
#define TIE_GATE 30        /* chi2 that six numbers pass all but once in 25,000 */

typedef struct {
  guint point; /* of the course */
  guint variable;
} Node;

struct _Chain {
  const Course *course;
  const Vehicle *vehicle;
  Graph *graph;
  guint factor_count;

  GArray *nodes;
  guint speed_scale, wander, camera; /* variables */
  gint64 wander_time;
  gboolean has_clock;

  GArray *fixes; /* of SubseaFix: those that wait for their node */
  gint64 last_fix_times[2];
  GPtrArray *ties;
};

Chain *
chain_new (const Course *course, const Vehicle *vehicle)
{
  Chain *self = g_new (Chain, 1);

  *self = (Chain){ course, vehicle, graph_new (NULL) };
  self->nodes = g_array_new (FALSE, FALSE, sizeof (Node));
  self->fixes = g_array_new (FALSE, FALSE, sizeof (SubseaFix));
  self->ties = g_ptr_array_new ();
  return self;
}

void
chain_free (Chain *self)
{
  graph_free (self->graph);
  g_array_unref (self->nodes);
  g_array_unref (self->fixes);
  g_ptr_array_unref (self->ties);
  g_free (self);
}

/* Nodes. */

static const Node *
node_at (const Chain *self, guint index)
{
  return &g_array_index (self->nodes, Node, index);
}

static const Node *
last_node (const Chain *self)
{
  return node_at (self, self->nodes->len - 1);
}

static const CoursePoint *
point_of (const Chain *self, const Node *node)
{
  return course_point (self->course, node->point);
}

/* The last that is not after @time, or the first. */
static const Node *
find_node (const Chain *self, gint64 time)
{
  guint low = 0, high = self->nodes->len;

  while (high - low > 1) {
    guint middle = (low + high) / 2;
    *(point_of (self, node_at (self, middle))->time <= time ? &low : &high) = middle;
  }
  return node_at (self, low);
}

/* Where the vehicle is at @time if it has followed the course from @node. */
static Pose3
reckon_from (Chain *self, const Node *node, gint64 time)
{
  return pose3_compose (pose3_load (graph_value (self->graph, node->variable)),
                        pose3_between (point_of (self, node)->plain, course_plain (self->course, time)));
}

/* The navigation's factors. */

static guint
add_factor (Chain *self, const Factor *factor)
{
  self->factor_count = graph_add_factor (self->graph, factor) + 1;
  return self->factor_count - 1;
}

static guint
add_unknown (Chain *self, guint size, const double *mean, const double *sigmas)
{
  guint variable = graph_add_vector (self->graph, size, mean);

  self->factor_count = graph_add_vector_prior (self->graph, variable, mean, sigmas) + 1;
  return variable;
}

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

static void
keep_wandering (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  double keep = *(const double *) data;

  for (gsize i = 0; i < 3; i++) {
    residual[i] = values[1][i] - keep * values[0][i];
    if (jacobians) {
      jacobians[0][4 * i] = -keep;
      jacobians[1][4 * i] = 1;
    }
  }
}

/* The DVL measures speed against a net that sways: a Gauss-Markov error. */
static void
extend_wander (Chain *self, gint64 time)
{
  static const FactorType type = { keep_wandering, 3, 2, sizeof (double) };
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
  add_factor (self, &(Factor){ &type, { before, self->wander }, &keep, (double[]){ gain, gain, gain } });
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

  add_factor (self, &(Factor){ &factor_leg, { first->variable, second->variable, self->speed_scale, self->wander },
                               &leg, (double[]){ shift, shift, shift, turn, turn, turn } });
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
  add_factor (self, &(Factor){ &factor_node_fix, { node->variable }, &data, (double[]){ sigma, sigma },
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
chain_add (Chain *self, const SubseaRecord *record)
{
  if (record->kind == SUBSEA_KIND_FIX && isfinite (((const SubseaFix *) record)->latitude))
    g_array_append_vals (self->fixes, record, 1);

  if (record->kind == SUBSEA_KIND_POSE && self->course->points->len > 0 &&
      (self->nodes->len == 0 ||
       course_last (self->course)->time - point_of (self, last_node (self))->time >= NODE_SPACING))
    add_node (self);
}

/* The camera. */

void
chain_start_clock (Chain *self, double guess, double sigma)
{
  self->camera = add_unknown (self, CAMERA_SIZE, (double[]){ guess, 0 },
                              (double[]){ fmax (sigma, LEAST_SIGMA), RANGE_SCALE_SIGMA });
  self->has_clock = TRUE;
}

double
chain_clock (Chain *self)
{
  return self->has_clock ? graph_value (self->graph, self->camera)[CAMERA_CLOCK] : 0;
}

double
chain_clock_sigma (Chain *self)
{
  double covariance[CAMERA_SIZE][CAMERA_SIZE];

  graph_covariance (self->graph, self->camera, *covariance);
  return sqrt (covariance[CAMERA_CLOCK][CAMERA_CLOCK]);
}

gint64
chain_time_of (Chain *self, gint64 stamp)
{
  return stamp + utc_from_seconds (chain_clock (self));
}

Pose3
chain_camera (const Chain *self, Pose3 pose)
{
  const Mount *mount = &self->vehicle->camera.mount;
  return pose3_compose (pose, (Pose3){ mount->position, mount->body_from_sensor });
}

gboolean
chain_separates (Chain *self, gint64 earlier_stamp, gint64 later_stamp)
{
  return find_node (self, chain_time_of (self, earlier_stamp)) != find_node (self, chain_time_of (self, later_stamp));
}

/* Ties. */

void
chain_add_tie (Chain *self, Tie *tie)
{
  PicturePair pair = { self->course, chain_camera (self, (Pose3){ .rotation = QUAT_IDENTITY }),
                       .motion = tie->view.motion };
  Factor factor = { &factor_picture_pair, .data = &pair, .covariance = tie->view.covariance,
                    .kernel = { KERNEL_CAUCHY, TIE_KERNEL_WIDTH } };

  for (guint end = 0; end < 2; end++) {
    const Node *node = find_node (self, chain_time_of (self, tie->stamps[end]));
    pair.stamps[end] = tie->stamps[end];
    pair.nodes[end] = point_of (self, node)->plain;
    factor.variables[end] = node->variable;
  }
  factor.variables[2] = self->camera;

  tie->factor = add_factor (self, &factor);
  tie->is_in_graph = tie->is_kept = TRUE;
  g_ptr_array_add (self->ties, tie);
}

gboolean
chain_try_tie (Chain *self, Tie *tie)
{
  if (!tie->is_in_graph) {
    if (!chain_separates (self, tie->stamps[0], tie->stamps[1]))
      return FALSE;
    chain_add_tie (self, tie);
    graph_switch_factor (self->graph, tie->factor, FALSE);
  }

  tie->is_kept = graph_factor_surprise (self->graph, tie->factor).chi2 < TIE_GATE;
  graph_switch_factor (self->graph, tie->factor, tie->is_kept);
  return tie->is_kept;
}

/* Ties were tested as they came, so a few wrong ones that came first may have kept many true ones out. Huber's cost
 * has one minimum, and so gives all of them the same vote again. */
static void
hear_all_ties (Chain *self)
{
  GraphOptions *options = graph_options (self->graph);

  for (guint i = 0; i < self->ties->len; i++) {
    const Tie *tie = self->ties->pdata[i];
    graph_switch_factor (self->graph, tie->factor, TRUE);
    graph_set_kernel (self->graph, tie->factor, (Kernel){ KERNEL_HUBER, VOTE_KERNEL_WIDTH });
  }

  options->cost_tolerance = outlier_defaults.cost_tolerance;
  graph_solve (self->graph);
  options->cost_tolerance = graph_defaults.cost_tolerance;
}

void
chain_settle (Chain *self)
{
  g_autofree gboolean *trusted = g_new (gboolean, self->factor_count);
  g_autofree gboolean *kept = g_new (gboolean, self->factor_count);
  OutlierOptions options = outlier_defaults;

  for (guint factor = 0; factor < self->factor_count; factor++)
    trusted[factor] = TRUE;
  for (guint i = 0; i < self->ties->len; i++)
    trusted[((Tie *) self->ties->pdata[i])->factor] = FALSE;

  /* The ties' noise is stated with room to spare, so the gate need not follow their median. */
  options.gate = TIE_GATE;
  options.least_sample = G_MAXUINT;
  hear_all_ties (self);
  if (outliers_reject (self->graph, self->factor_count, trusted, kept, &options).converged) {
    for (guint i = 0; i < self->ties->len; i++) {
      Tie *tie = self->ties->pdata[i];
      tie->is_kept = kept[tie->factor];
    }
  }
  graph_solve (self->graph);
}

/* Estimates. */

Pose3
chain_pose (Chain *self, gint64 time)
{
  const Node *before = find_node (self, time);
  gint64 from = point_of (self, before)->time;
  if (before == last_node (self) || time <= from || point_of (self, before + 1)->after_gap)
    return reckon_from (self, before, time);

  double share = (double) (time - from) / (double) (point_of (self, before + 1)->time - from);
  return pose3_lerp (reckon_from (self, before, time), reckon_from (self, before + 1, time), share);
}

void
chain_set_sigmas (Chain *self, gint64 time, SubseaPose *pose)
{
  double covariance[6][6];

  graph_covariance (self->graph, find_node (self, time)->variable, *covariance);
  pose->sigma_north = sqrt (covariance[0][0]);
  pose->sigma_east = sqrt (covariance[1][1]);
  pose->covariance_north_east = covariance[0][1];
  pose->sigma_heading = sqrt (covariance[5][5]);
}
