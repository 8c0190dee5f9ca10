/* Builds the seabed from layers of lattice noise. A profile computes the broad layers at intervals and
 * interpolates them; only the grain, the ripples and the objects are computed at every step. */
#include "sim-seabed.h"

#include "scalar.h"
#include "sim-noise.h"
#include "sim-objects.h"

#define BROAD_INTERVAL 0.4    /* metres; a fifth of the finest broad layer */
#define BUCKET_SIZE 4.0       /* metres; most such squares hold no object */
#define RIPPLE_WAVELENGTH 0.9 /* metres */
#define MOUND_HEIGHT 6.0      /* metres */
#define MOUND_RADIUS 25.0

enum {
  HILLS,
  HUMMOCKS,
  BANKS,
  PATCHES,
  FRINGES,
  TONE,
  MOTTLE,
  RIPPLE_FIELDS,
  RIPPLE_BENDS,
  GRAIN,
  SWELLS,
  KNOLLS,
  LUMPS,
  LAYERS
};

static const double layer_metres[LAYERS] = {
  [HILLS] = 45,  [HUMMOCKS] = 13, [BANKS] = 23,         [PATCHES] = 8,        [FRINGES] = 2.6,
  [TONE] = 19,   [MOTTLE] = 2,    [RIPPLE_FIELDS] = 27, [RIPPLE_BENDS] = 4.5, [GRAIN] = 0.45,
  [SWELLS] = 17, [KNOLLS] = 7,    [LUMPS] = 2.9,
};

/* An object, ready to be sampled. */
typedef struct {
  const SimObject *object;
  Vec2 axis;
} Solid;

struct _SimSeabed {
  double water_depth, relief, ripples, contrast;
  Vec2 gradient, ripple_wave;
  double mound_height, roughness, ridge_height;
  Vec2 mound_place, ridge_wave;
  SimNoise layers[LAYERS];
  GHashTable *buckets; /* from a square's number to an array of the Solids in or near it */
};

/* All that changes slowly. */
typedef struct {
  double depth, reflectivity, grain, ripple_height, ripple_phase;
} Broad;

/* From 0 where @value is below -@width to 1 where it is above @width. */
static inline double
soft_step (double value, double width)
{
  return smooth_step (CLAMP (0.5 + value / (2 * width), 0, 1));
}

/* Close to a cosine of period 1. */
static inline double
wave (double phase)
{
  return 2 * smooth_step (fabs (2 * (phase - round_down (phase)) - 1)) - 1;
}

double
sim_seabed_depth (const SimSeabed *seabed, Vec2 place)
{
  double hills =
      0.85 * sim_noise_at (&seabed->layers[HILLS], place) + 0.15 * sim_noise_at (&seabed->layers[HUMMOCKS], place);
  Vec2 from_top = vec2_scale (vec2_sub (place, seabed->mound_place), 1 / MOUND_RADIUS);
  double mound = seabed->mound_height > 0 ? seabed->mound_height * exp (-vec2_dot (from_top, from_top)) : 0;
  return seabed->water_depth + vec2_dot (seabed->gradient, place) - seabed->relief * hills - mound;
}

double
sim_seabed_terrain (const SimSeabed *seabed, Vec2 place)
{
  const SimNoise *layers = seabed->layers;
  double rough = 2.05 * sim_noise_at (&layers[SWELLS], place) + 0.8 * sim_noise_at (&layers[KNOLLS], place) +
                 0.25 * sim_noise_at (&layers[LUMPS], place);

  return sim_seabed_depth (seabed, place) - seabed->roughness * rough -
         seabed->ridge_height * wave (vec2_dot (seabed->ridge_wave, place));
}

/* Banks of bright, coarse gravel with ragged edges lie on darker sand, and parts of the sand are rippled. */
static Broad
broad_at (const SimSeabed *seabed, Vec2 place)
{
  const SimNoise *layers = seabed->layers;
  double fringes = sim_noise_at (&layers[FRINGES], place), patches = sim_noise_at (&layers[PATCHES], place);
  double gravel = soft_step (sim_noise_at (&layers[BANKS], place) + 0.55 * patches + 0.18 * fringes - 0.15, 0.16);
  double tone =
      0.2 * sim_noise_at (&layers[TONE], place) - 0.08 * patches + 0.09 * sim_noise_at (&layers[MOTTLE], place);
  double rippled = (1 - gravel) * soft_step (sim_noise_at (&layers[RIPPLE_FIELDS], place) + 0.15, 0.4);

  return (Broad){
    .depth = sim_seabed_depth (seabed, place),
    .reflectivity = exp (seabed->contrast * (tone + lerp (-0.17, 0.25, gravel))),
    .grain = fmin (seabed->contrast * lerp (0.08, 0.26, gravel), 0.9),
    .ripple_height = seabed->ripples * rippled,
    .ripple_phase = vec2_dot (seabed->ripple_wave, place) + 0.8 * sim_noise_at (&layers[RIPPLE_BENDS], place),
  };
}

static inline Broad
broad_lerp (const Broad *from, const Broad *to, double fraction)
{
  return (Broad){
    lerp (from->depth, to->depth, fraction),
    lerp (from->reflectivity, to->reflectivity, fraction),
    lerp (from->grain, to->grain, fraction),
    lerp (from->ripple_height, to->ripple_height, fraction),
    lerp (from->ripple_phase, to->ripple_phase, fraction),
  };
}

static inline SimGround
add_detail (const SimNoise *grain, Broad broad, Vec2 place)
{
  return (SimGround){
    .depth = broad.depth - broad.ripple_height * wave (broad.ripple_phase),
    .reflectivity = broad.reflectivity * (1 + broad.grain * sim_noise_at (grain, place)),
  };
}

/* Squares that share a number lie 260 km apart, and only cost a needless look at an object. */
static gpointer
bucket_number (Vec2 place)
{
  guint row = round_down (place.x / BUCKET_SIZE), column = round_down (place.y / BUCKET_SIZE);
  return GUINT_TO_POINTER (row << 16 | (column & 0xffff));
}

/* The @count places must lie within BROAD_INTERVAL of @start. */
static void
add_objects (const SimSeabed *seabed, Vec2 start, Vec2 step, guint count, SimGround *profile)
{
  const GArray *solids = g_hash_table_lookup (seabed->buckets, bucket_number (start));

  for (guint k = 0; solids && k < solids->len; k++) {
    Solid solid = g_array_index (solids, Solid, k);
    for (guint i = 0; i < count; i++) {
      Vec2 offset = vec2_sub (vec2_add (start, vec2_scale (step, i)), solid.object->place);
      Vec2 local = vec2 (vec2_dot (solid.axis, offset), vec2_cross (solid.axis, offset));
      double height = sim_object_height (solid.object, local);
      if (height == 0)
        continue;

      profile[i].depth -= height;
      profile[i].reflectivity = known_or (sim_object_reflectivity (solid.object), profile[i].reflectivity);
    }
  }
}

SimGround
sim_seabed_at (const SimSeabed *seabed, Vec2 place)
{
  SimGround ground = add_detail (&seabed->layers[GRAIN], broad_at (seabed, place), place);
  add_objects (seabed, place, vec2 (0, 0), 1, &ground);
  return ground;
}

void
sim_seabed_profile (const SimSeabed *seabed, Vec2 start, Vec2 step, guint count, SimGround *profile)
{
  const SimNoise grain = seabed->layers[GRAIN];
  int stride = MAX ((int) (BROAD_INTERVAL / vec2_norm (step)), 1);
  double share = 1.0 / stride;
  Broad from = broad_at (seabed, start);

  for (guint first = 0; first < count; first += stride) {
    Vec2 origin = vec2_add (start, vec2_scale (step, first));
    Broad to = broad_at (seabed, vec2_add (origin, vec2_scale (step, stride)));
    SimGround *part = profile + first;
    int length = MIN (stride, (int) (count - first));

    for (int i = 0; i < length; i++)
      part[i] = add_detail (&grain, broad_lerp (&from, &to, i * share), vec2_add (origin, vec2_scale (step, i)));
    add_objects (seabed, origin, step, length, part);
    from = to;
  }
}

static void
add_to_bucket (SimSeabed *seabed, Vec2 place, Solid solid)
{
  GArray *solids = g_hash_table_lookup (seabed->buckets, bucket_number (place));
  if (!solids) {
    solids = g_array_new (FALSE, FALSE, sizeof (Solid));
    g_hash_table_insert (seabed->buckets, bucket_number (place), solids);
  }
  if (solids->len == 0 || g_array_index (solids, Solid, solids->len - 1).object != solid.object)
    g_array_append_val (solids, solid);
}

/* Covers the object with small squares along its length, so that a long, thin one fills few buckets. */
static void
index_object (SimSeabed *seabed, const SimObject *object)
{
  Solid solid = { object, vec2_from_angle (object->heading) };
  int pieces = (int) ceil (object->length / BUCKET_SIZE);
  double piece = object->length / pieces;
  double reach = hypot (piece, object->width) / 2 + BROAD_INTERVAL;
  int steps = (int) ceil (2 * reach / BUCKET_SIZE);

  for (int k = 0; k < pieces; k++) {
    Vec2 middle = vec2_add (object->place, vec2_scale (solid.axis, (k + 0.5) * piece - object->length / 2));
    for (int row = 0; row <= steps; row++)
      for (int column = 0; column <= steps; column++) {
        Vec2 offset = vec2 (2.0 * row / steps - 1, 2.0 * column / steps - 1);
        add_to_bucket (seabed, vec2_add (middle, vec2_scale (offset, reach)), solid);
      }
  }
}

static void
add_terrain (SimSeabed *seabed, const SimOptions *options)
{
  const SimMultibeamOptions *multibeam = &options->multibeam;

  if (multibeam->terrain == SIM_TERRAIN_MOUND) {
    seabed->mound_height = MOUND_HEIGHT;
    seabed->mound_place = sim_options_place (options, options->line_length / 2, sim_options_breadth (options) / 2);
    seabed->roughness = multibeam->roughness;
  } else if (multibeam->terrain == SIM_TERRAIN_RIDGES) {
    seabed->ridge_height = multibeam->roughness * G_SQRT2;
    seabed->ridge_wave = vec2_rotate (vec2 (0, 1 / multibeam->ridge_spacing), multibeam->ridge_heading);
  }
}

SimSeabed *
sim_seabed_new (const SimOptions *options, const GArray *objects)
{
  SimSeabed *seabed = g_new (SimSeabed, 1);
  *seabed = (SimSeabed){
    .water_depth = options->water_depth,
    .relief = options->relief,
    .ripples = options->ripples,
    .contrast = options->contrast,
    .gradient = sim_options_place (options, 0, tan (options->slope)),
    /* The crests run obliquely to the lines, so that the crossing line sees them too. */
    .ripple_wave = sim_options_place (options, 0.6 / RIPPLE_WAVELENGTH, 0.8 / RIPPLE_WAVELENGTH),
    .buckets = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_array_unref),
  };

  for (int i = 0; i < LAYERS; i++)
    seabed->layers[i] = sim_noise_draw (options->seed, i, layer_metres[i]);

  if (options->payload == SIM_PAYLOAD_MULTIBEAM)
    add_terrain (seabed, options);
  for (guint i = 0; i < objects->len; i++)
    index_object (seabed, &g_array_index (objects, SimObject, i));
  return seabed;
}

void
sim_seabed_free (SimSeabed *seabed)
{
  g_hash_table_unref (seabed->buckets);
  g_free (seabed);
}
