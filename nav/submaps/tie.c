/* Fits the differences of depth by all that can cause them, and keeps the part that the graph estimates.
 *
 * A rolled head tilts two passes against each other, and a pitched one shifts them, as drift does. So both are
 * measured together, and the graph tells them apart: the head's offsets turn with the vehicle, and drift does not.
 */
#include "tie.h"

#include "moments.h"
#include "scalar.h"

#include <string.h>

/* What a rigid sub-map leaves out, as sigmas. Its lift is free, so that no tide is taken for drift. */
#define TILT_SLACK (0.1 * DEGREE) /* the slow errors of the vehicle's own roll and pitch */
#define DEPTH_SLACK 0.025         /* cells: the slow error of its depth, which tilts and bends an overlap */
#define TURN_SLACK (0.15 * DEGREE)
#define SHIFT_SLACK 0.04 /* cells */
#define DRIFT_SLACK 0.1  /* of the drift within each sub-map, most of which cancels about the middle */

#define NEXT_TO_NOTHING 1e-9 /* of the greatest information; it settles the directions that have none */

enum {
  RESIDUAL,
  FORWARD,
  RIGHT,
  TURN,
  CALIBRATION,
  SLACK_X = CALIBRATION + CALIBRATION_SIZE,
  SLACK_Y,
  SLACK_TURN,
  BEND_XX,
  BEND_XY,
  BEND_YY,
  TILT_X,
  TILT_Y,
  LIFT,
  COLUMNS,
};

/* Adds how the depth at @place grows with the calibration of @head, times @sign. The place counts as abeam, and
 * @height is a smooth one: any noise in these would pass for a sign of the calibration. */
static void
add_calibration (Vec2 place, Vec2 slope, double height, Pose2 vehicle, guint head, double sign, double *row)
{
  Vec2 bow = vec2_from_angle (vehicle.angle), level = vec2_sub (place, vehicle.position);
  Vec3 arm = vec3 (0, vec2_cross (bow, level), height);
  Vec3 normal = vec3 (-vec2_dot (bow, slope), -vec2_cross (bow, slope), 1), leverage = vec3_cross (arm, normal);

  row[HEAD_SIZE * head + HEAD_ROLL] += sign * leverage.x;
  row[HEAD_SIZE * head + HEAD_PITCH] += sign * leverage.y;
  row[SWATH_CURL] -= sign * square (arm.y) / fmax (arm.z, fabs (arm.y) / 5 + 1e-3);
}

/* The ping that saw the middle of the overlap, among those that were used. */
static const Station *
middle_station (const Submap *submap, const GArray *pairs, guint end)
{
  double sum = 0, weight = 0;

  for (guint i = 0; i < pairs->len; i++) {
    const Pair *pair = &g_array_index (pairs, Pair, i);
    sum += pair->weight * pair->pings[end];
    weight += pair->weight;
  }
  return &submap->stations[lround (sum / weight)];
}

/* @ends are the vehicle's poses at the two times, and @heights the head's above the middle of the overlap. */
static Moments
sum_pairs (const Submap *const submaps[2], const Registration *registration, const Pose2 ends[2],
           const double heights[2])
{
  Vec2 bow = vec2_from_angle (ends[0].angle);
  Moments moments = { 0 };

  for (guint i = 0; i < registration->pairs->len; i++) {
    const Pair *pair = &g_array_index (registration->pairs, Pair, i);
    Vec2 bumps = vec2_sub (vec2_lerp (pair->slopes[0], pair->slopes[1], 0.5), registration->mean_slope);
    Vec2 slope = vec2_add (registration->mean_slope, covariance2_apply (registration->seen, bumps));
    Vec2 arm = vec2_sub (pair->place, registration->centre);

    double row[COLUMNS] = {
      [RESIDUAL] = pair->difference + registration->lift,
      [FORWARD] = -vec2_dot (bow, slope),
      [RIGHT] = -vec2_cross (bow, slope),
      [TURN] = vec2_cross (slope, vec2_sub (pair->place, ends[1].position)),
      [SLACK_X] = slope.x,
      [SLACK_Y] = slope.y,
      [SLACK_TURN] = vec2_cross (slope, arm),
      [BEND_XX] = arm.x * arm.x,
      [BEND_XY] = arm.x * arm.y,
      [BEND_YY] = arm.y * arm.y,
      [TILT_X] = arm.x,
      [TILT_Y] = arm.y,
      [LIFT] = 1,
    };
    for (guint end = 0; end < 2; end++) {
      const Station *station = &submaps[end]->stations[pair->pings[end]];
      add_calibration (pair->place, slope, heights[end] + vec2_dot (registration->mean_slope, arm),
                       end ? pose2_compose (registration->pose, station->vehicle) : station->vehicle, station->head,
                       end ? 1 : -1, &row[CALIBRATION]);
    }
    moments_add (&moments, row, COLUMNS, pair->weight / registration->variance);
  }
  return moments;
}

static void
remove_slack (Moments *moments, const Submap *const submaps[2])
{
  double shift = square (SHIFT_SLACK * fmax (submaps[0]->cell, submaps[1]->cell)) +
                 square (DRIFT_SLACK * submaps[0]->record.drift) + square (DRIFT_SLACK * submaps[1]->record.drift);

  moments->at[SLACK_X][SLACK_X] += 1 / shift;
  moments->at[SLACK_Y][SLACK_Y] += 1 / shift;
  moments->at[SLACK_TURN][SLACK_TURN] += 1 / square (TURN_SLACK);
  for (guint shape = BEND_XX; shape <= TILT_Y; shape++) {
    double mean_square = moments->at[shape][shape] / moments->at[LIFT][LIFT];
    double variance = square (DEPTH_SLACK * submaps[1]->cell) / mean_square;
    moments->at[shape][shape] += 1 / (variance + (shape >= TILT_X ? square (TILT_SLACK) : 0));
  }
  moments_eliminate (moments, SLACK_X, COLUMNS);
}

Tie
tie_measure (const Submap *const submaps[2], const Registration *registration,
             const double calibration[CALIBRATION_SIZE])
{
  Tie tie;
  Pose2 ends[2];
  double heights[2];

  for (guint end = 0; end < 2; end++) {
    const Station *station = middle_station (submaps[end], registration->pairs, end);
    ends[end] = end ? pose2_compose (registration->pose, station->vehicle) : station->vehicle;
    heights[end] = registration->depth - (end ? registration->lift : 0) - station->depth;
    tie.times[end] = station->time;
    tie.offsets[end] = pose2_unapply (ends[end], registration->centre);
  }

  Moments moments = sum_pairs (submaps, registration, ends, heights);
  double greatest = 1, step[1 + TIE_SIZE];
  remove_slack (&moments, submaps);
  for (guint i = TURN; i <= TIE_SIZE; i++)
    greatest = fmax (greatest, moments.at[i][i]);

  for (guint i = 0; i < TIE_SIZE; i++) {
    moments.at[1 + i][1 + i] += NEXT_TO_NOTHING * greatest / (1 + i < TURN ? square (submaps[1]->width) : 1);
    for (guint j = 0; j <= i; j++)
      tie.information[i * TIE_SIZE + j] = tie.information[j * TIE_SIZE + i] = moments.at[1 + i][1 + j];
  }

  moments_solve (&moments, 1 + TIE_SIZE, step);
  tie.measured = pose2_between (ends[0], ends[1]);
  memcpy (tie.mean, &step[FORWARD], sizeof tie.mean);

  /* The curl is only allowed for: the soundings are placed without it. */
  for (guint i = 0; i < SWATH_CURL; i++)
    tie.mean[3 + i] += calibration[i];
  return tie;
}

static void
evaluate (const void *data, const double *const *values, double *residual, double *const *jacobians)
{
  const TieData *tie = data;
  guint last = tie->link.knot_count;

  factor_link[last].evaluate (&tie->link, values, residual, jacobians);
  for (guint i = 0; i < CALIBRATION_SIZE; i++) {
    residual[3 + i] = values[last][i];
    if (jacobians)
      jacobians[last][(3 + i) * CALIBRATION_SIZE + i] = 1;
  }
  for (guint i = 0; i < TIE_SIZE; i++)
    residual[i] -= tie->mean[i];
}

const FactorType factor_tie[LINK_MOST_KNOTS + 1] = {
  [2] = { evaluate, TIE_SIZE, 3, sizeof (TieData) },
  [3] = { evaluate, TIE_SIZE, 4, sizeof (TieData) },
  [4] = { evaluate, TIE_SIZE, 5, sizeof (TieData) },
};

guint
tie_add (const Tie *tie, Model *model, guint calibration)
{
  Factor factor = { .information = tie->information, .kernel = OUTLIER_KERNEL };
  TieData data = { model_describe_link (model, tie->times[0], tie->times[1], factor.variables) };

  data.link.measured = tie->measured;
  memcpy (data.mean, tie->mean, sizeof data.mean);
  factor.variables[data.link.knot_count] = calibration;
  factor.type = &factor_tie[data.link.knot_count];
  factor.data = &data;
  return graph_add_factor (model->graph, &factor);
}
