/* Turns the echoes of one side of a chip into layers that another pass would see alike. Whatever moves with the
 * sonar has to go: bands of range, stripes of roll, shadows, and the wide changes that slope and gain make. */
#include "chip-layers.h"

#include "scalar.h"

#define SIZE CHIP_CELLS
#define FOR_EACH_CELL(row, column)                                                                                 \
  for (int row = 0; row < SIZE; row++)                                                                             \
    for (int column = 0; column < SIZE; column++)

#define FAINTEST_CONTRAST 1e-3 /* of the log echo; less is rounding, not seabed */

typedef struct {
  float value[SIZE][SIZE];
  float seen[SIZE][SIZE]; /* 1 or 0 */
} Picture;

/* Blurs down the columns, and swaps rows and columns, so that two calls blur both ways. */
static void
blur_and_transpose (float values[SIZE][SIZE], double sigma)
{
  float sums[SIZE][SIZE] = { 0 };
  int reach = ceil (2.5 * sigma);

  for (int step = -reach; step <= reach; step++) {
    float weight = exp (-square (step / sigma) / 2);
    for (int row = MAX (0, -step); row < MIN (SIZE, SIZE - step); row++)
      for (int column = 0; column < SIZE; column++)
        sums[row][column] += weight * values[row + step][column];
  }

  FOR_EACH_CELL (row, column)
    values[column][row] = sums[row][column];
}

/* Each cell that is seen becomes the mean of those near it. */
static void
smooth (Picture *picture, double sigma)
{
  Picture near = *picture;
  FOR_EACH_CELL (row, column)
    near.value[row][column] *= near.seen[row][column];

  for (int pass = 0; pass < 2; pass++) {
    blur_and_transpose (near.value, sigma);
    blur_and_transpose (near.seen, sigma);
  }

  FOR_EACH_CELL (row, column)
    picture->value[row][column] = near.value[row][column] / MAX (near.seen[row][column], 1);
}

static void
remove_background (Picture *picture, double sigma)
{
  Picture background = *picture;
  smooth (&background, sigma);
  FOR_EACH_CELL (row, column)
    picture->value[row][column] -= background.value[row][column];
}

typedef enum {
  EACH_ROW,
  EACH_COLUMN,
} Lines;

static void
remove_means (Picture *picture, Lines lines)
{
  float sums[SIZE] = { 0 }, counts[SIZE] = { 0 };

  FOR_EACH_CELL (row, column) {
    sums[lines == EACH_ROW ? row : column] += picture->seen[row][column] * picture->value[row][column];
    counts[lines == EACH_ROW ? row : column] += picture->seen[row][column];
  }
  FOR_EACH_CELL (row, column) {
    int line = lines == EACH_ROW ? row : column;
    picture->value[row][column] -= sums[line] / MAX (counts[line], 1);
  }
}

/* The standard deviation, from the mean deviation, which a few objects hardly raise. */
static float
find_contrast (const Picture *picture)
{
  float sum = 0, count = 0;
  FOR_EACH_CELL (row, column) {
    sum += picture->seen[row][column] * fabsf (picture->value[row][column]);
    count += picture->seen[row][column];
  }
  return fmax (sqrt (G_PI / 2) * sum / MAX (count, 1), FAINTEST_CONTRAST);
}

static void
clip (Picture *picture, float limit)
{
  FOR_EACH_CELL (row, column)
    picture->value[row][column] = CLAMP (picture->value[row][column], -limit, limit);
}

/* Shadows and highlights move with the viewpoint, and those of one rock are like those of the next. The cells
 * beside them hold their edges. */
static void
hide_objects (Picture *picture, const TextureOptions *options)
{
  Picture relative = *picture;
  float limit = log (options->object_contrast);
  remove_background (&relative, 2 * options->background);

  FOR_EACH_CELL (row, column) {
    if (relative.seen[row][column] == 0 || fabsf (relative.value[row][column]) < limit)
      continue;
    for (int near_row = MAX (row - 1, 0); near_row <= MIN (row + 1, SIZE - 1); near_row++)
      for (int near_column = MAX (column - 2, 0); near_column <= MIN (column + 2, SIZE - 1); near_column++)
        picture->seen[near_row][near_column] = 0;
  }
}

static void
store (const Picture *picture, gint8 cells[SIZE][SIZE])
{
  float scale = CHIP_UNIT / find_contrast (picture);
  FOR_EACH_CELL (row, column) {
    float value = picture->value[row][column] * scale;
    cells[row][column] =
        picture->seen[row][column] > 0 ? lrintf (CLAMP (value, -G_MAXINT8, G_MAXINT8)) : CHIP_UNSEEN;
  }
}

static Picture
take_logs (const ChipEchoes *echoes)
{
  G_STATIC_ASSERT (CELL_PARTS == 2);
  Picture logs = { 0 };

  FOR_EACH_CELL (row, column) {
    const float *parts = &echoes->values[row][column * CELL_PARTS];
    if (parts[0] > 0 && parts[1] > 0) {
      logs.value[row][column] = logf (parts[0] / 2 + parts[1] / 2);
      logs.seen[row][column] = 1;
    }
  }
  return logs;
}

static void
make_tone (const ChipEchoes *echoes, const TextureOptions *options, gint8 cells[SIZE][SIZE])
{
  Picture tone = take_logs (echoes);
  hide_objects (&tone, options);
  smooth (&tone, options->grain);
  remove_background (&tone, options->background);
  remove_means (&tone, EACH_ROW);
  remove_means (&tone, EACH_COLUMN);
  clip (&tone, options->clip * find_contrast (&tone));
  store (&tone, cells);
}

/* How far the echoes in and just around a cell rise above @usual, as a share of it. What falls below does not
 * count, since a shadow lies to one side of what casts it. Returns FALSE if some echoes are missing. */
static gboolean
find_glint (const ChipEchoes *echoes, int row, int column, float usual, float *glint)
{
  float squares = 0, count = 0;

  for (int near_row = MAX (row - 1, 0); near_row <= MIN (row + 1, SIZE - 1); near_row++) {
    for (int part = MAX (column * CELL_PARTS - 1, 0); part <= MIN ((column + 1) * CELL_PARTS, ECHO_COLUMNS - 1);
         part++) {
      float echo = echoes->values[near_row][part];
      if (!(echo > 0))
        return FALSE;
      squares += square (MAX (echo / usual - 1, 0));
      count++;
    }
  }

  *glint = sqrtf (squares / count);
  return TRUE;
}

/* Roll brightens whole rows, which would pass for a line. */
static void
level_rows (ChipEchoes *echoes, const TextureOptions *options)
{
  Picture striped = take_logs (echoes);
  remove_background (&striped, options->background);
  Picture level = striped;
  remove_means (&level, EACH_ROW);

  for (int row = 0; row < SIZE; row++) {
    float gain = expf (level.value[row][0] - striped.value[row][0]);
    for (int part = 0; part < ECHO_COLUMNS; part++)
      echoes->values[row][part] *= gain;
  }
}

static void
make_roughness (const ChipEchoes *echoes, const TextureOptions *options, gint8 cells[SIZE][SIZE])
{
  ChipEchoes level = *echoes;
  level_rows (&level, options);

  Picture usual = take_logs (&level), roughness = { 0 };
  smooth (&usual, options->line_width);
  FOR_EACH_CELL (row, column) {
    float mean = expf (usual.value[row][column]);
    roughness.seen[row][column] = find_glint (&level, row, column, mean, &roughness.value[row][column]);
  }

  smooth (&roughness, options->grain);
  remove_background (&roughness, options->background);
  clip (&roughness, options->clip * find_contrast (&roughness));
  remove_means (&roughness, EACH_COLUMN);
  store (&roughness, cells);
}

void
chip_fill_layers (Chip *chip, SubseaSide side, const ChipEchoes *echoes, const TextureOptions *options)
{
  make_tone (echoes, options, chip->cells[side][LAYER_TONE]);
  make_roughness (echoes, options, chip->cells[side][LAYER_ROUGHNESS]);
}
