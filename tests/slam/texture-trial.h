/* Runs the texture matcher, and holds its ties against the truth. */
#pragma once

#include "texture.h"
#include "track.h"

/* A matcher, with the track that it is told and the true one. */
typedef struct {
  Texture *texture;
  GArray *ties;
  Track *believed, *truth;
  LocalPlane plane;
  double drift_sigma;
  GRand *random;
} Trial;

Trial *trial_new (guint seed);
void trial_free (Trial *trial);

/* These do all the work that is waiting, with the track known until @time or to its end. */
void match_until (Trial *trial, gint64 time);
void match (Trial *trial);

gboolean is_one_way (const TextureTie *tie);

/* Fails if a tie is out by more than @most metres, in a direction that it claims to fix. Returns the mean NEES for
 * each such direction. */
double check_ties (const Trial *trial, guint least_count, double most);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Trial, trial_free)
