/* Gathers rows of echoes, and draws them in strips that a browser unpacks only when they come into view. */
#include "bottom-picture.h"

#include "angle.h"
#include "edits.h"
#include "even-sample.h"
#include "floats.h"
#include "jpeg-writer.h"
#include "tone.h"

#define MOST_ROWS 8192 /* 17 MB while they are gathered, and about 3 MB on the page */
#define STRIP_ROWS 512
#define WIDTH (2 * ROW_HALF_WIDTH)
#define SAMPLE_STRIDE 7 /* rows, for the statistics */
#define MOST_GAIN 30

struct _BottomPicture {
  EvenSample rows; /* of EchoRow */
};

BottomPicture *
bottom_picture_new (void)
{
  BottomPicture *picture = g_new0 (BottomPicture, 1);
  picture->rows = even_sample_make (sizeof (EchoRow), MOST_ROWS, NULL);
  return picture;
}

void
bottom_picture_free (BottomPicture *picture)
{
  even_sample_clear (&picture->rows);
  g_free (picture);
}

static EchoRow *
row_at (const BottomPicture *picture, guint index)
{
  return &g_array_index (picture->rows.items, EchoRow, index);
}

void
bottom_picture_add (BottomPicture *picture, const EchoRow *row)
{
  even_sample_add (&picture->rows, row);
}

/* Brightens the ranges beyond the strongest, so that far objects show. The water stays as dark as it is. */
static void
choose_gains (const BottomPicture *picture, float *gains)
{
  float sums[ROW_HALF_WIDTH] = { 0 };
  for (guint i = 0; i < picture->rows.items->len; i += SAMPLE_STRIDE) {
    const guint16 *nadir = row_at (picture, i)->codes + ROW_HALF_WIDTH;
    for (int k = 0; k < ROW_HALF_WIDTH; k++)
      sums[k] += sqrtf (echo_from_code (nadir[k])) + sqrtf (echo_from_code (nadir[-1 - k]));
  }

  int strongest = (int) floats_find_highest (sums, ROW_HALF_WIDTH);
  for (int k = 0; k < ROW_HALF_WIDTH; k++) {
    float ratio = k > strongest && sums[k] > 0 ? sums[strongest] / sums[k] : 1;
    gains[ROW_HALF_WIDTH + k] = gains[ROW_HALF_WIDTH - 1 - k] = fminf (ratio * ratio, MOST_GAIN);
  }
}

static inline guint16
brighten (const EchoRow *row, const float *gains, int column)
{
  return echo_to_code (echo_from_code (row->codes[column]) * gains[column]);
}

static void
choose_greys (const BottomPicture *picture, const float *gains, guint8 *greys)
{
  g_autofree EchoHistogram *histogram = g_new0 (EchoHistogram, 1);

  for (guint i = 0; i < picture->rows.items->len; i += SAMPLE_STRIDE)
    for (int k = 0; k < WIDTH; k++)
      echo_histogram_add (histogram, brighten (row_at (picture, i), gains, k));
  tone_tabulate (tone_from_histogram (histogram), 255, greys);
}

static void
add_strips (const BottomPicture *picture, JsonBuilder *data)
{
  g_autofree guint8 *greys = g_malloc (1 << 16), *pixels = g_malloc ((gsize) WIDTH * STRIP_ROWS);
  float gains[WIDTH];
  Colour colours[256];

  choose_gains (picture, gains);
  choose_greys (picture, gains, greys);
  for (int i = 0; i < 256; i++)
    colours[i] = palette_colour (OVERVIEW_PALETTE, i / 255.0);

  report_begin_array (data, "strips");
  for (guint first = 0; first < picture->rows.items->len; first += STRIP_ROWS) {
    guint height = MIN (STRIP_ROWS, picture->rows.items->len - first);
    for (guint y = 0; y < height; y++)
      for (int x = 0; x < WIDTH; x++)
        pixels[y * WIDTH + x] = greys[brighten (row_at (picture, first + y), gains, x)];

    g_autoptr (GBytes) jpeg = jpeg_from_pixels (pixels, WIDTH, height, colours);
    report_add_image (data, NULL, "image/jpeg", jpeg);
  }
  json_builder_end_array (data);
}

static void
add_row (JsonBuilder *data, const EchoRow *row, const Track *track, const Overview *overview)
{
  SubseaPose pose = POSE_UNKNOWN;
  Vec2 place = track_find_pose (track, row->header.time, &pose) ? overview_locate (overview, pose_position (&pose))
                                                                : vec2 (NAN, NAN);
  const double numbers[] = { row->range, row->bottom, row->tracked, place.x, place.y, degrees (pose.heading) };

  json_builder_begin_array (data);
  json_builder_add_int_value (data, round_to_milliseconds (row->header.time));
  for (gsize i = 0; i < G_N_ELEMENTS (numbers); i++)
    report_add_hundredths (data, numbers[i]);
  json_builder_end_array (data);
}

void
bottom_picture_report (const BottomPicture *picture, JsonBuilder *data, const Track *track,
                       const Overview *overview)
{
  json_builder_begin_object (json_builder_set_member_name (data, "waterfall"));
  report_add_number (data, "stride", (double) picture->rows.stride);
  report_add_number (data, "stripRows", STRIP_ROWS);
  add_strips (picture, data);

  report_begin_array (data, "rows");
  for (guint i = 0; i < picture->rows.items->len; i++)
    add_row (data, row_at (picture, i), track, overview);
  json_builder_end_array (data);
  json_builder_end_object (data);
}
