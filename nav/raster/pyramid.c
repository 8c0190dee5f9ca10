/* Turns a canvas of weighted echoes into a GeoTIFF and its overviews. Each tile is also halved, and waits in a
 * scratch file as a quarter of a tile of the next level. */
#include "pyramid.h"

#include "deflater.h"
#include "greys.h"
#include "workers.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define SIDE TIFF_TILE_SIZE
#define CELLS (SIDE * SIDE)
#define HALF (SIDE / 2)
/* Tiles in a round. Workers wait for each other at its end, but its memory must be fetched. */
#define LEAST_JOBS 8 /* for each worker */
#define MOST_JOBS 64 /* for all, unless they are so many that they need more */
/* With more tiles than this, empty ones are left out of the file. GDAL and so QGIS read that, but not all programs.
 */
#define MOST_DENSE_TILES 40000

/* The extra band is stored only if there is one. */
typedef struct {
  guint8 greys[HALF * HALF];
  float extras[HALF * HALF];
} Quarter;

typedef struct {
  Deflater *deflater;
  guint8 greys[CELLS]; /* 0 in empty cells */
  float extras[CELLS]; /* the same */
  MapCell cells[CELLS];
  float pixels[2 * CELLS];
} Desk;

/* One tile of the file. */
typedef struct {
  guint index;
  int failure; /* an errno */
  guint filled;
  gsize size;
  guint8 deflated[DEFLATED_BOUND (2 * CELLS * sizeof (float))];
  Quarter halved;
} Job;

typedef struct {
  Job *jobs;
  guint count;
} Round;

typedef struct {
  guint number;
  CellBox bounds;
  GHashTable *quarters; /* from the index of each tile that holds data to its place in the scratch file, from 1 */
} Level;

typedef struct {
  const PyramidOptions *options;
  TiffLayout layout;
  TiffFile *file;
  Workers *workers;
  Desk *desks;
  Round making, writing; /* each round's tiles are written while the next one's are made */
  guint capacity;
  int write_failure; /* an errno */
  GBytes *empty_tile;

  Canvas *canvas;
  Level level, finer;
  FILE *scratch;
  gsize quarter_size;
  guint quarters;
  guint64 filled;
} Pyramid;

static gboolean
read_canvas (const Pyramid *self, guint index, Desk *desk)
{
  CellBox box = tiff_tile_box (self->level.bounds, index);

  if (self->layout.is_float ? !canvas_read (self->canvas, box, desk->cells, desk->extras)
                            : !canvas_read_greys (self->canvas, box, self->options->tone, desk->greys))
    return FALSE;

  canvas_advise (self->canvas, box, FALSE);
  if (self->layout.is_float)
    kernels ()->shade (desk->cells, desk->greys, CELLS, self->options->tone);
  return TRUE;
}

static guint
count_across (CellBox bounds)
{
  return (bounds.width + SIDE - 1) / SIDE;
}

/* The place in the scratch file of a @part of a tile, counted from the top left; 0 if it is empty. */
static guint
find_quarter (const Pyramid *self, guint index, int part)
{
  guint across = count_across (self->level.bounds), finer_across = count_across (self->finer.bounds);
  guint column = 2 * (index % across) + part % 2, row = 2 * (index / across) + part / 2;

  return column < finer_across ? GPOINTER_TO_UINT (g_hash_table_lookup (
                                     self->finer.quarters, GUINT_TO_POINTER (row * finer_across + column)))
                               : 0;
}

static gboolean
read_quarters (const Pyramid *self, guint index, Desk *desk, Quarter *quarter)
{
  for (int part = 0; part < 4; part++) {
    guint place = find_quarter (self, index, part);
    errno = EIO;
    if (place == 0)
      memset (quarter, 0, self->quarter_size);
    else if (pread (fileno (self->scratch), quarter, self->quarter_size, (place - 1) * self->quarter_size) !=
             (gssize) self->quarter_size)
      return FALSE;

    for (int row = 0; row < HALF; row++) {
      gsize start = (part / 2 * HALF + row) * SIDE + part % 2 * HALF;
      memcpy (desk->greys + start, quarter->greys + row * HALF, HALF);
      if (self->layout.is_float)
        memcpy (desk->extras + start, quarter->extras + row * HALF, HALF * sizeof (float));
    }
  }
  return TRUE;
}

static gboolean
has_data (const Pyramid *self, guint index)
{
  if (self->level.number == 0)
    return canvas_touches (self->canvas, tiff_tile_box (self->level.bounds, index));
  return find_quarter (self, index, 0) || find_quarter (self, index, 1) || find_quarter (self, index, 2) ||
         find_quarter (self, index, 3);
}

static void
halve (const Pyramid *self, const Desk *desk, Quarter *quarter)
{
  greys_halve (desk->greys, SIDE, quarter->greys, HALF);

  for (int row = 0; row < HALF && self->layout.is_float; row++) {
    const guint8 *greys = desk->greys + 2 * row * SIDE;
    const float *extras = desk->extras + 2 * row * SIDE;

    for (int i = 0; i < SIDE; i += 2) {
      int count = !!greys[i] + !!greys[i + 1] + !!greys[i + SIDE] + !!greys[i + SIDE + 1];
      quarter->extras[row * HALF + i / 2] =
          (extras[i] + extras[i + 1] + extras[i + SIDE] + extras[i + SIDE + 1]) / MAX (count, 1);
    }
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
pack (const Pyramid *self, Desk *desk, guint8 *deflated)
{
  if (!self->layout.is_float)
    return deflater_pack (desk->deflater, desk->greys, sizeof desk->greys, deflated);

  for (int i = 0; i < CELLS; i++) {
    desk->pixels[2 * i] = desk->greys[i] ? desk->greys[i] : NAN;
    desk->pixels[2 * i + 1] = desk->greys[i] ? round_mantissa (desk->extras[i]) : NAN;
  }
  return deflater_pack (desk->deflater, desk->pixels, sizeof desk->pixels, deflated);
}

static void
make_tile (const Pyramid *self, Job *job, Desk *desk)
{
  gboolean is_read = self->level.number == 0 ? read_canvas (self, job->index, desk)
                                             : read_quarters (self, job->index, desk, &job->halved);
  job->failure = is_read ? 0 : errno;
  if (job->failure)
    return;

  job->filled = greys_count_filled (desk->greys, CELLS);
  job->size = pack (self, desk, job->deflated);
  halve (self, desk, &job->halved);
}

static void
prefetch_tiles (const Pyramid *self, guint first, guint count)
{
  for (guint index = first; count > 0 && index < tiff_count_tiles (self->level.bounds); index++) {
    canvas_advise (self->canvas, tiff_tile_box (self->level.bounds, index), TRUE);
    count -= has_data (self, index);
  }
}

static gboolean
write_tiles (Pyramid *self, Round round)
{
  for (const Job *job = round.jobs; job < round.jobs + round.count; job++) {
    errno = job->failure;
    if (job->failure || !tiff_file_write_tile (self->file, job->index, job->deflated, job->size))
      return FALSE;
    if (job->filled == 0)
      continue;

    if (fwrite (&job->halved, self->quarter_size, 1, self->scratch) != 1)
      return FALSE;
    g_hash_table_insert (self->level.quarters, GUINT_TO_POINTER (job->index), GUINT_TO_POINTER (++self->quarters));
    self->filled += self->level.number == 0 ? job->filled : 0;
  }
  return TRUE;
}

static void
do_job (guint number, guint worker, gpointer data)
{
  Pyramid *self = data;

  if (number > 0) {
    make_tile (self, &self->making.jobs[number - 1], &self->desks[worker]);
    return;
  }

  if (self->level.number == 0 && self->making.count > 0)
    prefetch_tiles (self, self->making.jobs[self->making.count - 1].index + 1, self->capacity);
  if (!write_tiles (self, self->writing))
    self->write_failure = errno ? errno : EIO;
  if (self->level.number > 0) /* giving back a large one takes a while */
    g_clear_pointer (&self->canvas, canvas_free);
}

static gboolean
run_round (Pyramid *self)
{
  workers_run (self->workers, 1 + self->making.count, do_job, self);

  Job *free_jobs = self->writing.jobs;
  self->writing = self->making;
  self->making = (Round){ free_jobs, 0 };
  errno = self->write_failure;
  return self->write_failure == 0;
}

static gboolean
write_level (Pyramid *self)
{
  guint tiles = tiff_count_tiles (self->level.bounds);
  if (!tiff_file_start_level (self->file, self->level.number))
    return FALSE;

  for (guint index = 0; index < tiles; index++) {
    if (has_data (self, index))
      self->making.jobs[self->making.count++].index = index;
    if (self->making.count == self->capacity && !run_round (self))
      return FALSE;
  }
  while (self->making.count + self->writing.count > 0)
    if (!run_round (self))
      return FALSE;

  /* The empty tiles come last, so that the file's bytes do not depend on the number of workers. */
  gsize size;
  gconstpointer empty = g_bytes_get_data (self->empty_tile, &size);
  for (guint index = 0; index < tiles && tiles <= MOST_DENSE_TILES; index++)
    if (!has_data (self, index) && !tiff_file_write_tile (self->file, index, empty, size))
      return FALSE;
  return tiff_file_end_level (self->file) && fflush (self->scratch) == 0;
}

/* FALSE with errno set. */
static gboolean
write_levels (Pyramid *self)
{
  for (self->level = (Level){ 0, self->layout.box };; self->level.number++) {
    self->level.quarters = g_hash_table_new (NULL, NULL);
    gboolean is_written = write_level (self);

    g_clear_pointer (&self->finer.quarters, g_hash_table_unref);
    self->finer = self->level;
    if (!is_written || tiff_count_tiles (self->level.bounds) == 1)
      return is_written;

    self->level.bounds = (CellBox){ 0, 0, tiff_level_size (self->finer.bounds.width, 1),
                                    tiff_level_size (self->finer.bounds.height, 1) };
  }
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

/* The desks start empty. */
static GBytes *
make_empty_tile (const Pyramid *self)
{
  guint8 *deflated = self->making.jobs[0].deflated;

  return g_bytes_new (deflated, pack (self, &self->desks[0], deflated));
}

gboolean
pyramid_write (Canvas *canvas, const PyramidOptions *options, OutputFile *output, guint64 *filled, GError **error)
{
  FILE *scratch = scratch_file_new (options->near, error);
  if (!scratch) {
    canvas_free (canvas);
    return FALSE;
  }

  g_autoptr (Workers) workers = workers_new ();
  guint count = workers_count (workers);
  g_autofree Desk *desks = g_new0 (Desk, count);
  guint capacity = MAX (count * LEAST_JOBS, MIN (canvas_count_tiles (canvas) / 64, MOST_JOBS));
  g_autofree Job *jobs = g_new (Job, 2 * capacity);
  for (guint i = 0; i < count; i++)
    desks[i].deflater = deflater_new ();

  Pyramid self = {
    .options = options,
    .layout = choose_layout (canvas, options),
    .workers = workers,
    .desks = desks,
    .making = { jobs },
    .writing = { jobs + capacity },
    .capacity = capacity,
    .canvas = canvas,
    .scratch = scratch,
  };
  self.quarter_size = self.layout.is_float ? sizeof (Quarter) : offsetof (Quarter, extras);
  g_autoptr (GBytes) empty_tile = self.empty_tile = make_empty_tile (&self);
  g_autoptr (TiffFile) file = self.file = tiff_file_new (output, &self.layout);
  gboolean is_written = (file && write_levels (&self)) || output_error (output_file_name (output), error);

  for (guint i = 0; i < count; i++)
    deflater_free (desks[i].deflater);
  g_clear_pointer (&self.finer.quarters, g_hash_table_unref);
  g_clear_pointer (&self.canvas, canvas_free);
  fclose (scratch);
  *filled = self.filled;
  return is_written;
}
