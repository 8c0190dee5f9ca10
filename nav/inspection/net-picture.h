/* The unrolled net as a photo mosaic, with what nobody saw hatched in red. */
#pragma once

#include "net-coverage.h"

typedef struct {
  NetGrid grid;
  guint32 *pixels; /* the bytes of each are red, green, blue and one that is not used */
} NetPicture;

/* Of the same part of the net as @area, with pixels of @resolution metres, or coarser if they would be too many.
 * NULL if the album's scratch file fails. */
NetPicture *net_picture_new (const NetSurface *surface, const Album *album, const GArray *photos,
                             const NetGrid *area, double resolution);
void net_picture_free (NetPicture *picture);

/* Adds bearings in degrees along the top, and depths down the left side. */
void net_picture_add_scales (NetPicture *picture);

/* Red, green and blue bytes, row by row. */
guint8 *net_picture_to_rgb (const NetPicture *picture);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (NetPicture, net_picture_free)
