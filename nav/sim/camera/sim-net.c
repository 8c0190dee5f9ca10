/* What the cloth of a simulated net looks like: a mesh that repeats, ropes, and growth that does not. */
#include "sim-net.h"

#include "scalar.h"
#include "sim-pen.h"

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

SimNet
sim_net_make (const SimOptions *options)
{
  return (SimNet){
    .look = options->camera.net,
    .regions = sim_noise_draw (options->seed, 0, 2.5),
    .patches = sim_noise_draw (options->seed, 1, 0.21),
    .fringes = sim_noise_draw (options->seed, 2, 0.085),
    .grain = sim_noise_draw (options->seed, 3, 0.04),
  };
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
find_growth (const SimNet *net, Vec2 place)
{
  double from_rope = fabs (place.y - LONE_ROPE_DEPTH) / ROPE_GROWTH_WIDTH;
  if (net->look == SIM_NET_CLEAN || (net->look == SIM_NET_ROPE && from_rope > 2))
    return 0;

  double scarcity =
      net->look == SIM_NET_ROPE ? 0.5 * square (from_rope) : 0.4 + 0.25 * sim_noise_at (&net->regions, place);
  double level = 0.7 * sim_noise_at (&net->patches, place) + 0.5 * sim_noise_at (&net->fringes, place);
  return CLAMP ((level - scarcity) * 12, 0, 1);
}

double
sim_net_brightness (const SimNet *net, Vec2 place, double blur)
{
  double twine = MAX (cover_repeating (place.x, MESH, TWINE, blur), cover_repeating (place.y, MESH, TWINE, blur));
  double rope = net->look == SIM_NET_ROPE ? cover (place.y - LONE_ROPE_DEPTH, ROPE, blur)
                                          : MAX (cover_repeating (place.x, UPRIGHT_SPACING, ROPE, blur),
                                                 cover_repeating (place.y, LEVEL_SPACING, ROPE, blur));
  double bare = lerp (lerp (WATER, TWINE_BRIGHTNESS, twine), ROPE_BRIGHTNESS, rope);

  double growth = find_growth (net, place);
  return growth > 0 ? lerp (bare, GROWTH_BRIGHTNESS * (1 + 0.4 * sim_noise_at (&net->grain, place)), growth) : bare;
}
