/* The matched filter of a linear chirp (Hogstad 7.2): the correlation of what was heard with what was sent. */
#pragma once

#include <glib.h>

/* A window lowers the sidelobes of a strong echo, and widens it. None goes below -(20 log BT + 3) dB. */
typedef enum {
  CHIRP_WINDOW_HAMMING,  /* -43 dB; the echo is 1.30 c/2B wide at half its power */
  CHIRP_WINDOW_NONE,     /* -13 dB; 0.89 */
  CHIRP_WINDOW_HANN,     /* -31 dB, and falling fast; 1.44 */
  CHIRP_WINDOW_BLACKMAN, /* -58 dB; 1.64 */
} ChirpWindow;

typedef struct {
  double frequency; /* at its middle, in the samples: 0 at baseband */
  double bandwidth; /* negative if it sweeps down */
  double duration;
  double rate; /* samples a second, where a complex sample is one */
  ChirpWindow window;
  gboolean is_complex; /* the samples are pairs, real and imaginary */
} Chirp;

/* The samples of one pulse. */
#define CHIRP_LONGEST (1 << 20)

typedef struct _MatchedFilter MatchedFilter;

/* For up to @count samples at a time. The pulse must have from 1 to CHIRP_LONGEST samples. */
MatchedFilter *matched_filter_new (const Chirp *chirp, guint count);
void matched_filter_free (MatchedFilter *self);

gboolean matched_filter_suits (const MatchedFilter *self, const Chirp *chirp, guint count);

/* Gives the envelope at each of the @count samples. An echo peaks at its first sample, with its own amplitude. */
void matched_filter_apply (MatchedFilter *self, const float *samples, guint count, float *envelope);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (MatchedFilter, matched_filter_free)
