/* What a factor is: one small function of a few variables, and the noise of its measurement. */
#pragma once

#include <glib.h>

enum {
  VARIABLE_MAX_SIZE = 12,
  FACTOR_MAX_SIZE = 12,
  FACTOR_MAX_VARIABLES = 8,
};

/* Jacobians and covariances are by a variable's step, which has as many numbers as it has degrees of freedom. */
typedef enum {
  VARIABLE_VECTOR, /* a point, calibration values or any other plain numbers; a step is added */
  VARIABLE_POSE2,  /* x, y and an angle; a step is added, and the angle wrapped */
  VARIABLE_POSE3,  /* x, y, z, then the quaternion world_from_body as w, x, y, z; a step is a shift in the world's
                      frame, then a rotation vector in the body's frame */
} VariableKind;

/* Gives the @residual of the measurement in @data at the @values of its variables. Unless @jacobians is NULL, it
 * also fills in the derivatives: for each variable a zeroed matrix, row by row, with a row for each number of the
 * residual and a column for each number of the step. */
typedef void (*FactorFunc) (const void *data, const double *const *values, double *residual,
                            double *const *jacobians);

typedef struct {
  FactorFunc evaluate;
  guint size; /* of the residual */
  guint variable_count;
  gsize data_size;
} FactorType;

/* What a factor costs as its residual grows past the kernel's width. */
typedef enum {
  KERNEL_NONE,   /* the square */
  KERNEL_HUBER,  /* a straight line: an outlier pulls with a fixed force */
  KERNEL_CAUCHY, /* a logarithm: its pull fades slowly */
} KernelKind;

typedef struct {
  KernelKind kind;
  double width; /* sigmas */
} Kernel;

/* Describes a factor to the graph, which copies all of it. */
typedef struct {
  const FactorType *type;
  guint variables[FACTOR_MAX_VARIABLES]; /* all different */
  const void *data;

  /* The noise: at most one of these. With none, the residual is already in sigmas. */
  const double *sigmas;
  const double *covariance;
  const double *information; /* may be singular, where a measurement says nothing of some direction */

  Kernel kernel;
} Factor;
