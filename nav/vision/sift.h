/* SIFT features of a frame, by VLFeat. */
#pragma once

#include "matching.h"

typedef struct {
  /* Pixels across at most, to which a frame is shrunk by a whole factor first. That blurs the mesh away, which is
   * the same everywhere, and leaves the fouling and the repairs. */
  guint width;
  double contrast;     /* of the faintest feature: its difference of Gaussians, as a share of white */
  guint most_features; /* in an octave; the strongest are kept */
} SiftOptions;

typedef struct _Sift Sift;

Sift *sift_new (const SiftOptions *options);
void sift_free (Sift *sift);

/* The descriptors are upright, since an ROV hardly rolls. That tells more features apart, and is quicker. */
Features *sift_find (Sift *sift, const SubseaFrame *frame);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Sift, sift_free)
