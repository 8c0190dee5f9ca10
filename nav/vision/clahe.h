/* Contrast-limited adaptive histogram equalisation, toward a Rayleigh distribution (Haugland, 4.2.1). It evens out
 * the lamp's beam and lifts the contrast that the water took, without making the dark water itself grey. */
#pragma once

#include <glib.h>

typedef struct {
  guint regions;     /* along each side of the picture */
  double clip_limit; /* the most that a level may count, in means of all levels; it limits the gain of noise */
  double alpha;      /* of the Rayleigh distribution: its commonest level, as a share of white */
} ClaheOptions;

extern const ClaheOptions clahe_defaults;

typedef struct _Clahe Clahe;

/* The levels of the result run from @black to @white. */
Clahe *clahe_new (const ClaheOptions *options, guint width, guint height, guint8 black, guint8 white);
void clahe_free (Clahe *clahe);

/* Changes a picture of one byte for each pixel in place. @stride is the bytes from one row to the next. A black
 * picture stays black, so that it cannot pass for a view of something. */
void clahe_apply (Clahe *clahe, guint8 *pixels, gsize stride);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Clahe, clahe_free)
