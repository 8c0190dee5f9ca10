/* Fourier transforms of floats. None is scaled, so forward and then backward multiplies by the number of samples.
 *
 * Every array must be one of its own from fft_real_new or fft_complex_new, and the input must not be the output.
 * Threads may share an Fft. */
#pragma once

#include <glib.h>

typedef struct {
  float real, imaginary;
} FftComplex;

/* Bin by bin, this gives the spectrum of the correlation of two signals. */
static inline FftComplex
fft_times_conjugate (FftComplex a, FftComplex b)
{
  return (FftComplex){ a.real * b.real + a.imaginary * b.imaginary, a.imaginary * b.real - a.real * b.imaginary };
}

/* Zeroed, and aligned for vector instructions. */
float *fft_real_new (gsize count);
FftComplex *fft_complex_new (gsize count);
void fft_array_free (gpointer array);

/* The least size from @least on that is quick to transform. */
guint fft_good_size (guint least);

typedef struct _Fft Fft;

void fft_free (Fft *fft);

/* Of @size complex samples. */
Fft *fft_new_complex (guint size);
void fft_complex_forward (const Fft *fft, const FftComplex *samples, FftComplex *spectrum);
void fft_complex_backward (const Fft *fft, const FftComplex *spectrum, FftComplex *samples);

/* Of a picture, row by row. Its spectrum has @rows rows of @columns / 2 + 1 bins, and going backward spoils it. */
Fft *fft_new_real_2d (guint rows, guint columns);
void fft_real_forward (const Fft *fft, const float *picture, FftComplex *spectrum);
void fft_real_backward (const Fft *fft, FftComplex *spectrum, float *picture);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Fft, fft_free)
