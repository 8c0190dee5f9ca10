/* The graph of the trail's corrections, under one account of how its positions were made. */
#pragma once

#include "covariance2.h"
#include "drift-factors.h"
#include "notes.h"
#include "trail.h"
#include "wander.h"

typedef struct _Model Model;

typedef struct {
  const char *name;
  gboolean is_towed; /* the heading's flutter is the compass's own, and positions do not depend on the heading */

  /* Gives those sigmas of the navigation's calibration that are not zero. Optional. */
  void (*begin) (Model *model, double navigation[NAVIGATION_SIZE]);
  /* Adds the factors of the newest knot. */
  void (*add_knot) (Model *model, guint index);
  /* Sets the figures of what it has learnt. Optional. */
  void (*report) (Model *model, Notes *notes);
} ModelClass;

extern const ModelClass reckoned_model, held_model;

struct _Model {
  const ModelClass *klass;
  const Trail *trail;
  gboolean start_in_doubt; /* control points are to decide where the survey lies */
  Vec2 blind;              /* a unit vector along which model_correct_point leaves the track as it came, or zero */

  Graph *graph;
  guint navigation; /* the calibration's variable */
  GArray *knots;    /* of guint: their variables */
  Wander motion;    /* the class's own: the gyro's bias, or the tow */
  Wander fixes[2];  /* by SubseaFixSource */
  double compass;   /* the last reading, less the plain heading */
};

Model *model_new (const ModelClass *klass, const Trail *trail, gboolean start_in_doubt);
void model_free (Model *model);

/* Takes in the trail's new knots. */
void model_follow_trail (Model *model);

/* The trail must cover the times of these. */
void model_add_fix (Model *model, const SubseaFix *fix);

/* The estimates. A time after the last knot is not followed: use model_correct_point. */
Pose2 model_pose (Model *model, gint64 time);
Vec2 model_place (Model *model, guint variable);
Covariance2 model_place_covariance (Model *model, guint variable);

/* Of where the vehicle was at the one time, relative to the other. */
Covariance2 model_drift (Model *model, gint64 earlier, gint64 later);

/* The later pose in the frame of the earlier, with the covariance of that, as a link would measure it. */
Pose2 model_predict_link (Model *model, gint64 earlier, gint64 later, double covariance[9]);

/* @point as the graph now has it, with its sigmas. It may be later than the last knot. */
SubseaPose model_correct_point (Model *model, const TrailPoint *point);

/* For the classes, and for a sensor's own factors. */

Instant model_instant (const Model *model, gint64 time);

static inline guint
model_knot (const Model *model, guint index)
{
  return g_array_index (model->knots, guint, index);
}

/* A link that is yet to be measured, and its @variables. */
Link model_describe_link (const Model *model, gint64 earlier, gint64 later, guint variables[LINK_MOST_KNOTS]);

/* Says that the compass's slow error at a knot is @keep times that at the one before, with noise of @sigma. */
void model_add_compass (Model *model, guint index, double keep, double sigma);

/* For an estimator's own @pose: gives it its uncertainty, and says that it is corrected. */
static inline void
pose_mark_corrected (SubseaPose *pose, Covariance2 spread, double heading_sigma)
{
  pose->sigma_north = sqrt (fmax (spread.xx, 0));
  pose->sigma_east = sqrt (fmax (spread.yy, 0));
  pose->covariance_north_east = spread.xy;
  pose->sigma_heading = heading_sigma;
  pose->flags |= SUBSEA_POSE_CORRECTED;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Model, model_free)
