/* The shape of the net, and what each photo shows of it. */
#include "net-surface.h"

#include "angle.h"
#include "scalar.h"

#define CELL 0.25          /* m; a net bends little within it */
#define USUAL_RADIUS 25    /* m, which is taken when the part that was seen is too flat to tell */
#define NORMAL_NOISE 0.03  /* rad: a net that turns less than this counts as flat */
#define LEAST_RADIUS 2     /* m */
#define MOST_RADIUS 200    /* m */
#define DEEPEST 300        /* m; no pen is deeper */
#define LEAST_FACING 0.3   /* the cosine between a plane's normal and the way out from the axis */
#define BLEND_DISTANCE 0.5 /* m: within it, all planes count alike */
#define UPRIGHT_POWER 8    /* of the level part of a normal, as its weight: so the wall decides, not the cone */

/* Each point of a circle is its centre plus the radius times its normal, which is linear in both. From outside the
 * pen, the radius comes out negative. */
static void
fit_circle (NetSurface *surface, const GArray *photos)
{
  Vec2 points = { 0 }, normals = { 0 };
  double weights = 1e-9, products = 0;

  for (const Photo *photo = (Photo *) photos->data; photo && photo < (Photo *) photos->data + photos->len;
       photo++) {
    Vec2 level = vec2 (photo->normal.x, photo->normal.y);
    if (!isfinite (photo->distance) || vec2_norm (level) < LEAST_FACING)
      continue;

    Vec2 point = vec2_add (vec2 (photo->position.x, photo->position.y), vec2_scale (level, photo->distance));
    Vec2 normal = vec2_scale (level, 1 / vec2_norm (level));
    double weight = pow (vec2_norm (level), UPRIGHT_POWER);
    points = vec2_add (points, vec2_scale (point, weight));
    normals = vec2_add (normals, vec2_scale (normal, weight));
    products += weight * vec2_dot (point, normal);
    weights += weight;
  }

  points = vec2_scale (points, 1 / weights);
  normals = vec2_scale (normals, 1 / weights);
  double covariance = products / weights - vec2_dot (points, normals), variance = 1 - vec2_dot (normals, normals);
  double radius = weights < 1e-6
                      ? USUAL_RADIUS
                      : (covariance + square (NORMAL_NOISE) * USUAL_RADIUS) / (variance + square (NORMAL_NOISE));

  surface->radius = CLAMP (fabs (radius), LEAST_RADIUS, MOST_RADIUS);
  surface->axis = vec2_sub (points, vec2_scale (normals, copysign (surface->radius, radius)));
}

NetGrid
net_surface_make_grid (const NetSurface *surface, double first_bearing, double span, double top, double bottom,
                       double cell)
{
  int width = MAX (lround (span * surface->radius / cell), 1), height = MAX (lround ((bottom - top) / cell), 1);
  return (NetGrid){ first_bearing, span / width, top, (bottom - top) / height, width, height };
}

/* The cells of a grid that may lie within reach of a photo. The columns go on round the circle, past the grid's. */
typedef struct {
  int left, right, top, bottom;
  int columns_around;
} Window;

static Window
find_window (const NetSurface *surface, const Photo *photo, const NetGrid *grid)
{
  Vec2 from_axis = vec2_sub (vec2 (photo->position.x, photo->position.y), surface->axis);
  double half = vec2_norm (from_axis) > surface->reach ? asin (surface->reach / vec2_norm (from_axis)) : G_PI;
  double first = angle_wrap_positive (vec2_angle (from_axis) - half - grid->first_bearing);

  return (Window){
    .left = first / grid->bearing_step,
    .right = (first + 2 * half) / grid->bearing_step,
    .top = CLAMP ((photo->position.z - surface->reach - grid->top) / grid->cell, 0, grid->height),
    .bottom = CLAMP ((photo->position.z + surface->reach - grid->top) / grid->cell, 0, grid->height),
    .columns_around = MAX (lround (2 * G_PI / grid->bearing_step), grid->width),
  };
}

static double
column_bearing (const NetGrid *grid, int column)
{
  return grid->first_bearing + (column + 0.5) * grid->bearing_step;
}

static Vec3
row_axis (const NetSurface *surface, const NetGrid *grid, int row)
{
  return vec3 (surface->axis.x, surface->axis.y, grid->top + (row + 0.5) * grid->cell);
}

static void
add_plane (NetSurface *surface, const Photo *photo, float *weights)
{
  const NetGrid *grid = &surface->grid;
  Window window = find_window (surface, photo, grid);
  Vec3 foot = vec3_add (photo->position, vec3_scale (photo->normal, photo->distance));

  for (int column = window.left; column < window.right; column++) {
    Vec3 outward = vec3 (cos (column_bearing (grid, column)), sin (column_bearing (grid, column)), 0);
    double facing = vec3_dot (photo->normal, outward);

    for (int row = window.top; row < window.bottom && fabs (facing) > LEAST_FACING; row++) {
      Vec3 to_foot = vec3_sub (foot, row_axis (surface, grid, row));
      double distance = vec3_dot (photo->normal, to_foot) / facing;
      double apart = vec3_norm (vec3_sub (vec3_scale (outward, distance), to_foot));
      if (!(distance > 0 && apart < surface->reach))
        continue;

      gsize cell = (gsize) row * grid->width + column % grid->width;
      double weight = pow (square (apart) + square (BLEND_DISTANCE), -3);
      surface->distances[cell] += weight * distance;
      weights[cell] += weight;
    }
  }
}

NetSurface *
net_surface_new (const GArray *photos, double reach)
{
  NetSurface *surface = g_new0 (NetSurface, 1);
  surface->reach = reach;
  fit_circle (surface, photos);

  double deepest = 0;
  for (guint i = 0; i < photos->len; i++)
    deepest = CLAMP (g_array_index (photos, Photo, i).position.z, deepest, DEEPEST);
  surface->grid = net_surface_make_grid (surface, 0, 2 * G_PI, 0, deepest + reach, CELL);

  gsize cells = (gsize) surface->grid.width * surface->grid.height;
  g_autofree float *weights = g_new0 (float, cells);
  surface->distances = g_new0 (float, cells);
  for (guint i = 0; i < photos->len; i++)
    if (isfinite (g_array_index (photos, Photo, i).distance))
      add_plane (surface, &g_array_index (photos, Photo, i), weights);

  for (gsize cell = 0; cell < cells; cell++)
    surface->distances[cell] = weights[cell] > 0 ? surface->distances[cell] / weights[cell] : NAN;
  return surface;
}

void
net_surface_free (NetSurface *surface)
{
  g_free (surface->distances);
  g_free (surface);
}

/* The net at one bearing, from the surface down. */
typedef struct {
  const NetSurface *surface;
  const float *left, *right;
  double share;
} Profile;

static Profile
find_profile (const NetSurface *surface, double bearing)
{
  int width = surface->grid.width;
  double column = angle_wrap_positive (bearing) / surface->grid.bearing_step - 0.5 + width;
  return (Profile){ surface, surface->distances + (int) column % width,
                    surface->distances + ((int) column + 1) % width, column - (int) column };
}

static double
profile_distance (Profile profile, double depth)
{
  const NetGrid *grid = &profile.surface->grid;
  double row = MAX (depth / grid->cell - 0.5, 0);
  if (!(row < grid->height - 1))
    return NAN;

  gsize upper = (gsize) row * grid->width, lower = upper + grid->width;
  return lerp (lerp (profile.left[upper], profile.right[upper], profile.share),
               lerp (profile.left[lower], profile.right[lower], profile.share), row - (gsize) row);
}

Vec2
net_surface_find_aim (const NetSurface *surface, const Photo *photo)
{
  Vec3 forward = quat_rotate (photo->world_from_camera, vec3 (1, 0, 0));
  double ahead = photo->distance / vec3_dot (forward, photo->normal);
  Vec3 aim = vec3_add (photo->position,
                       vec3_scale (forward, ahead > 0 ? MIN (ahead, surface->reach) : surface->reach / 2));

  return vec2 (vec2_angle (vec2_sub (vec2 (aim.x, aim.y), surface->axis)), aim.z);
}

/* The greatest slopes in the picture. Beyond them, a distorted lens folds back into it. */
static Vec2
find_widest_slopes (const Photo *photo)
{
  Vec2 widest = { 0 };

  for (int down = 0; down <= 2; down++) {
    for (int across = 0; across <= 2; across++) {
      Vec2 slopes =
          lens_slopes_from_pixel (&photo->lens, vec2 (across * photo->width / 2.0, down * photo->height / 2.0));
      widest = vec2 (fmax (widest.x, fabs (slopes.x)), fmax (widest.y, fabs (slopes.y)));
    }
  }
  return widest;
}

void
net_surface_look (const NetSurface *surface, const Photo *photo, const NetGrid *grid, NetLookFunc func,
                  gpointer data)
{
  Window window = find_window (surface, photo, grid);
  Vec2 widest = find_widest_slopes (photo);
  Vec3 top = quat_unrotate (photo->world_from_camera, vec3_sub (row_axis (surface, grid, 0), photo->position));
  Vec3 row_step = quat_unrotate (photo->world_from_camera, vec3 (0, 0, grid->cell));

  for (int turned = window.left; turned < window.right; turned++) {
    int column = turned % window.columns_around;
    double bearing = column_bearing (grid, column);
    Profile profile = find_profile (surface, bearing);
    Vec3 outward = quat_unrotate (photo->world_from_camera, vec3 (cos (bearing), sin (bearing), 0));

    for (int row = window.top; row < window.bottom && column < grid->width; row++) {
      double distance = profile_distance (profile, row_axis (surface, grid, row).z);
      Vec3 ray = vec3_add (vec3_add (top, vec3_scale (row_step, row)), vec3_scale (outward, distance));
      if (!(fabs (ray.y) < widest.x * ray.x && fabs (ray.z) < widest.y * ray.x && vec3_norm (ray) < surface->reach))
        continue;

      Vec2 pixel = lens_pixel_from_slopes (&photo->lens, slopes_from_ray (ray));
      if (pixel.x >= 0 && pixel.y >= 0 && pixel.x < photo->width - 1 && pixel.y < photo->height - 1)
        func ((gsize) row * grid->width + column, pixel, vec3_norm (ray), data);
    }
  }
}
