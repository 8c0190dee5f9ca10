/* Finds damage in the weights of XTF samples. One wrong bit makes a ping many times too bright or too dark. */
#pragma once

#include <glib.h>

/* Of one channel. Zero it to start. */
typedef struct {
  int weight;   /* of the last ping that was believed */
  float level;  /* its mean echo; 0 if there is none yet */
  guint agreed; /* pings in a row that were believed */

  int doubted_weight;
  guint doubted; /* pings in a row that had it */
} XtfWeights;

/* Whether @weight is near that of the last ping. */
gboolean xtf_weight_is_steady (const XtfWeights *history, int weight);

/* @samples were decoded with @weight. Returns FALSE if it is damaged, and then scales them by the earlier one. */
gboolean xtf_weight_check (XtfWeights *history, int weight, gboolean other_side_is_steady, float *samples,
                           guint count);
