/* The matched filter of a linear chirp, as a product of spectra.
 *
 * The replica is complex. So it also picks the positive frequencies out of real samples, and the magnitude of the
 * result is the envelope, with no more filtering.
 */
#include "matched-filter.h"

#include "fft.h"

#include <math.h>
#include <string.h>

struct _MatchedFilter {
  Chirp chirp;
  guint count, size;
  Fft *fft;
  FftComplex *replica; /* its spectrum, scaled */
  FftComplex *signal, *spectrum;
};

/* @place runs from -1/2 to 1/2 along the pulse. */
static double
weigh (ChirpWindow window, double place)
{
  static const double terms[][3] = {
    [CHIRP_WINDOW_HAMMING] = { 0.54, 0.46, 0 },
    [CHIRP_WINDOW_NONE] = { 1, 0, 0 },
    [CHIRP_WINDOW_HANN] = { 0.5, 0.5, 0 },
    [CHIRP_WINDOW_BLACKMAN] = { 0.42, 0.5, 0.08 },
  };
  return terms[window][0] + terms[window][1] * cos (2 * G_PI * place) + terms[window][2] * cos (4 * G_PI * place);
}

static void
make_replica (MatchedFilter *self, guint length)
{
  const Chirp *chirp = &self->chirp;
  double total_weight = 0;
  for (guint i = 0; i < length; i++)
    total_weight += weigh (chirp->window, (i + 0.5) / length - 0.5);

  /* Half of a real signal's amplitude is at the negative frequencies. */
  double scale = (chirp->is_complex ? 1 : 2) / (total_weight * self->size);

  for (guint i = 0; i < length; i++) {
    double time = i / chirp->rate - chirp->duration / 2;
    double phase = 2 * G_PI * (chirp->frequency + chirp->bandwidth * time / (2 * chirp->duration)) * time;
    double amplitude = scale * weigh (chirp->window, (i + 0.5) / length - 0.5);
    self->signal[i] = (FftComplex){ amplitude * cos (phase), amplitude * sin (phase) };
  }
  fft_complex_forward (self->fft, self->signal, self->replica);
}

MatchedFilter *
matched_filter_new (const Chirp *chirp, guint count)
{
  guint length = CLAMP (lround (chirp->duration * chirp->rate), 1, CHIRP_LONGEST);
  guint size = fft_good_size (count + length); /* so that near echoes do not wrap round to the far end */
  MatchedFilter *self = g_new (MatchedFilter, 1);

  *self = (MatchedFilter){
    *chirp,
    count,
    size,
    fft_new_complex (size),
    fft_complex_new (size),
    fft_complex_new (size),
    fft_complex_new (size),
  };
  make_replica (self, length);
  return self;
}

void
matched_filter_free (MatchedFilter *self)
{
  fft_free (self->fft);
  fft_array_free (self->replica);
  fft_array_free (self->signal);
  fft_array_free (self->spectrum);
  g_free (self);
}

gboolean
matched_filter_suits (const MatchedFilter *self, const Chirp *chirp, guint count)
{
  const Chirp *own = &self->chirp;
  return count <= self->count && count > self->count / 2 && own->frequency == chirp->frequency &&
         own->bandwidth == chirp->bandwidth && own->duration == chirp->duration && own->rate == chirp->rate &&
         own->window == chirp->window && own->is_complex == chirp->is_complex;
}

void
matched_filter_apply (MatchedFilter *self, const float *samples, guint count, float *envelope)
{
  FftComplex *signal = self->signal, *spectrum = self->spectrum;

  memset (signal, 0, self->size * sizeof *signal);
  if (self->chirp.is_complex)
    memcpy (signal, samples, count * sizeof *signal);
  else
    for (guint i = 0; i < count; i++)
      signal[i].real = samples[i];

  fft_complex_forward (self->fft, signal, spectrum);
  for (guint i = 0; i < self->size; i++) {
    FftComplex heard = spectrum[i], sent = self->replica[i];
    spectrum[i] = (FftComplex){ heard.real * sent.real + heard.imaginary * sent.imaginary,
                                heard.imaginary * sent.real - heard.real * sent.imaginary };
  }
  fft_complex_backward (self->fft, spectrum, signal);

  for (guint i = 0; i < count; i++) {
    float power = signal[i].real * signal[i].real + signal[i].imaginary * signal[i].imaginary;
    envelope[i] = power <= G_MAXFLOAT ? sqrtf (power) : 0;
  }
}
