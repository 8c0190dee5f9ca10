/* Learns how bright ordinary seabed is for one transducer, from many pings.
 *
 * The logarithm of that brightness is the sum of three curves: one by the angle of incidence (how the seabed
 * scatters), one by the angle from the transducer's axis (its beam, which roll turns), and one by range (spreading,
 * absorption and the sonar's own gain). Roll and changes of altitude tell them apart. Where they do not, the split
 * is arbitrary, but their sum is still right.
 */
#pragma once

#include "floats.h"

#include <math.h>

/* One side of one ping. */
typedef struct {
  float *samples;
  guint count;
  guint first;           /* the first sample of seabed */
  double start, spacing; /* sample i is centred at start + (i + 0.5) * spacing */
  double nadir;          /* the slant range to nadir; more than 0 */
  double roll;           /* by which the beam is turned down */
  gboolean is_ground_range;
} Echoes;

static inline double
echoes_slant_range (const Echoes *echoes, double index)
{
  double range = echoes->start + (index + 0.5) * echoes->spacing;
  return echoes->is_ground_range ? sqrt (range * range + echoes->nadir * echoes->nadir)
                                 : MAX (range, echoes->nadir);
}

static inline gboolean
echoes_are_laid_out_alike (const Echoes *a, const Echoes *b)
{
  return a->count == b->count && a->start == b->start && fabs (a->spacing - b->spacing) <= 1e-4 * a->spacing;
}

typedef struct _GainModel GainModel;

GainModel *gain_model_new (void);
void gain_model_free (GainModel *model);

/* Once the model is solved, echoes far from it, such as wrecks and shadows, count for little. */
void gain_model_learn (GainModel *model, const Echoes *echoes, double weight);

/* Brings the curves up to date, and then keeps the share @memory of all that was learnt. */
void gain_model_solve (GainModel *model, double memory);

gboolean gain_model_is_solved (const GainModel *model);

/* Divides the echoes by the brightness of ordinary seabed. */
void gain_model_apply (GainModel *model, const Echoes *echoes);
