/* A camera's lens: between pixels and directions. */
#pragma once

#include "keyframe.h"
#include "vehicle.h"

/* A pinhole with Brown's distortion. The camera's axes are forward, right and down, like every sensor's. A
 * direction is given by its slopes: right over forward, and down over forward. */
typedef struct {
  Vec2 focal, centre;   /* in pixels, the top left pixel's centre at zero */
  double distortion[5]; /* k1, k2, p1, p2 and k3, as OpenCV orders them */
} Lens;

/* For a picture of that size, in which a pixel stands for @reduction of the video's along each side. The focal
 * lengths are NaN if the vehicle file gives none. */
static inline Lens
lens_for_picture (const Vehicle *vehicle, guint width, guint height, guint reduction)
{
  const double *focal = vehicle->camera.focal, *centre = vehicle->camera.centre, *size = vehicle->camera.size;
  Vec2 scale = size[0] > 0 ? (Vec2){ width / size[0], height / size[1] } : (Vec2){ 1. / reduction, 1. / reduction };
  Lens lens = { { focal[0] * scale.x, focal[1] * scale.y }, { (width - 1) / 2., (height - 1) / 2. } };

  if (isfinite (centre[0]))
    lens.centre = (Vec2){ (centre[0] + 0.5) * scale.x - 0.5, (centre[1] + 0.5) * scale.y - 0.5 };
  for (guint i = 0; i < G_N_ELEMENTS (lens.distortion); i++)
    lens.distortion[i] = vehicle->camera.distortion[i];
  return lens;
}

static inline Lens
lens_for_keyframe (const Vehicle *vehicle, const SubseaKeyframe *keyframe)
{
  return lens_for_picture (vehicle, keyframe->width, keyframe->height, keyframe->reduction);
}

static inline Vec2
lens_distort (const Lens *lens, Vec2 slopes)
{
  const double *k = lens->distortion;
  double x = slopes.x, y = slopes.y, r2 = x * x + y * y;
  double radial = 1 + r2 * (k[0] + r2 * (k[1] + r2 * k[4]));

  return (Vec2){ x * radial + 2 * k[2] * x * y + k[3] * (r2 + 2 * x * x),
                 y * radial + 2 * k[3] * x * y + k[2] * (r2 + 2 * y * y) };
}

/* Far outside the picture, the distortion folds back and the answer means nothing. */
static inline Vec2
lens_pixel_from_slopes (const Lens *lens, Vec2 slopes)
{
  Vec2 bent = lens_distort (lens, slopes);
  return (Vec2){ lens->centre.x + lens->focal.x * bent.x, lens->centre.y + lens->focal.y * bent.y };
}

/* NaN where the distortion has no inverse. */
static inline Vec2
lens_slopes_from_pixel (const Lens *lens, Vec2 pixel)
{
  const int most_steps = 100;
  const double close_enough = 1e-7;
  Vec2 bent = { (pixel.x - lens->centre.x) / lens->focal.x, (pixel.y - lens->centre.y) / lens->focal.y };
  Vec2 slopes = bent;

  for (int step = 0; step < most_steps; step++) {
    Vec2 miss = vec2_sub (bent, lens_distort (lens, slopes));
    if (fabs (miss.x) + fabs (miss.y) < close_enough)
      return slopes;

    /* Half steps converge with pincushion distortion too. */
    slopes = vec2_add (slopes, vec2_scale (miss, 0.5));
  }
  return (Vec2){ NAN, NAN };
}

/* The point in that direction that is one metre ahead of the camera. */
static inline Vec3
ray_from_slopes (Vec2 slopes)
{
  return vec3 (1, slopes.x, slopes.y);
}

static inline Vec2
slopes_from_ray (Vec3 ray)
{
  return (Vec2){ ray.y / ray.x, ray.z / ray.x };
}
