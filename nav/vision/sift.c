/* SIFT features of a frame, by VLFeat. */
#include "sift.h"

#include <stdlib.h>
#include <vl/sift.h>

#define OCTAVES 3             /* larger features are too vague in place to be of use */
#define LEVELS 3              /* in an octave, as Lowe found best */
#define LEAST_SIDE 32         /* pixels; a smaller picture has no features */
#define DESCRIPTOR_LENGTH 512 /* as bytes */

struct _Sift {
  SiftOptions options;
  VlSiftFilt *filter; /* for pictures of the last size */
  float *grey;
};

typedef struct {
  float strength;
  const VlSiftKeypoint *keypoint;
} Candidate;

Sift *
sift_new (const SiftOptions *options)
{
  Sift *self = g_new0 (Sift, 1);
  self->options = *options;
  return self;
}

void
sift_free (Sift *sift)
{
  g_clear_pointer (&sift->filter, vl_sift_delete);
  g_free (sift->grey);
  g_free (sift);
}

static void
prepare (Sift *self, int width, int height)
{
  if (self->filter && self->filter->width == width && self->filter->height == height)
    return;

  g_clear_pointer (&self->filter, vl_sift_delete);
  self->filter = vl_sift_new (width, height, OCTAVES, LEVELS, 0);
  self->grey = g_renew (float, self->grey, (gsize) width *height);
  vl_sift_set_peak_thresh (self->filter, self->options.contrast);
}

/* The mean luma of each square of @shrink pixels, from 0 to 1. */
static void
load_grey (Sift *self, const SubseaFrame *frame, guint shrink)
{
  gsize width = self->filter->width, height = self->filter->height, stride = (gsize) 3 * frame->width;
  float scale = 1.f / (float) (1000 * 255 * shrink * shrink);

  for (gsize y = 0; y < height; y++) {
    for (gsize x = 0; x < width; x++) {
      const guint8 *row = subsea_frame_pixels (frame) + (y * stride + 3 * x) * shrink;
      guint64 sum = 0;

      for (guint down = 0; down < shrink; down++, row += stride)
        for (const guint8 *pixel = row; pixel < row + (gsize) 3 * shrink; pixel += 3)
          sum += 299 * pixel[0] + 587 * pixel[1] + 114 * pixel[2];
      self->grey[y * width + x] = (float) sum * scale;
    }
  }
}

static float
strength_of (const VlSiftFilt *filter, const VlSiftKeypoint *keypoint)
{
  gsize row = (gsize) (keypoint->is - filter->s_min) * filter->octave_height + keypoint->iy;
  return fabsf (filter->dog[row * filter->octave_width + keypoint->ix]);
}

static int
compare_strongest_first (const void *first, const void *second)
{
  const Candidate *a = first, *b = second;
  return a->strength != b->strength ? (a->strength < b->strength ? 1 : -1) : (int) (a->keypoint - b->keypoint);
}

static void
describe (Sift *self, const VlSiftKeypoint *keypoint, float shrink, Features *features)
{
  SubseaFeature place = { (keypoint->x + 0.5f) * shrink - 0.5f, (keypoint->y + 0.5f) * shrink - 0.5f,
                          keypoint->sigma * shrink };
  float bins[SUBSEA_DESCRIPTOR_SIZE] = { 0 }; /* VLFeat leaves them alone at the picture's edge */
  Descriptor descriptor;

  vl_sift_calc_keypoint_descriptor (self->filter, bins, keypoint, 0);
  for (guint i = 0; i < SUBSEA_DESCRIPTOR_SIZE; i++)
    descriptor.bins[i] = (guint8) fminf (DESCRIPTOR_LENGTH * bins[i], 255);

  g_array_append_val (features->places, place);
  g_array_append_val (features->descriptors, descriptor);
}

static void
search_octave (Sift *self, guint shrink, Features *features)
{
  vl_sift_detect (self->filter);

  guint count = vl_sift_get_nkeypoints (self->filter);
  const VlSiftKeypoint *keypoints = vl_sift_get_keypoints (self->filter);
  g_autofree Candidate *candidates = g_new (Candidate, count + 1);

  for (guint i = 0; i < count; i++)
    candidates[i] = (Candidate){ strength_of (self->filter, &keypoints[i]), &keypoints[i] };
  qsort (candidates, count, sizeof *candidates, compare_strongest_first);

  for (guint i = 0; i < MIN (count, self->options.most_features); i++)
    describe (self, candidates[i].keypoint, (float) shrink, features);
}

Features *
sift_find (Sift *sift, const SubseaFrame *frame)
{
  Features *features = features_new ();
  guint shrink = (frame->width + sift->options.width - 1) / sift->options.width;

  if (MIN (frame->width, frame->height) / shrink < LEAST_SIDE)
    return features;

  prepare (sift, (int) (frame->width / shrink), (int) (frame->height / shrink));
  load_grey (sift, frame, shrink);

  /* VLFeat keeps the gradients of the last octave that it described, even if that was another picture's. */
  sift->filter->grad_o = sift->filter->o_min - 1;

  for (int status = vl_sift_process_first_octave (sift->filter, sift->grey); status == VL_ERR_OK;
       status = vl_sift_process_next_octave (sift->filter))
    search_octave (sift, shrink, features);
  return features;
}
