/* A slowly changing error: one variable for each stretch of time, tied to the one before. */
#pragma once

#include "graph.h"

/* Zero it to start. */
typedef struct {
  gboolean begun;
  guint variable;
  gint64 time;
} Wander;

/* Whether its last variable, which stands for @span, is too old for @time. */
static inline gboolean
wander_is_due (const Wander *wander, gint64 time, gint64 span)
{
  return !wander->begun || time - wander->time >= span;
}

/* Moves it on to @time. Each of its @size numbers, 3 at most, keeps a share, and gains noise of a sigma. */
void wander_extend (Wander *wander, Graph *graph, gint64 time, guint size, const double *keep,
                    const double *sigmas);

/* The same for numbers that are each a Gauss-Markov process of @sigma, which lasts for @lasting seconds. */
void wander_extend_markov (Wander *wander, Graph *graph, gint64 time, guint size, double sigma, double lasting);
