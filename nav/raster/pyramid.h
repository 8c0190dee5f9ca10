/* Turns a canvas of weighted echoes into a GeoTIFF and its overviews, tile by tile on every core. */
#pragma once

#include "kernels.h"
#include "tiff-file.h"

typedef struct {
  SubseaGrid grid;
  gboolean is_geographic;
  SubseaExtraLayer extra;
  Tone tone;
  gboolean forces_big_tiff;
  const char *near;      /* where scratch files go */
  const Colour *colours; /* 256 of them, or NULL for greys */
} PyramidOptions;

/* Takes over @canvas. Sets @filled to the count of the cells that hold data. */
gboolean pyramid_write (Canvas *canvas, const PyramidOptions *options, OutputFile *output, guint64 *filled,
                        GError **error);
