/* Finds damage in the weights of XTF samples. One wrong bit makes a ping many times too bright or too dark. */
#pragma once

#include <glib.h>

/* Of one channel. Zero it to start. */
typedef struct {
  int weight;   /* of the last ping that was believed */
  float level;  /* its mean echo; 0 if there is none yet */
  guint agreed; /* pings in a row that were believed, and were alike */

  int doubted_weight;
  guint doubted; /* pings in a row that had it */
} XtfWeights;

/* What the other side of a ping says of a leap in this side's weight. */
typedef enum {
  XTF_WITNESS_UNSURE,   /* it is missing, or has leapt too */
  XTF_WITNESS_STEADY,   /* it has not leapt */
  XTF_WITNESS_CONFIRMS, /* it has the same weight, in a file whose writer always makes it so */
} XtfWitness;

/* Whether @weight is near that of the last ping. */
gboolean xtf_weight_is_steady (const XtfWeights *history, int weight);

/* @samples were decoded with @weight. Returns FALSE if it is damaged, and then scales them by the earlier one. */
gboolean xtf_weight_check (XtfWeights *history, int weight, XtfWitness witness, float *samples, guint count);
