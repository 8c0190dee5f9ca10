/* One sounding of a single beam, and what became of it. */
#pragma once

#include "geodesy.h"

#include <glib.h>

typedef enum {
  PLUMB_USED,
  PLUMB_LOST,    /* the sounder had no bottom */
  PLUMB_STUCK,   /* it repeated an old value */
  PLUMB_ERRATIC, /* it jumped about */
  PLUMB_SHALLOW, /* a fish, weed, or the wake */
  PLUMB_DEEP,
  PLUMB_SECOND_RETURN, /* by way of the surface, so at twice the depth */
  PLUMB_MISFIT,        /* off the ground that the others describe */
  PLUMB_OUTSIDE,       /* the shoreline, or the map */
  PLUMB_VERDICTS,
} PlumbVerdict;

typedef struct {
  gint64 time; /* 0 if it has none */
  GeoPoint position;
  Vec2 place;         /* on the chart, in cells */
  float range;        /* from the transducer, as measured */
  float depth;        /* below the chart's datum */
  float traced_range; /* to the bottom in the echoes, for when the sounder's own is false; NaN if there is none */
  PlumbVerdict verdict;
  guint starts_file : 1;
  guint is_doubted : 1; /* until it is found to fit the ground that the others describe */
} Plumb;

#define LEAST_RANGE 0.05      /* m; sounders write 0 when they have no bottom */
#define GREATEST_RANGE 9990.0 /* m; or a row of nines */

static inline gboolean
plumb_has_bottom (const Plumb *plumb)
{
  return plumb->range > LEAST_RANGE && plumb->range < GREATEST_RANGE && fabsf (plumb->depth) < 2 * GREATEST_RANGE;
}

static inline const char *
plumb_verdict_text (PlumbVerdict verdict)
{
  static const char *const texts[] = { "used", "lost",          "stuck",  "erratic", "shallow",
                                       "deep", "second_return", "misfit", "outside" };
  return texts[verdict];
}

#define FOR_EACH_PLUMB(plumb, array)                                                                               \
  for (Plumb *plumb = (Plumb *) (gpointer) (array)->data;                                                          \
       plumb < (Plumb *) (gpointer) (array)->data + (array)->len; plumb++)
