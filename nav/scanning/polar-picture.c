/* The round picture of a scanning sonar. It is kept as spokes, each with its own range, so that old beams stay true
 * to scale when the range changes. */
#include "polar-picture.h"

#include "scalar.h"
#include "sweep.h"

#define SPOKES 1600 /* four for each gradian */
#define SPOKE_LEVELS 1200
#define MOST_RINGS 5
#define GAMMA 0.7        /* lifts the faint echoes */
#define UNSWEPT 0x14181c /* the colour where no beam has been */

typedef struct {
  double range; /* 0 if the head has not been here */
  double echoes[SUBSEA_SCAN_MOST_ECHOES];
  guint8 levels[SPOKE_LEVELS];
} Spoke;

typedef struct {
  float radius; /* 1 at the rim */
  guint16 spoke;
} Pixel;

struct _PolarPicture {
  const PolarOptions *options;
  guint size;
  Pixel *pixels;
  Sweep sweep;
  double head, range; /* of the newest beam */
  Spoke spokes[SPOKES];
};

PolarPicture *
polar_picture_new (const PolarOptions *options)
{
  PolarPicture *picture = g_new0 (PolarPicture, 1);
  guint size = picture->size = options->size;

  picture->options = options;
  picture->pixels = g_new (Pixel, (gsize) size * size);
  for (guint y = 0; y < size; y++)
    for (guint x = 0; x < size; x++) {
      float right = (2 * x + 1.0f) / size - 1, ahead = 1 - (2 * y + 1.0f) / size;
      guint spoke = (atan2f (right, ahead) / (2 * G_PI) + 1) * SPOKES;
      picture->pixels[y * size + x] = (Pixel){ sqrtf (right * right + ahead * ahead), spoke % SPOKES };
    }
  return picture;
}

void
polar_picture_free (PolarPicture *picture)
{
  g_free (picture->pixels);
  g_free (picture);
}

void
polar_picture_add (PolarPicture *picture, const SubseaScanBeam *beam)
{
  Wedge wedge = sweep_follow (&picture->sweep, beam);
  Spoke spoke = { scan_beam_range (beam) };
  if (!(spoke.range >= 1e-3 && spoke.range <= 1e6))
    return;

  float samples[SPOKE_LEVELS];
  scan_beam_resample (beam, samples, SPOKE_LEVELS);
  for (guint i = 0; i < SPOKE_LEVELS; i++)
    spoke.levels[i] = lrintf (samples[i] * G_MAXUINT8);
  memcpy (spoke.echoes, beam->echo_range, sizeof spoke.echoes);

  /* A hair wider, so that rounding leaves no spoke out between two wedges. */
  double middle = (wedge.direction / (2 * G_PI) + 1) * SPOKES, half = wedge.width / (4 * G_PI) * SPOKES + 1e-3;
  for (guint i = lround (middle - half); i < MAX (lround (middle + half), lround (middle - half) + 1); i++)
    picture->spokes[i % SPOKES] = spoke;
  picture->head = wedge.direction;
  picture->range = spoke.range;
}

static gboolean
is_at_echo (const Spoke *spoke, double range, double slack)
{
  for (int i = 0; i < SUBSEA_SCAN_MOST_ECHOES; i++)
    if (fabs (range - spoke->echoes[i]) < slack)
      return TRUE;
  return FALSE;
}

static void
draw_spokes (const PolarPicture *picture, double rim, guint32 marker, guint32 *pixels)
{
  const PolarOptions *options = picture->options;
  double gain = pow (10, options->display_gain / 20), pixel_size = 2 * rim / picture->size;
  guint32 colours[G_MAXUINT8 + 1];

  for (int level = 0; level <= G_MAXUINT8; level++)
    colours[level] =
        colour_pack (palette_colour (options->palette, pow (MIN (gain * level / G_MAXUINT8, 1), GAMMA)));

  for (gsize i = 0; i < (gsize) picture->size * picture->size; i++) {
    Pixel pixel = picture->pixels[i];
    const Spoke *spoke = &picture->spokes[pixel.spoke];
    double range = pixel.radius * rim;

    if (pixel.radius > 1 || range >= spoke->range)
      pixels[i] = UNSWEPT;
    else if (options->shows_echoes && is_at_echo (spoke, range, pixel_size))
      pixels[i] = marker;
    else
      pixels[i] = colours[spoke->levels[(guint) MIN (range / spoke->range * SPOKE_LEVELS, SPOKE_LEVELS - 1)]];
  }
}

/* @radius is 1 at the rim. */
static void
draw_dot (Bitmap bitmap, double direction, double radius, guint32 colour)
{
  int x = bitmap.width / 2.0 * (1 + radius * sin (direction));
  int y = bitmap.height / 2.0 * (1 - radius * cos (direction));
  bitmap.pixels[CLAMP (y, 0, bitmap.height - 1) * bitmap.width + CLAMP (x, 0, bitmap.width - 1)] = colour;
}

/* The labels stand astern, where the vehicle hides the most. */
static void
draw_rings (Bitmap bitmap, double rim, guint32 colour)
{
  double step = round_step_up (rim / MOST_RINGS);

  for (int ring = 1; ring * step <= rim * 1.005; ring++) {
    double radius = ring * step / rim;
    int dots = 4 * (int) (radius * bitmap.width / 8);
    for (int i = 0; i < dots; i++)
      draw_dot (bitmap, 2 * G_PI * i / dots, radius, colour);

    double top = bitmap.height / 2.0 * (1 + radius) - LABEL_HEIGHT * label_choose_scale (bitmap);
    label_draw_range (bitmap, bitmap.width / 2, top, ring * step, step, colour);
  }
}

void
polar_picture_draw (const PolarPicture *picture, gboolean shows_head, guint32 *pixels)
{
  const PolarOptions *options = picture->options;
  double rim = MAX (options->range > 0 ? options->range : picture->range, 1e-3);
  guint32 marker = colour_pack (palette_marker (options->palette));
  Bitmap bitmap = { pixels, picture->size, picture->size };

  draw_spokes (picture, rim, marker, pixels);
  for (guint i = 0; i < picture->size && shows_head; i++)
    draw_dot (bitmap, picture->head, (double) i / picture->size, marker);
  if (options->range_marks)
    draw_rings (bitmap, rim, marker);
}
