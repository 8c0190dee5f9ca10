/* What the two files of the chain share: its nodes, and how variables and factors are added. */
#pragma once

#include "chain.h"
#include "pose-factors.h"

#define LEAST_SIGMA 1e-4 /* of anything, since a vehicle file may say that a value is exact */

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

static inline const Node *
node_at (const Chain *self, guint index)
{
  return &g_array_index (self->nodes, Node, index);
}

static inline const Node *
last_node (const Chain *self)
{
  return node_at (self, self->nodes->len - 1);
}

static inline const CoursePoint *
point_of (const Chain *self, const Node *node)
{
  return course_point (self->course, node->point);
}

/* The last that is not after @time, or the first. */
static inline const Node *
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
static inline Pose3
reckon_from (Chain *self, const Node *node, gint64 time)
{
  return pose3_compose (pose3_load (graph_value (self->graph, node->variable)),
                        pose3_between (point_of (self, node)->plain, course_plain (self->course, time)));
}

static inline guint
add_factor (Chain *self, const Factor *factor)
{
  self->factor_count = graph_add_factor (self->graph, factor) + 1;
  return self->factor_count - 1;
}

static inline guint
add_unknown (Chain *self, guint size, const double *mean, const double *sigmas)
{
  guint variable = graph_add_vector (self->graph, size, mean);

  self->factor_count = graph_add_vector_prior (self->graph, variable, mean, sigmas) + 1;
  return variable;
}
