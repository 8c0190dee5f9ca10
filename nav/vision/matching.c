/* Features, and which of them are the same in two pictures. */
#include "matching.h"

#include "scalar.h"

#define NEAREST_RATIO 0.7 /* of the nearest's distance to the next one's, at most (Lowe; Haugland, 4.3) */
#define FARTHEST 300      /* of two views of one feature; a descriptor's length is 512 */

typedef struct {
  guint index;
  int distance, next_distance; /* squared */
} Nearest;

Features *
features_new (void)
{
  Features *features = g_new (Features, 1);

  features->places = g_array_new (FALSE, FALSE, sizeof (SubseaFeature));
  features->descriptors = g_array_new (FALSE, FALSE, sizeof (Descriptor));
  return features;
}

Features *
features_from_keyframe (const SubseaKeyframe *keyframe)
{
  Features *features = features_new ();

  g_array_append_vals (features->places, subsea_keyframe_features (keyframe), keyframe->feature_count);
  g_array_append_vals (features->descriptors, subsea_keyframe_descriptors (keyframe), keyframe->feature_count);
  return features;
}

void
features_free (Features *features)
{
  if (!features)
    return;

  g_array_unref (features->places);
  g_array_unref (features->descriptors);
  g_free (features);
}

/* Nearly all of the time of matching goes here, and checks on each byte would make it thirty times as slow. */
__attribute__ ((no_sanitize ("address", "undefined"))) static int
squared_distance (const Descriptor *a, const Descriptor *b)
{
  int sum = 0;

  for (guint i = 0; i < SUBSEA_DESCRIPTOR_SIZE; i++) {
    gint16 difference = (gint16) (a->bins[i] - b->bins[i]);
    sum += difference * difference;
  }
  return sum;
}

static void
offer (Nearest *nearest, guint index, int distance)
{
  if (distance < nearest->distance)
    *nearest = (Nearest){ index, distance, nearest->distance };
  else if (distance < nearest->next_distance)
    nearest->next_distance = distance;
}

static gboolean
is_clear (const Nearest *nearest)
{
  return nearest->distance < FARTHEST * FARTHEST &&
         nearest->distance < square (NEAREST_RATIO) * nearest->next_distance;
}

guint
descriptor_find_nearest (const Descriptor *descriptor, const Descriptor *others, guint count, int *distance)
{
  Nearest nearest = { 0, G_MAXINT, G_MAXINT };

  for (guint i = 0; i < count; i++)
    offer (&nearest, i, squared_distance (descriptor, &others[i]));
  *distance = nearest.distance;
  return nearest.index;
}

static Nearest *
nearest_new (guint count)
{
  Nearest *all = g_new (Nearest, count + 1);

  for (guint i = 0; i <= count; i++)
    all[i] = (Nearest){ 0, G_MAXINT, G_MAXINT };
  return all;
}

static Vec2
slopes_of (const Features *features, guint index, const Lens *lens)
{
  const SubseaFeature *place = &g_array_index (features->places, SubseaFeature, index);
  return lens_slopes_from_pixel (lens, vec2 (place->x, place->y));
}

GArray *
features_match (const Features *a, const Features *b, const Lens *lens)
{
  guint a_count = features_count (a), b_count = features_count (b);
  g_autofree Nearest *to_a = nearest_new (a_count), *to_b = nearest_new (b_count);

  for (guint i = 0; i < a_count; i++) {
    for (guint k = 0; k < b_count; k++) {
      int distance = squared_distance (&g_array_index (a->descriptors, Descriptor, i),
                                       &g_array_index (b->descriptors, Descriptor, k));
      offer (&to_a[i], k, distance);
      offer (&to_b[k], i, distance);
    }
  }

  GArray *matches = g_array_new (FALSE, FALSE, sizeof (Match));
  for (guint k = 0; k < b_count; k++) {
    guint i = to_b[k].index;
    if (!is_clear (&to_b[k]) || !is_clear (&to_a[i]) || to_a[i].index != k)
      continue;

    Match match = { slopes_of (a, i, lens), slopes_of (b, k, lens), k };
    if (isfinite (match.a.x + match.b.x))
      g_array_append_val (matches, match);
  }
  return matches;
}
