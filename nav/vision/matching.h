/* Features, and which of them are the same in two pictures. */
#pragma once

#include "lens.h"

typedef struct {
  guint8 bins[SUBSEA_DESCRIPTOR_SIZE];
} Descriptor;

/* The features of one picture. */
typedef struct {
  GArray *places;      /* of SubseaFeature */
  GArray *descriptors; /* of Descriptor */
} Features;

Features *features_new (void);
Features *features_from_keyframe (const SubseaKeyframe *keyframe);
void features_free (Features *features);

static inline guint
features_count (const Features *features)
{
  return features->places->len;
}

/* The nearest of @count descriptors. It sets the squared @distance, which is G_MAXINT if there are none. */
guint descriptor_find_nearest (const Descriptor *descriptor, const Descriptor *others, guint count, int *distance);

/* One feature, seen in the pictures a and b. */
typedef struct {
  Vec2 a, b;   /* its slopes in each */
  guint index; /* among the features of b */
} Match;

/* The pairs that are each other's nearest, and clearly nearer than the next: so the mesh, which repeats, gives
 * none. An array of Match. */
GArray *features_match (const Features *a, const Features *b, const Lens *lens);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Features, features_free)
