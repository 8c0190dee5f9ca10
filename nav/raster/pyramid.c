/* Turns a canvas of weighted echoes into a GeoTIFF and its overviews. */
#include "pyramid.h"

#include "deflater.h"
#include "tone.h"
#include "workers.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#define SIDE TIFF_TILE_SIZE
#define CELLS (SIDE * SIDE)
#define HALF (SIDE / 2)
#define JOBS_A_WORKER 4
/* With more tiles than this, empty ones are left out of the file. GDAL and so QGIS read that, but not all programs.
 */
#define MOST_DENSE_TILES 40000

typedef struct {
  Deflater *deflater;
  float layers[3][CELLS];
  float pixels[2 * CELLS];
} Desk;

/* One tile of the file. */
typedef struct {
  guint index;
  CellBox box;
  int failure; /* an errno */
  guint filled;
  gsize size;
  guint8 deflated[DEFLATED_BOUND (2 * CELLS * sizeof (float))];
  float halved[3]
              [HALF * HALF]; /* for the next overview: the sums of grey, of filled cells, and of the extra layer */
} Job;

typedef struct {
  const PyramidOptions *options;
  TiffLayout layout;
  TiffFile *file;
  Workers *workers;
  Desk *desks;
  Job *jobs;
  guint capacity, queued;
  GBytes *empty_tile;

  guint level;
  Canvas *canvas, *overview;
  guint64 filled;
} Pyramid;

/* Leaves the grey in layer 0, which is 0 in empty cells, and the extra band's value in layer 2. */
static void
resolve (const Pyramid *self, Desk *desk)
{
  float *sum = desk->layers[0], *weight = desk->layers[1], *extra = desk->layers[2], *grey = desk->pixels;
  SubseaExtraLayer kind = self->options->extra;

  for (int i = 0; i < CELLS && kind != SUBSEA_EXTRA_NONE; i++) {
    float mean = sum[i] / weight[i];
    extra[i] = !(weight[i] > 0)                ? 0
               : self->level > 0               ? extra[i] / weight[i]
               : kind == SUBSEA_EXTRA_VARIANCE ? MAX (extra[i] / weight[i] - mean * mean, 0)
                                               : -expm1f (-extra[i]);
  }

  if (self->level == 0)
    kernels ()->shade (sum, weight, grey, CELLS, self->options->tone);
  else
    for (int i = 0; i < CELLS; i++)
      grey[i] = sum[i] / MAX (weight[i], 1e-9f);

  for (int i = 0; i < CELLS; i++) {
    sum[i] = grey[i];
    weight[i] = grey[i] > 0;
  }
}

static void
halve_layer (const float *layer, float *halved)
{
  for (int row = 0; row < HALF; row++) {
    float lower[HALF];
    kernels ()->halve (layer + 2 * row * SIDE, halved + row * HALF, HALF);
    kernels ()->halve (layer + (2 * row + 1) * SIDE, lower, HALF);
    kernels ()->add (halved + row * HALF, lower, HALF);
  }
}

/* Floats keep only the bits that mean something, so that they pack well. */
static float
round_mantissa (float value)
{
  guint32 bits;
  memcpy (&bits, &value, sizeof bits);
  bits = (bits + 0x4000) & ~0x7fffu;
  memcpy (&value, &bits, sizeof bits);
  return value;
}

static gsize
pack_pixels (const Pyramid *self, Desk *desk, guint *filled)
{
  const float *grey = desk->layers[0], *extra = desk->layers[2];
  guint8 *restrict bytes = (guint8 *) desk->pixels;
  guint count = 0;

  for (int i = 0; i < CELLS; i++)
    count += grey[i] > 0;
  *filled = count;

  for (int i = 0; i < CELLS && self->layout.is_float; i++) {
    desk->pixels[2 * i] = grey[i] > 0 ? round_grey (grey[i]) : NAN;
    desk->pixels[2 * i + 1] = grey[i] > 0 ? round_mantissa (extra[i]) : NAN;
  }
  if (self->layout.is_float)
    return sizeof desk->pixels;

  for (int i = 0; i < CELLS; i++)
    bytes[i] = round_grey (grey[i]);
  return CELLS;
}

static void
make_tile (guint number, guint worker, gpointer data)
{
  const Pyramid *self = data;
  Job *job = &self->jobs[number];
  Desk *desk = &self->desks[worker];

  job->failure = canvas_read (self->canvas, job->box, desk->layers[0]) ? 0 : errno;
  if (job->failure)
    return;

  resolve (self, desk);
  for (guint layer = 0; layer < self->layout.bands + 1; layer++)
    halve_layer (desk->layers[layer], job->halved[layer]);

  gsize size = pack_pixels (self, desk, &job->filled);
  job->size = deflater_pack (desk->deflater, desk->pixels, size, job->deflated);
}

static gboolean
run_jobs (Pyramid *self, CellBox bounds, GError **error)
{
  workers_run (self->workers, self->queued, make_tile, self);

  for (const Job *job = self->jobs; job < self->jobs + self->queued; job++) {
    errno = job->failure;
    if (job->failure || !tiff_file_write_tile (self->file, job->index, job->deflated, job->size))
      return FALSE;

    CellBox halved = { (job->box.column - bounds.column) / 2, (job->box.row - bounds.row) / 2, HALF, HALF };
    if (job->filled > 0 && self->overview &&
        !canvas_merge (self->overview, halved, job->halved[0], SUBSEA_OVERLAP_BLEND, error))
      return FALSE;
    self->filled += self->level == 0 ? job->filled : 0;
  }
  self->queued = 0;
  return TRUE;
}

static gboolean
write_level (Pyramid *self, CellBox bounds, GError **error)
{
  guint tiles = tiff_count_tiles (bounds);
  if (!tiff_file_start_level (self->file, self->level))
    return FALSE;

  for (guint index = 0; index < tiles; index++) {
    if (canvas_touches (self->canvas, tiff_tile_box (bounds, index))) {
      self->jobs[self->queued].index = index;
      self->jobs[self->queued++].box = tiff_tile_box (bounds, index);
    }
    if ((self->queued == self->capacity || index == tiles - 1) && !run_jobs (self, bounds, error))
      return FALSE;
  }

  /* The empty tiles come last, so that the file's bytes do not depend on the number of workers. */
  gsize size;
  gconstpointer empty = g_bytes_get_data (self->empty_tile, &size);
  for (guint index = 0; index < tiles && tiles <= MOST_DENSE_TILES; index++)
    if (!canvas_touches (self->canvas, tiff_tile_box (bounds, index)) &&
        !tiff_file_write_tile (self->file, index, empty, size))
      return FALSE;
  return tiff_file_end_level (self->file);
}

/* Sets @error only if the cause is not in errno. */
static gboolean
write_levels (Pyramid *self, GError **error)
{
  for (CellBox bounds = self->layout.box; self->canvas; self->level++) {
    if (tiff_count_tiles (bounds) > 1)
      self->overview = canvas_new (self->layout.bands + 1, self->options->memory, self->options->near);
    if (!write_level (self, bounds, error))
      return FALSE;

    canvas_free (self->canvas);
    self->canvas = g_steal_pointer (&self->overview);
    bounds = (CellBox){ 0, 0, tiff_level_size (bounds.width, 1), tiff_level_size (bounds.height, 1) };
  }
  return TRUE;
}

static TiffLayout
choose_layout (const Canvas *canvas, const PyramidOptions *options)
{
  gboolean has_extra = options->extra != SUBSEA_EXTRA_NONE;
  CellBox bounds = canvas_get_bounds (canvas);

  /* As if nothing packed, with a third more for the overviews and a margin for the tiles at the edges. */
  double cells = MIN (tiff_count_tiles (bounds) * CELLS, 1.5 * canvas_count_tiles (canvas) * TILE_SIZE * TILE_SIZE);
  double bytes = 1.4 * cells * (has_extra ? 2 * sizeof (float) : 1);

  return (TiffLayout){
    .grid = options->grid,
    .box = bounds,
    .is_geographic = options->is_geographic,
    .is_big = options->forces_big_tiff || bytes > 4e9,
    .is_float = has_extra,
    .colours = has_extra ? NULL : options->colours,
    .bands = has_extra ? 2 : 1,
    .band_names = { "echo", options->extra == SUBSEA_EXTRA_VARIANCE ? "variance" : "probability" },
  };
}

static GBytes *
make_empty_tile (const Pyramid *self)
{
  Desk *desk = &self->desks[0];
  Job *job = &self->jobs[0];

  memset (desk->layers[0], 0, sizeof desk->layers[0]);
  gsize size = pack_pixels (self, desk, &job->filled);
  return g_bytes_new (job->deflated, deflater_pack (desk->deflater, desk->pixels, size, job->deflated));
}

gboolean
pyramid_write (Canvas *canvas, const PyramidOptions *options, OutputFile *output, guint64 *filled, GError **error)
{
  g_autoptr (Workers) workers = workers_new ();
  guint count = workers_count (workers);
  g_autofree Desk *desks = g_new (Desk, count);
  g_autofree Job *jobs = g_new (Job, JOBS_A_WORKER * count);
  for (guint i = 0; i < count; i++)
    desks[i].deflater = deflater_new ();

  Pyramid self = { options,      choose_layout (canvas, options),   .workers = workers, .desks = desks,
                   .jobs = jobs, .capacity = JOBS_A_WORKER * count, .canvas = canvas };
  g_autoptr (GBytes) empty_tile = self.empty_tile = make_empty_tile (&self);
  g_autoptr (TiffFile) file = self.file = tiff_file_new (output, &self.layout);

  GError *failure = NULL;
  gboolean is_written = file && write_levels (&self, &failure);
  if (failure)
    g_propagate_error (error, failure);
  else if (!is_written)
    output_error (output_file_name (output), error);

  for (guint i = 0; i < count; i++)
    deflater_free (desks[i].deflater);
  g_clear_pointer (&self.canvas, canvas_free);
  g_clear_pointer (&self.overview, canvas_free);
  *filled = self.filled;
  return is_written;
}
