/* What the cloth of a simulated net looks like: a mesh that repeats, ropes, and growth that does not. */
#include "sim-net.h"

#include "scalar.h"
#include "sim-pen.h"
#include "sim-random.h"

/* Metres. */
#define MESH 0.055
#define TWINE 0.006
#define ROPE 0.035
#define UPRIGHT_SPACING 6.0
#define LEVEL_SPACING 3.0
#define LONE_ROPE_DEPTH (SIM_PEN_FIRST_DEPTH + 0.6)
#define ROPE_GROWTH_WIDTH 0.07

/* Shares of the light. */
#define WATER 0.5
#define TWINE_BRIGHTNESS 0.85
#define ROPE_BRIGHTNESS 0.95
#define GROWTH_BRIGHTNESS 0.18

static double
lattice_value (guint64 key, gint64 column, gint64 row)
{
  SimRandom random = { key + (guint64) column * 0x632be59bd9b4e019u + (guint64) row * 0x85157af5u };
  return sim_random_range (&random, -1, 1);
}

/* Between -1 and 1, and smooth over @size. */
static double
mottle (guint seed, guint layer, Vec2 place, double size)
{
  guint64 key = ((guint64) seed << 8 | layer) * 0xd1342543de82ef95u;
  double x = place.x / size, y = place.y / size;
  gint64 column = floor (x), row = floor (y);
  double right = square (x - column) * (3 - 2 * (x - column)), down = square (y - row) * (3 - 2 * (y - row));

  return lerp (lerp (lattice_value (key, column, row), lattice_value (key, column + 1, row), right),
               lerp (lattice_value (key, column, row + 1), lattice_value (key, column + 1, row + 1), right), down);
}

/* The share of a pixel that a line of @width covers, whose middle is @distance from the pixel's. */
static double
cover (double distance, double width, double blur)
{
  return CLAMP ((width + blur) / 2 - fabs (distance), 0, MIN (width, blur)) / blur;
}

static double
cover_repeating (double position, double spacing, double width, double blur)
{
  return blur > spacing / 2 ? width / spacing
                            : cover (position - spacing * floor (position / spacing + 0.5), width, blur);
}

static double
find_growth (const SimOptions *options, Vec2 place)
{
  double from_rope = fabs (place.y - LONE_ROPE_DEPTH) / ROPE_GROWTH_WIDTH;
  if (options->camera.net == SIM_NET_CLEAN || (options->camera.net == SIM_NET_ROPE && from_rope > 2))
    return 0;

  double scarcity = options->camera.net == SIM_NET_ROPE ? 0.5 * square (from_rope)
                                                        : 0.4 + 0.25 * mottle (options->seed, 0, place, 2.5);
  double level = 0.7 * mottle (options->seed, 1, place, 0.21) + 0.5 * mottle (options->seed, 2, place, 0.085);
  return CLAMP ((level - scarcity) * 12, 0, 1);
}

double
sim_net_brightness (const SimOptions *options, Vec2 place, double blur)
{
  double twine = MAX (cover_repeating (place.x, MESH, TWINE, blur), cover_repeating (place.y, MESH, TWINE, blur));
  double rope = options->camera.net == SIM_NET_ROPE ? cover (place.y - LONE_ROPE_DEPTH, ROPE, blur)
                                                    : MAX (cover_repeating (place.x, UPRIGHT_SPACING, ROPE, blur),
                                                           cover_repeating (place.y, LEVEL_SPACING, ROPE, blur));
  double bare = lerp (lerp (WATER, TWINE_BRIGHTNESS, twine), ROPE_BRIGHTNESS, rope);

  double growth = find_growth (options, place);
  return growth > 0 ? lerp (bare, GROWTH_BRIGHTNESS * (1 + 0.4 * mottle (options->seed, 3, place, 0.04)), growth)
                    : bare;
}
