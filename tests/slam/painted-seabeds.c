/* Seabeds that are given by formulas. */
#include "painted-seabeds.h"

#include "scalar.h"

/* From -1 to 1. */
static double
hash (double x, double y)
{
  guint32 bits = (guint32) (int) x * 0x9e3779b1u ^ (guint32) (int) y * 0x85ebca77u;
  bits = (bits ^ bits >> 15) * 0xc2b2ae3du;
  return (bits ^ bits >> 13) / 2147483648.0 - 1;
}

/* Smooth noise with features @size metres across. */
static double
mottle (Vec2 place, double size)
{
  double x = floor (place.x / size), y = floor (place.y / size);
  double across = place.y / size - y;
  return lerp (lerp (hash (x, y), hash (x, y + 1), across), lerp (hash (x + 1, y), hash (x + 1, y + 1), across),
               place.x / size - x);
}

double
mottled (const Look *look)
{
  return 1 + 0.25 * mottle (look->place, 1.7);
}

double
featureless (const Look *look)
{
  return 1;
}

double
banded (const Look *look)
{
  return (1 + 0.3 * mottle (vec2 (look->range, 0), 1.5)) * (1 + 0.3 * mottle (vec2 (0, look->travel), 1.5)) *
         (look->range < 3 ? 3 : 1);
}

double
rippled (const Look *look)
{
  Vec2 wave = vec2 (0.6, 0.8);
  return 1 + 0.4 * vec2_dot (wave, look->direction) * sin (vec2_dot (wave, look->place) * 2 * G_PI / 3);
}

double
hummocky (const Look *look)
{
  return 1 + 0.5 * (mottle (vec2_add (look->place, vec2_scale (look->direction, 0.4)), 2) -
                    mottle (vec2_sub (look->place, vec2_scale (look->direction, 0.4)), 2));
}

double
rocky (const Look *look)
{
  Vec2 from_rock = vec2 (remainder (look->place.x, 9), remainder (look->place.y, 11));
  double behind = vec2_dot (from_rock, look->direction);
  if (fabs (vec2_cross (from_rock, look->direction)) > 0.8 || behind < -0.8 || behind > 4)
    return 1;
  return behind < 0 ? 3 : 0.1;
}

static double
from_line (const Look *look)
{
  return vec2_cross (vec2_from_angle (LINE_DIRECTION), vec2_sub (look->place, vec2 (18, 18)));
}

double
piped (const Look *look)
{
  gboolean faces = from_line (look) * vec2_cross (vec2_from_angle (LINE_DIRECTION), look->direction) < 0;
  return fabs (from_line (look)) > 0.6 ? 1 : faces ? 2.5 : 0.2;
}

double
edged (const Look *look)
{
  return from_line (look) > 0 ? 1.25 : 0.8;
}

double
furrowed (const Look *look)
{
  return 1 + 0.3 * mottle (vec2 (from_line (look), 0), 1.2);
}
