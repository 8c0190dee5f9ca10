/* Arrays in order of time, whose items each start with their time as a gint64. */
#pragma once

#include "order.h"

static inline gint64
timed_at (const GArray *items, guint index)
{
  return *(const gint64 *) (gconstpointer) (items->data +
                                            (gsize) index * g_array_get_element_size ((GArray *) items));
}

/* For g_array_sort. */
static inline int
timed_compare (gconstpointer a, gconstpointer b)
{
  gint64 first = *(const gint64 *) a, second = *(const gint64 *) b;
  return COMPARE (first, second);
}

/* How many of the items are no later than @time. */
static inline guint
timed_count_until (const GArray *items, gint64 time)
{
  gsize stride = g_array_get_element_size ((GArray *) items);
  guint low = 0, high = items->len;

  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (*(const gint64 *) (gconstpointer) (items->data + middle * stride) <= time)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static inline guint
timed_count_before (const GArray *items, gint64 time)
{
  return time > G_MININT64 ? timed_count_until (items, time - 1) : 0;
}

/* Where a time lies between two neighbours. */
typedef struct {
  guint from, to; /* their indices, which are the same only if there is just one item */
  double share;   /* from 0 to 1 */
} TimedStep;

/* Beyond either end, it is the step at that end. There must be an item. */
static inline TimedStep
timed_find_step (const GArray *items, gint64 time)
{
  guint count = timed_count_until (items, time);
  guint to = MIN (MAX (count, 1), items->len - 1), from = MAX (to, 1) - 1;
  gint64 start = timed_at (items, from), length = timed_at (items, to) - start;

  return (TimedStep){ from, to, length > 0 ? CLAMP ((double) (time - start) / (double) length, 0, 1) : 0 };
}
