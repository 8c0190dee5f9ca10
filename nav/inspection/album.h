/* The keyframes of an inspection, with where each was taken. Their pictures wait in a scratch file. */
#pragma once

#include "lens.h"
#include "notes.h"

/* Places are north, east and down from the surface above the first photo. */
typedef struct {
  gint64 time; /* on the navigation's clock */
  Vec3 position;
  Quat world_from_camera;
  Vec3 normal;     /* of the net, away from the camera */
  double distance; /* to the net along that; NaN if the DVL did not see it */

  Lens lens;
  guint width, height;
  gint64 jpeg_offset;
  guint jpeg_size;
} Photo;

typedef struct _Album Album;

/* The scratch file is made beside @near. @vehicle must outlive it. */
Album *album_new (const char *near, const Vehicle *vehicle, GError **error);
void album_free (Album *album);

/* Takes any record. */
void album_update (Album *album, const SubseaRecord *record, Notes *notes);

/* A Photo for each keyframe that SLAM has placed, and that is not too dark to show anything. */
GArray *album_list_photos (const Album *album, Notes *notes);

/* NULL if the scratch file fails. */
GBytes *album_read_jpeg (const Album *album, const Photo *photo);

/* What evens out the lamp and the lens at a place in the frames, given as shares of their width and height. */
double album_find_gain (const Album *album, Vec2 place);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Album, album_free)
