/* The unrolled net as a photo mosaic. Each pixel comes from the one photo that saw it best, since a blend would
 * blur the mesh, and with it any hole. */
#include "net-picture.h"

#include "angle.h"
#include "jpeg-reader.h"
#include "label.h"
#include "scalar.h"
#include "text.h"

#include <string.h>

#define MOST_PIXELS 24e6
#define LONGEST_SIDE 32000 /* pixels, which browsers still show */
#define HATCH 12           /* pixels from one stripe to the next */
#define LABEL_SCALE 2      /* pixels for each dot of a letter */
#define LABEL_SPACING 70   /* pixels, at least */

static guint32
pack_colour (guint8 red, guint8 green, guint8 blue)
{
  guint32 pixel;
  memcpy (&pixel, (guint8[]){ red, green, blue, 0 }, sizeof pixel);
  return pixel;
}

typedef struct {
  NetPicture *picture;
  float *qualities;
  const Album *album;
  const Photo *photo;
  const guint8 *frame;
} Painting;

static void
paint_cell (gsize cell, Vec2 pixel, double range, gpointer data)
{
  const Painting *self = data;
  Vec2 place = vec2 (pixel.x / self->photo->width, pixel.y / self->photo->height);

  /* Near is better, and so is the middle of the frame, where the light is best and an error of the shape least. */
  float quality = (1.2 - square (2 * place.x - 1)) * (1.2 - square (2 * place.y - 1)) / range;
  if (quality <= self->qualities[cell])
    return;

  const guint8 *upper = self->frame + 3 * ((gsize) pixel.y * self->photo->width + (gsize) pixel.x);
  const guint8 *lower = upper + 3 * self->photo->width;
  double right = pixel.x - (int) pixel.x, down = pixel.y - (int) pixel.y,
         gain = album_find_gain (self->album, place);
  guint8 colour[3];
  for (int i = 0; i < 3; i++)
    colour[i] =
        MIN (gain * lerp (lerp (upper[i], upper[i + 3], right), lerp (lower[i], lower[i + 3], right), down), 255);

  self->qualities[cell] = quality;
  self->picture->pixels[cell] = pack_colour (colour[0], colour[1], colour[2]);
}

static void
hatch (NetPicture *picture)
{
  guint32 light = pack_colour (224, 32, 64), dark = pack_colour (144, 0, 32);

  for (int row = 0; row < picture->grid.height; row++)
    for (int column = 0; column < picture->grid.width; column++)
      picture->pixels[(gsize) row * picture->grid.width + column] =
          (row + column) % HATCH < HATCH / 2 ? light : dark;
}

NetPicture *
net_picture_new (const NetSurface *surface, const Album *album, const GArray *photos, const NetGrid *area,
                 double resolution)
{
  double length = net_grid_span (area) * surface->radius, height = area->height * area->cell;
  double cell =
      fmax (resolution, fmax (sqrt (length * height / MOST_PIXELS), fmax (length, height) / LONGEST_SIDE));

  g_autoptr (NetPicture) picture = g_new (NetPicture, 1);
  picture->grid = net_surface_make_grid (surface, area->first_bearing, net_grid_span (area), area->top,
                                         net_grid_bottom (area), cell);
  picture->pixels = g_new (guint32, (gsize) picture->grid.width * picture->grid.height);
  hatch (picture);

  g_autofree float *qualities = g_new0 (float, (gsize) picture->grid.width * picture->grid.height);
  for (guint i = 0; i < photos->len; i++) {
    const Photo *photo = &g_array_index (photos, Photo, i);
    g_autoptr (GBytes) jpeg = album_read_jpeg (album, photo);
    g_autofree guint8 *frame =
        jpeg ? jpeg_to_rgb (g_bytes_get_data (jpeg, NULL), photo->jpeg_size, photo->width, photo->height) : NULL;
    if (!frame)
      return NULL;

    net_surface_look (surface, photo, &picture->grid, paint_cell,
                      &(Painting){ picture, qualities, album, photo, frame });
  }
  return g_steal_pointer (&picture);
}

void
net_picture_free (NetPicture *picture)
{
  g_free (picture->pixels);
  g_free (picture);
}

void
net_picture_add_scales (NetPicture *picture)
{
  const NetGrid *grid = &picture->grid;
  Bitmap bitmap = { picture->pixels, grid->width, grid->height };
  guint32 white = pack_colour (255, 255, 255);

  double first = degrees (grid->first_bearing), per_pixel = degrees (grid->bearing_step);
  int step = round_step_up (MAX (LABEL_SPACING * per_pixel, 1));
  for (int bearing = step * ceil (first / step); bearing < first + grid->width * per_pixel; bearing += step) {
    ShortText label = text_number (bearing % 360, 0);
    int left = (bearing - first) / per_pixel - label_width (label.text) * LABEL_SCALE / 2.0;
    if (left >= 0 && left + label_width (label.text) * LABEL_SCALE <= grid->width)
      label_draw (bitmap, left, 0, LABEL_SCALE, label.text, white);
  }

  step = round_step_up (MAX (LABEL_SPACING * grid->cell, 1));
  for (int depth = step * ceil (grid->top / step); depth < net_grid_bottom (grid); depth += step) {
    g_autofree char *label = g_strdup_printf ("%dm", depth);
    label_draw (bitmap, 0, (depth - grid->top) / grid->cell - LABEL_HEIGHT * LABEL_SCALE / 2.0, LABEL_SCALE, label,
                white);
  }
}

guint8 *
net_picture_to_rgb (const NetPicture *picture)
{
  gsize count = (gsize) picture->grid.width * picture->grid.height;
  guint8 *rgb = g_malloc (3 * count);

  for (gsize i = 0; i < count; i++)
    memcpy (rgb + 3 * i, &picture->pixels[i], 3);
  return rgb;
}
