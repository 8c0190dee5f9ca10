/* What the two files of the chain share: its nodes. */
#pragma once

#include "chain.h"
#include "pose-factors.h"
#include "timed.h"
#include "wander.h"

#define LEAST_SIGMA 1e-4 /* of anything, since a vehicle file may say that a value is exact */

typedef struct {
  gint64 time;
  Pose3 plain;
  guint point; /* of the trail */
  guint variable;
} Node;

struct _Chain {
  Trail *trail;
  const Vehicle *vehicle;
  Graph *graph;

  GArray *nodes;
  guint speed_scale, camera; /* variables */
  Wander wander;             /* of the DVL */
  gboolean has_clock;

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

static inline const TrailPoint *
point_of (const Chain *self, const Node *node)
{
  return trail_point (self->trail, node->point);
}

/* The last that is not after @time, or the first. */
static inline const Node *
find_node (const Chain *self, gint64 time)
{
  guint count = timed_count_until (self->nodes, time);
  return node_at (self, MAX (count, 1) - 1);
}

/* Where the vehicle is at @time if it has followed the trail from @node. */
static inline Pose3
reckon_from (Chain *self, const Node *node, gint64 time)
{
  return pose3_compose (pose3_load (graph_value (self->graph, node->variable)),
                        pose3_between (node->plain, trail_plain_pose3 (self->trail, time)));
}
