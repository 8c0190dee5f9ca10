/* Masked normalised correlation by FFT. */
#include "correlation.h"

#include "fft.h"

#define CELLS (SHEET_CELLS * SHEET_CELLS)
#define HALF (SHEET_CELLS / 2 + 1) /* columns in the spectrum of a real picture */
#define BINS (SHEET_CELLS * HALF)

#define LEAST_POWER 1e-3f         /* for each cell of an overlap; below it the sums are the FFT's rounding */
#define HIGHEST_CORRELATION 0.99f /* keeps Fisher's transform finite */

typedef struct {
  FftComplex *seen, *value, *square;
} Spectra;

typedef float Sums[SHIFT_COUNT][SHIFT_COUNT];

struct _Correlator {
  Fft *fft;
  float *picture;
  FftComplex *product;
  Spectra earlier, later;
  Sums overlap, products, earlier_power, later_power;
};

static void
spectra_clear (Spectra *spectra)
{
  fft_array_free (spectra->seen);
  fft_array_free (spectra->value);
  fft_array_free (spectra->square);
}

Correlator *
correlator_new (void)
{
  Correlator *correlator = g_new (Correlator, 1);
  correlator->fft = fft_new_real_2d (SHEET_CELLS, SHEET_CELLS);
  correlator->picture = fft_real_new (CELLS);
  correlator->product = fft_complex_new (BINS);
  correlator->earlier = (Spectra){ fft_complex_new (BINS), fft_complex_new (BINS), fft_complex_new (BINS) };
  correlator->later = (Spectra){ fft_complex_new (BINS), fft_complex_new (BINS), fft_complex_new (BINS) };
  return correlator;
}

void
correlator_free (Correlator *correlator)
{
  fft_free (correlator->fft);
  spectra_clear (&correlator->earlier);
  spectra_clear (&correlator->later);
  fft_array_free (correlator->product);
  fft_array_free (correlator->picture);
  g_free (correlator);
}

/* The spectrum of @a times @b, cell by cell. */
static void
transform (Correlator *correlator, const float a[][SHEET_CELLS], const float b[][SHEET_CELLS], FftComplex *spectrum)
{
  for (int x = 0; x < SHEET_CELLS; x++)
    for (int y = 0; y < SHEET_CELLS; y++)
      correlator->picture[x * SHEET_CELLS + y] = a[x][y] * b[x][y];
  fft_real_forward (correlator->fft, correlator->picture, spectrum);
}

static void
transform_layer (Correlator *correlator, const SheetLayer *layer, const Spectra *spectra)
{
  transform (correlator, layer->seen, layer->seen, spectra->seen);
  transform (correlator, layer->value, layer->seen, spectra->value);
  transform (correlator, layer->value, layer->value, spectra->square);
}

/* For each shift, the sum of the products of the two pictures that have these spectra. */
static void
slide (Correlator *correlator, FftComplex *earlier, FftComplex *later, Sums sums)
{
  for (int bin = 0; bin < BINS; bin++)
    correlator->product[bin] = fft_times_conjugate (earlier[bin], later[bin]);
  fft_real_backward (correlator->fft, correlator->product, correlator->picture);

  for (guint i = 0; i < SHIFT_COUNT; i++) {
    const float *row = &correlator->picture[(i + SHEET_CELLS - SHIFT_REACH) % SHEET_CELLS * SHEET_CELLS];
    for (guint j = 0; j < SHIFT_COUNT; j++)
      sums[i][j] = row[(j + SHEET_CELLS - SHIFT_REACH) % SHEET_CELLS] / CELLS;
  }
}

/* How many cells make one independent sample of a correlation. It is the sum over all lags of the product of the
 * two autocorrelations (Bartlett's formula): near 1 for speckle, and hundreds for ripples. */
static double
count_cells_per_sample (FftComplex *earlier, FftComplex *later)
{
  double both = 0, earlier_sum = 0, later_sum = 0;

  for (int bin = 0; bin < BINS; bin++) {
    int twins = bin % HALF == 0 || bin % HALF == HALF - 1 ? 1 : 2;
    double earlier_power = earlier[bin].real * earlier[bin].real + earlier[bin].imaginary * earlier[bin].imaginary;
    double later_power = later[bin].real * later[bin].real + later[bin].imaginary * later[bin].imaginary;
    both += twins * earlier_power * later_power;
    earlier_sum += twins * earlier_power;
    later_sum += twins * later_power;
  }
  return fmax (CELLS * both / (earlier_sum * later_sum), 1);
}

/* The layers have no background, so their mean over any overlap is taken to be zero. */
void
correlator_run (Correlator *correlator, const SheetLayer *earlier, const SheetLayer *later, double least_overlap,
                Surface *surface)
{
  transform_layer (correlator, earlier, &correlator->earlier);
  transform_layer (correlator, later, &correlator->later);
  slide (correlator, correlator->earlier.seen, correlator->later.seen, correlator->overlap);
  slide (correlator, correlator->earlier.value, correlator->later.value, correlator->products);
  slide (correlator, correlator->earlier.square, correlator->later.seen, correlator->earlier_power);
  slide (correlator, correlator->earlier.seen, correlator->later.square, correlator->later_power);
  float cells_per_sample = count_cells_per_sample (correlator->earlier.value, correlator->later.value);

  for (int i = 0; i < SHIFT_COUNT; i++) {
    for (int j = 0; j < SHIFT_COUNT; j++) {
      float overlap = correlator->overlap[i][j], earlier_power = correlator->earlier_power[i][j];
      float later_power = correlator->later_power[i][j];
      surface->correlation[i][j] = surface->significance[i][j] = 0;
      if (overlap < least_overlap || MIN (earlier_power, later_power) < LEAST_POWER * overlap)
        continue;

      float correlation = correlator->products[i][j] / sqrtf (earlier_power * later_power);
      correlation = CLAMP (correlation, -HIGHEST_CORRELATION, HIGHEST_CORRELATION);
      surface->correlation[i][j] = correlation;
      surface->significance[i][j] =
          logf ((1 + correlation) / (1 - correlation)) / 2 * sqrtf (overlap / cells_per_sample);
    }
  }
}
