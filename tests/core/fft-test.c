/* The transforms, against their definition. */
#include "fft.h"

#include <math.h>

static void
test_a_wave_lands_in_its_bin (void)
{
  enum {
    SIZE = 40,
    BIN = 3
  };
  g_autoptr (Fft) fft = fft_new_complex (SIZE);
  FftComplex *samples = fft_complex_new (SIZE), *spectrum = fft_complex_new (SIZE);

  for (int i = 0; i < SIZE; i++)
    samples[i] = (FftComplex){ cos (2 * G_PI * BIN * i / SIZE), sin (2 * G_PI * BIN * i / SIZE) };
  fft_complex_forward (fft, samples, spectrum);
  for (int i = 0; i < SIZE; i++)
    g_assert_cmpfloat_with_epsilon (spectrum[i].real, i == BIN ? SIZE : 0, 1e-4);

  fft_complex_backward (fft, spectrum, samples);
  g_assert_cmpfloat_with_epsilon (samples[1].imaginary, SIZE * sin (2 * G_PI * BIN / SIZE), 1e-4);
  fft_array_free (samples);
  fft_array_free (spectrum);
}

static void
test_good_sizes_are_near (void)
{
  for (guint least = 2; least < 5000; least++)
    g_assert_true (fft_good_size (least) >= least && fft_good_size (least) < 2 * least);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/fft/a-wave-lands-in-its-bin", test_a_wave_lands_in_its_bin);
  g_test_add_func ("/fft/good-sizes-are-near", test_good_sizes_are_near);
  return g_test_run ();
}
