/* Each region gets a curve from its own histogram, and each pixel a blend of the four nearest curves.
 *
 * Between the centres of four regions, one look-up in a table of their curves side by side gives all four values,
 * and the blend is then a loop over 16-bit numbers that the compiler vectorises.
 */
#include "clahe.h"

#include "scalar.h"

#define LEVELS 256
#define SHARES 4096    /* steps of the Rayleigh curve */
#define WHOLE 256      /* a blend's weights sum to this */
#define LEAST_REGION 8 /* pixels along a side; a smaller one has no histogram to speak of */
#define UNLIT 0.08     /* of white: a picture that is darker on average holds only noise, and the level of black */
#define LIGHT_STEP 8   /* pixels between those that are asked */

const ClaheOptions clahe_defaults = { .regions = 15, .clip_limit = 6, .alpha = 0.4 };

/* One direction of the picture. Span i lies between the centres of the regions i - 1 and i. */
typedef struct {
  guint size, regions;
  guint16 *weights; /* for each pixel, of the later of its span's two regions */
} Axis;

struct _Clahe {
  Axis across, down;
  double clip_limit;
  double unlit_level;
  guint8 rayleigh[SHARES + 1];

  guint8 (*curves)[LEVELS]; /* of each region, row by row */
  guint32 (*quads)[LEVELS]; /* of each span across: its four curves, a byte each */
  guint32 *row;             /* the quad of each pixel */
};

static guint
region_start (const Axis *axis, guint region)
{
  return region * axis->size / axis->regions;
}

static guint
span_start (const Axis *axis, guint span)
{
  return span == 0 ? 0 : MIN (axis->size, (2 * span - 1) * axis->size / (2 * axis->regions));
}

static Axis
axis_new (guint size, guint regions)
{
  Axis axis = { size, CLAMP (size / LEAST_REGION, 1, regions), g_new0 (guint16, size) };

  for (guint span = 1; span < axis.regions; span++) {
    guint start = span_start (&axis, span), length = span_start (&axis, span + 1) - start;
    for (guint i = 0; i < length; i++)
      axis.weights[start + i] = (2 * i + 1) * WHOLE / (2 * length);
  }
  return axis;
}

Clahe *
clahe_new (const ClaheOptions *options, guint width, guint height, guint8 black, guint8 white)
{
  Clahe *self = g_new0 (Clahe, 1);

  self->across = axis_new (width, options->regions);
  self->down = axis_new (height, options->regions);
  self->clip_limit = options->clip_limit;
  self->unlit_level = lerp (black, white, UNLIT);
  self->curves = g_malloc_n ((gsize) self->across.regions * self->down.regions, sizeof *self->curves);
  self->quads = g_malloc_n (self->across.regions + 1, sizeof *self->quads);
  self->row = g_new (guint32, width);

  /* The inverse of the distribution's cumulative function, cut off at white. */
  double below_white = 1 - exp (-0.5 / square (options->alpha));
  for (guint share = 0; share <= SHARES; share++) {
    double level = options->alpha * sqrt (-2 * log1p (-below_white * share / SHARES));
    self->rayleigh[share] = lround (lerp (black, white, fmin (level, 1)));
  }
  return self;
}

void
clahe_free (Clahe *clahe)
{
  g_free (clahe->across.weights);
  g_free (clahe->down.weights);
  g_free (clahe->curves);
  g_free (clahe->quads);
  g_free (clahe->row);
  g_free (clahe);
}

/* Neighbours often have the same level. With a histogram each, neither waits for the other's count. */
static void
count_levels (const guint8 *pixels, gsize stride, guint width, guint height, int counts[LEVELS])
{
  int even[LEVELS] = { 0 }, odd[LEVELS] = { 0 };

  for (guint y = 0; y < height; y++, pixels += stride) {
    for (gsize x = 0; x + 1 < width; x += 2) {
      even[pixels[x]]++;
      odd[pixels[x + 1]]++;
    }
    even[pixels[width - 1]] += (int) (width % 2);
  }
  for (guint level = 0; level < LEVELS; level++)
    counts[level] = even[level] + odd[level];
}

/* What is clipped is spread evenly over all levels. */
static void
make_curve (const Clahe *self, const int counts[LEVELS], guint area, guint8 curve[LEVELS])
{
  int limit = MAX (1, (int) (self->clip_limit * area / LEVELS));
  int sums[LEVELS], kept = 0;

  for (guint level = 0; level < LEVELS; level++) {
    kept += MIN (counts[level], limit);
    sums[level] = kept;
  }

  float spread = (float) (area - kept) / LEVELS, scale = (float) SHARES / (float) area;
  for (int level = 0; level < LEVELS; level++)
    sums[level] = (int) (((float) sums[level] + spread * (float) (level + 1)) * scale + 0.5f);
  for (guint level = 0; level < LEVELS; level++)
    curve[level] = self->rayleigh[sums[level]];
}

static void
make_curves (Clahe *self, const guint8 *pixels, gsize stride)
{
  for (guint row = 0; row < self->down.regions; row++) {
    guint top = region_start (&self->down, row), height = region_start (&self->down, row + 1) - top;

    for (guint column = 0; column < self->across.regions; column++) {
      guint left = region_start (&self->across, column), width = region_start (&self->across, column + 1) - left;
      int counts[LEVELS];

      count_levels (pixels + top * stride + left, stride, width, height, counts);
      make_curve (self, counts, width * height, self->curves[row * self->across.regions + column]);
    }
  }
}

/* Beyond the outermost centres, the outermost regions stand on both sides. */
static const guint8 *
curve_near (const Clahe *self, int row, int column)
{
  int rows = (int) self->down.regions, columns = (int) self->across.regions;
  return self->curves[CLAMP (row, 0, rows - 1) * columns + CLAMP (column, 0, columns - 1)];
}

static void
make_quads (Clahe *self, int band)
{
  for (int span = 0; span <= (int) self->across.regions; span++) {
    const guint8 *upper_left = curve_near (self, band - 1, span - 1);
    const guint8 *upper_right = curve_near (self, band - 1, span);
    const guint8 *lower_left = curve_near (self, band, span - 1);
    const guint8 *lower_right = curve_near (self, band, span);
    guint32 *restrict quads = self->quads[span];

    for (guint level = 0; level < LEVELS; level++)
      quads[level] = upper_left[level] | lower_left[level] << 8 | upper_right[level] << 16 |
                     (guint32) lower_right[level] << 24;
  }
}

static inline guint16
blend (guint16 first, guint16 second, guint16 weight)
{
  return (guint16) (first * (WHOLE - weight) + second * weight + WHOLE / 2) / WHOLE;
}

static void
map_row (const Clahe *self, guint8 *restrict pixels, guint16 lower_weight)
{
  guint32 *restrict row = self->row;
  const guint16 *restrict right_weights = self->across.weights;
  gsize width = self->across.size, x = 0;

  for (guint span = 0; span <= self->across.regions; span++) {
    const guint32 *quads = self->quads[span];
    for (gsize end = span_start (&self->across, span + 1); x < end; x++)
      row[x] = quads[pixels[x]];
  }

  for (x = 0; x < width; x++) {
    guint16 left = row[x], right = row[x] >> 16;
    pixels[x] = blend (blend (left & 0xff, left >> 8, lower_weight), blend (right & 0xff, right >> 8, lower_weight),
                       right_weights[x]);
  }
}

static gboolean
is_unlit (const Clahe *self, const guint8 *pixels, gsize stride)
{
  guint64 sum = 0, count = 0;

  for (gsize y = 0; y < self->down.size; y += LIGHT_STEP)
    for (gsize x = 0; x < self->across.size; x += LIGHT_STEP, count++)
      sum += pixels[y * stride + x];
  return (double) sum < self->unlit_level * (double) count;
}

void
clahe_apply (Clahe *clahe, guint8 *pixels, gsize stride)
{
  if (is_unlit (clahe, pixels, stride))
    return;

  make_curves (clahe, pixels, stride);

  for (guint band = 0; band <= clahe->down.regions; band++) {
    make_quads (clahe, (int) band);
    for (guint y = span_start (&clahe->down, band); y < span_start (&clahe->down, band + 1); y++)
      map_row (clahe, pixels + y * stride, clahe->down.weights[y]);
  }
}
