/* This is the only file that uses FFTW, which is under the GPL. */
#include "fft.h"

#include <fftw3.h>

#define ALIGNMENT 64 /* bytes */

/* A measured plan would depend on the clock, and so would the last bits of each result. */
#define PLANNING FFTW_ESTIMATE

struct _Fft {
  fftwf_plan forward, backward;
};

/* FFTW's planner has state of its own, which all threads share. */
static GMutex planner_lock;

float *
fft_real_new (gsize count)
{
  return g_aligned_alloc0 (count, sizeof (float), ALIGNMENT);
}

FftComplex *
fft_complex_new (gsize count)
{
  return g_aligned_alloc0 (count, sizeof (FftComplex), ALIGNMENT);
}

void
fft_array_free (gpointer array)
{
  g_aligned_free (array);
}

guint
fft_good_size (guint least)
{
  guint power = 2;
  while (power < least)
    power *= 2;

  for (guint eighths = 5; power >= 16 && eighths <= 6; eighths++)
    if (power / 8 * eighths >= least)
      return power / 8 * eighths;
  return power;
}

Fft *
fft_new_complex (guint size)
{
  Fft *fft = g_new (Fft, 1);
  gpointer samples = fft_complex_new (size), spectrum = fft_complex_new (size);

  g_mutex_lock (&planner_lock);
  fft->forward = fftwf_plan_dft_1d ((int) size, samples, spectrum, FFTW_FORWARD, PLANNING);
  fft->backward = fftwf_plan_dft_1d ((int) size, spectrum, samples, FFTW_BACKWARD, PLANNING);
  g_mutex_unlock (&planner_lock);

  fft_array_free (samples);
  fft_array_free (spectrum);
  return fft;
}

Fft *
fft_new_real_2d (guint rows, guint columns)
{
  Fft *fft = g_new (Fft, 1);
  gpointer picture = fft_real_new ((gsize) rows * columns);
  gpointer spectrum = fft_complex_new ((gsize) rows * (columns / 2 + 1));

  g_mutex_lock (&planner_lock);
  fft->forward = fftwf_plan_dft_r2c_2d ((int) rows, (int) columns, picture, spectrum, PLANNING);
  fft->backward = fftwf_plan_dft_c2r_2d ((int) rows, (int) columns, spectrum, picture, PLANNING);
  g_mutex_unlock (&planner_lock);

  fft_array_free (picture);
  fft_array_free (spectrum);
  return fft;
}

void
fft_free (Fft *fft)
{
  g_mutex_lock (&planner_lock);
  fftwf_destroy_plan (fft->forward);
  fftwf_destroy_plan (fft->backward);
  g_mutex_unlock (&planner_lock);
  g_free (fft);
}

void
fft_complex_forward (const Fft *fft, const FftComplex *samples, FftComplex *spectrum)
{
  fftwf_execute_dft (fft->forward, (gpointer) samples, (gpointer) spectrum);
}

void
fft_complex_backward (const Fft *fft, const FftComplex *spectrum, FftComplex *samples)
{
  fftwf_execute_dft (fft->backward, (gpointer) spectrum, (gpointer) samples);
}

void
fft_real_forward (const Fft *fft, const float *picture, FftComplex *spectrum)
{
  fftwf_execute_dft_r2c (fft->forward, (float *) picture, (gpointer) spectrum);
}

void
fft_real_backward (const Fft *fft, FftComplex *spectrum, float *picture)
{
  fftwf_execute_dft_c2r (fft->backward, (gpointer) spectrum, picture);
}
