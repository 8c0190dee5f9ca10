/* The graph of visual SLAM: a pose in space for each second, held by the navigation sensors, and tied to others by
 * pictures. */
#pragma once

#include "two-view.h"
#include "visual-factors.h"

/* What two pictures say of the camera's motion between them. */
typedef struct {
  gint64 stamps[2]; /* by the camera's clock; the earlier first */
  TwoView view;

  gboolean is_in_graph;
  gboolean is_kept; /* its factor is on */
  guint factor;
} Tie;

typedef struct _Chain Chain;

/* It keeps the pointer. */
Chain *chain_new (Trail *trail);
void chain_free (Chain *chain);

/* Takes in the trail's newest point, and the fixes that it holds ready. */
void chain_follow_trail (Chain *chain);

/* Ties can be added once the clock's offset has a first @guess, with its @sigma. */
void chain_start_clock (Chain *chain, double guess, double sigma);

/* Goes back to the camera's own times. No tie may be added afterwards. */
void chain_drop_clock (Chain *chain);

/* The estimate of what is to be added to the camera's times, in seconds. */
double chain_clock (Chain *chain);
double chain_clock_sigma (Chain *chain);

/* When the picture with @stamp was taken, and the camera's pose when the vehicle has @pose. */
gint64 chain_time_of (Chain *chain, gint64 stamp);
Pose3 chain_camera (const Chain *chain, Pose3 pose);

/* Whether the pictures belong to different nodes, as those of a tie must. */
gboolean chain_separates (Chain *chain, gint64 earlier_stamp, gint64 later_stamp);

/* Puts @tie into the graph without a test. It must outlive the chain's use. */
void chain_add_tie (Chain *chain, Tie *tie);

/* Tests @tie against all else in the graph, keeps it or takes it back, and returns which. It may be new. */
gboolean chain_try_tie (Chain *chain, Tie *tie);

/* Tests all ties against each other once more, and solves the graph to the end. */
void chain_settle (Chain *chain);

/* The vehicle, as the graph has it. The trail must have a point. */
Pose3 chain_pose (Chain *chain, gint64 time);

/* Says that @pose is corrected, with the sigmas of the node at @time. */
void chain_mark_corrected (Chain *chain, gint64 time, SubseaPose *pose);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Chain, chain_free)
