/* The keyframes as SLAM keeps them, and the choice of those that are worth matching with a new one. */
#pragma once

#include "net.h"
#include "notes.h"
#include "vocabulary.h"

typedef struct {
  gint64 stamp; /* by the camera's clock */
  guint number;
  Lens lens;
  Vec2 field; /* the picture's width and height, in slopes */
  Features *features;

  /* These are set once the clock's offset is known. A shot without a bag is not matched. */
  GArray *bag;
  NetPlane plane; /* in the camera's frame */
  Vec3 middle;    /* where the picture's middle is on the net, by the navigation */
  Vec3 axis;      /* the direction of view */
  double sigma;   /* of the navigation's position */
} Shot;

Shot *shot_new (const SubseaKeyframe *keyframe, const Vehicle *vehicle);
void shot_free (Shot *shot);

/* Warns if the vehicle file's calibration is not of pictures like this one. */
void shot_check_lens (const SubseaKeyframe *keyframe, const Vehicle *vehicle, Notes *notes);

#define MOST_CANDIDATES 4

/* Sets @candidates to the earlier @shots that the one at @index is most likely to overlap, and returns how many
 * there are. */
guint shots_find_candidates (const GPtrArray *shots, guint index, const Vocabulary *vocabulary,
                             const Shot *candidates[MOST_CANDIDATES]);
