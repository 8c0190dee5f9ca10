/* The keyframes of an inspection, with where each was taken. */
#include "album.h"

#include "jpeg-reader.h"
#include "output-file.h"
#include "pose.h"
#include "scalar.h"
#include "scratch.h"
#include "text.h"

#include <unistd.h>

#define DARKEST_FRAME 20 /* of 255, on average; the black of video is often 16 */
#define ZONES 8          /* along each side of a frame, in which the light is averaged over all frames */
#define SAMPLES 8        /* along each side of a zone */
#define MOST_GAIN 3

typedef struct {
  Photo photo; /* only its picture is filled in */
  gboolean is_dark;
  SubseaView view;
} Page;

struct _Album {
  const Vehicle *vehicle;
  char *near;
  FILE *pictures;
  gint64 pictures_size;
  GPtrArray *pages;
  GHashTable *by_stamp;
  double light[ZONES][ZONES], mean_light;
};

Album *
album_new (const char *near, const Vehicle *vehicle, GError **error)
{
  FILE *pictures = scratch_file_new (near, error);
  if (!pictures)
    return NULL;

  Album album = { vehicle,
                  g_strdup (near),
                  pictures,
                  0,
                  g_ptr_array_new_with_free_func (g_free),
                  g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL) };
  return g_memdup2 (&album, sizeof album);
}

void
album_free (Album *album)
{
  fclose (album->pictures);
  g_free (album->near);
  g_hash_table_unref (album->by_stamp);
  g_ptr_array_unref (album->pages);
  g_free (album);
}

/* Returns whether the frame is bright enough to count. */
static gboolean
learn_light (Album *album, const guint8 *pixels, guint width, guint height)
{
  const guint steps = ZONES * SAMPLES;
  double zones[ZONES][ZONES] = { { 0 } }, mean = 0;

  for (guint down = 0; down < steps; down++) {
    for (guint across = 0; across < steps; across++) {
      const guint8 *pixel = pixels + 3 * ((gsize) (down * height / steps) * width + across * width / steps);
      double level = (pixel[0] + pixel[1] + pixel[2]) / 3.0;
      zones[down / SAMPLES][across / SAMPLES] += level / (SAMPLES * SAMPLES);
      mean += level / (steps * steps);
    }
  }
  if (mean < DARKEST_FRAME)
    return FALSE;

  for (int down = 0; down < ZONES; down++)
    for (int across = 0; across < ZONES; across++)
      album->light[down][across] += zones[down][across];
  album->mean_light += mean;
  return TRUE;
}

static void
add_keyframe (Album *album, const SubseaKeyframe *keyframe, Notes *notes)
{
  const guint8 *jpeg = subsea_keyframe_jpeg (keyframe);
  g_autofree guint8 *pixels = jpeg_to_rgb (jpeg, keyframe->jpeg_size, keyframe->width, keyframe->height);
  if (!pixels) {
    notes_count (notes, "Keyframe %u has no sound picture, and is left out of the coverage.", keyframe->number);
    return;
  }

  GError *error = NULL;
  if (fwrite (jpeg, keyframe->jpeg_size, 1, album->pictures) != 1 || fflush (album->pictures) != 0) {
    scratch_error (album->near, &error);
    notes_take_error (notes, error);
    return;
  }

  Page *page = g_new0 (Page, 1);
  page->photo = (Photo){ .lens = lens_for_keyframe (album->vehicle, keyframe),
                         .width = keyframe->width,
                         .height = keyframe->height,
                         .jpeg_offset = album->pictures_size,
                         .jpeg_size = keyframe->jpeg_size };
  page->is_dark = !learn_light (album, pixels, keyframe->width, keyframe->height);
  page->view.pose = POSE_UNKNOWN;

  album->pictures_size += keyframe->jpeg_size;
  g_ptr_array_add (album->pages, page);
  g_hash_table_insert (album->by_stamp, g_memdup2 (&keyframe->header.time, sizeof (gint64)), page);
}

void
album_update (Album *album, const SubseaRecord *record, Notes *notes)
{
  const SubseaView *view = record_as_view (record);
  Page *page = view ? g_hash_table_lookup (album->by_stamp, &view->stamp) : NULL;

  if (page)
    page->view = *view;
  else if (record_as_keyframe (record))
    add_keyframe (album, record_as_keyframe (record), notes);
}

static Photo
place_photo (const Page *page, const Mount *camera, GeoPoint origin)
{
  const SubseaPose *pose = &page->view.pose;
  Vec2 place = geo_offset (origin, pose_position (pose));
  Quat world_from_body = pose_world_from_body (pose);
  Photo photo = page->photo;

  photo.time = page->view.time;
  photo.position = vec3_add (vec3 (place.x, place.y, pose->depth), quat_rotate (world_from_body, camera->position));
  photo.world_from_camera = quat_multiply (world_from_body, camera->body_from_sensor);
  photo.normal = vec3_load (page->view.normal);
  photo.distance = vec3_is_finite (photo.normal) ? page->view.distance : NAN;
  return photo;
}

GArray *
album_list_photos (const Album *album, Notes *notes)
{
  GArray *photos = g_array_new (FALSE, FALSE, sizeof (Photo));
  GeoPoint origin = { 0 };
  guint dark = 0;

  for (guint i = 0; i < album->pages->len; i++) {
    const Page *page = album->pages->pdata[i];
    dark += page->is_dark;
    if (page->is_dark || !pose_has_position (&page->view.pose) || !isfinite (page->view.pose.depth))
      continue;

    origin = photos->len == 0 ? pose_position (&page->view.pose) : origin;
    Photo photo = place_photo (page, &album->vehicle->camera.mount, origin);
    g_array_append_val (photos, photo);
  }

  if (dark > 0)
    notes_warn (notes, "%s of the %s keyframes are black, so the net before them counts as unseen. Check the lamp.",
                text_count (dark).text, text_count (album->pages->len).text);
  return photos;
}

GBytes *
album_read_jpeg (const Album *album, const Photo *photo)
{
  g_autofree guint8 *bytes = g_malloc (photo->jpeg_size);
  if (pread (fileno (album->pictures), bytes, photo->jpeg_size, photo->jpeg_offset) != photo->jpeg_size)
    return NULL;
  return g_bytes_new_take (g_steal_pointer (&bytes), photo->jpeg_size);
}

/* The outer halves of the outer zones follow the slope of the zones inside them. */
double
album_find_gain (const Album *album, Vec2 place)
{
  double x = place.x * ZONES - 0.5, y = place.y * ZONES - 0.5;
  int across = CLAMP ((int) x, 0, ZONES - 2), down = CLAMP ((int) y, 0, ZONES - 2);
  const double *upper = album->light[down] + across, *lower = album->light[down + 1] + across;

  double light = lerp (lerp (upper[0], upper[1], x - across), lerp (lower[0], lower[1], x - across), y - down);
  return album->mean_light / MAX (light, album->mean_light / MOST_GAIN);
}
