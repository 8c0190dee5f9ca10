/* How a camera has moved between two pictures of the net (Haugland, 2.2.3 and 4.2.3). */
#pragma once

#include "matching.h"
#include "net.h"

typedef struct {
  Pose3 motion;          /* the camera at b, in its frame at a */
  double covariance[36]; /* of a shift and then a turn, both in its frame at b */
  guint inliers;
} TwoView;

typedef enum {
  TWO_VIEW_MEASURED,
  TWO_VIEW_UNLIKE,   /* too few matches fit one homography */
  TWO_VIEW_IN_LINE,  /* they lie along a rope or two */
  TWO_VIEW_NOT_FLAT, /* the pictures or the DVL show a bend, or they disagree about the plane */
} TwoViewVerdict;

#define TWO_VIEW_LEAST_INLIERS 12 /* three times what fixes a homography */

/* Each of the @planes is in its own camera's frame. It removes the @matches that do not fit. */
TwoViewVerdict two_view_measure (GArray *matches, const NetPlane planes[2], TwoView *view);

/* Adds an error that the pictures cannot show, along and about each axis. */
void two_view_doubt (TwoView *view, double shift, double turn);
