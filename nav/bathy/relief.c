/* Pictures of a grid for a report. */
#include "relief.h"

#include "order.h"
#include "png-writer.h"
#include "scalar.h"
#include "vec3.h"

#include <stdlib.h>

#define LONGEST_SIDE 1400 /* pixels */
#define MOST_SORTED 20000 /* pixels for a quantile */
#define EXAGGERATION 2.0  /* of slopes, since most seabeds are gentle */
#define AMBIENT 0.35      /* the share of the light that reaches a shadow */
#define LEVEL_LIGHT 0.92  /* leaves room for slopes that face the sun */

Thumbnail *
thumbnail_new (CellBox box)
{
  guint factor = (MAX (MAX (box.width, box.height), 1) - 1) / LONGEST_SIDE + 1;
  Thumbnail thumbnail = { box, factor, MAX (box.width - 1, 0) / factor + 1, MAX (box.height - 1, 0) / factor + 1 };
  gsize size = (gsize) thumbnail.width * thumbnail.height;

  thumbnail.counts = g_new0 (guint, size);
  thumbnail.means = g_new (float, size);
  for (gsize i = 0; i < size; i++)
    thumbnail.means[i] = NAN;
  return g_memdup2 (&thumbnail, sizeof thumbnail);
}

void
thumbnail_free (Thumbnail *thumbnail)
{
  g_free (thumbnail->means);
  g_free (thumbnail->counts);
  g_free (thumbnail);
}

void
thumbnail_add (Thumbnail *thumbnail, CellBox box, const float *values)
{
  CellBox part = cell_box_intersection (box, thumbnail->box);

  for (gint64 row = part.row; row < part.row + part.height; row++) {
    for (gint64 column = part.column; column < part.column + part.width; column++) {
      float value = values[(row - box.row) * box.width + column - box.column];
      if (isnan (value))
        continue;

      gsize at = (row - thumbnail->box.row) / thumbnail->factor * thumbnail->width +
                 (column - thumbnail->box.column) / thumbnail->factor;
      guint count = ++thumbnail->counts[at];
      thumbnail->means[at] = count == 1 ? value : lerp (thumbnail->means[at], value, 1.0 / count);
    }
  }
}

double
thumbnail_find_quantile (const Thumbnail *thumbnail, double share)
{
  gsize size = (gsize) thumbnail->width * thumbnail->height, filled = 0, count = 0;
  for (gsize i = 0; i < size; i++)
    filled += thumbnail->counts[i] > 0;

  g_autofree float *sorted = g_new (float, MOST_SORTED);
  for (gsize i = 0, seen = 0; i < size; i++)
    if (thumbnail->counts[i] > 0 && seen++ % (filled / MOST_SORTED + 1) == 0)
      sorted[count++] = thumbnail->means[i];

  qsort (sorted, count, sizeof *sorted, compare_floats);
  return count > 0 ? sorted[lround (share * (count - 1))] : NAN;
}

/* Both get steadily darker or lighter, so they also read without colour vision. */
Ramp
ramp_for_depths (double least, double greatest)
{
  static const Colour stops[] = {
    { 253, 240, 190 }, { 176, 220, 160 }, { 96, 186, 170 }, { 66, 140, 178 }, { 72, 90, 160 }
  };
  return (Ramp){ stops, G_N_ELEMENTS (stops), least, greatest };
}

Ramp
ramp_for_errors (double least, double greatest)
{
  static const Colour stops[] = {
    { 44, 32, 90 }, { 130, 40, 130 }, { 220, 70, 90 }, { 250, 150, 60 }, { 252, 240, 160 }
  };
  return (Ramp){ stops, G_N_ELEMENTS (stops), least, greatest };
}

static void
paint (guint8 pixel[4], const Ramp *ramp, double value, double light)
{
  double place = CLAMP (known_or ((value - ramp->from) / (ramp->to - ramp->from), 0.5), 0, 1) * (ramp->count - 1);
  guint index = MIN ((guint) place, ramp->count - 2);
  Colour from = ramp->stops[index], to = ramp->stops[index + 1];

  pixel[0] = MIN (light * lerp (from.red, to.red, place - index), 255);
  pixel[1] = MIN (light * lerp (from.green, to.green, place - index), 255);
  pixel[2] = MIN (light * lerp (from.blue, to.blue, place - index), 255);
  pixel[3] = 255;
}

/* For each pixel, between the neighbours that it has. */
static double
find_rise (double before, double own, double after)
{
  return known_or ((before - after) / 2, known_or (before - own, known_or (own - after, 0)));
}

/* Near 1 on level ground. */
static double
find_light (const Thumbnail *depths, guint column, guint row, double pixel_size)
{
  const Vec3 sun = { -0.5, -0.5, G_SQRT2 / 2 }; /* right, down the picture, and up */
  gssize width = depths->width;
  const float *at = depths->means + row * width + column;

  double right = find_rise (column > 0 ? at[-1] : NAN, *at, column + 1 < width ? at[1] : NAN);
  double down = find_rise (row > 0 ? at[-width] : NAN, *at, row + 1 < depths->height ? at[width] : NAN);
  Vec3 normal = vec3 (-right, -down, pixel_size / EXAGGERATION);
  return lerp (AMBIENT, LEVEL_LIGHT, fmax (vec3_dot (normal, sun) / vec3_norm (normal), 0) / sun.z);
}

/* Without shading if @cell_size is 0. */
GBytes *
thumbnail_draw_relief (const Thumbnail *depths, const Ramp *ramp, double cell_size)
{
  g_autofree guint8 *pixels = g_malloc0_n ((gsize) depths->width * depths->height, 4);

  for (guint row = 0; row < depths->height; row++) {
    for (guint column = 0; column < depths->width; column++) {
      gsize at = (gsize) row * depths->width + column;
      if (depths->counts[at] > 0)
        paint (pixels + 4 * at, ramp, depths->means[at],
               cell_size > 0 ? find_light (depths, column, row, cell_size * depths->factor) : 1);
    }
  }
  return png_from_pixels (pixels, depths->width, depths->height, PNG_PIXELS_RGBA, NULL);
}

GBytes *
thumbnail_draw (const Thumbnail *thumbnail, const Ramp *ramp)
{
  return thumbnail_draw_relief (thumbnail, ramp, 0);
}

void
ramp_report (const Ramp *ramp, const char *name, JsonBuilder *data)
{
  json_builder_begin_object (json_builder_set_member_name (data, name));
  report_add_pair (data, "range", vec2 (ramp->from, ramp->to));
  report_begin_array (data, "colours");
  for (const Colour *stop = ramp->stops; stop < ramp->stops + ramp->count; stop++) {
    g_autofree char *colour = g_strdup_printf ("#%02x%02x%02x", stop->red, stop->green, stop->blue);
    report_add_text (data, NULL, colour);
  }
  json_builder_end_array (data);
  json_builder_end_object (data);
}
