/* Pieces of a mosaic. */
#pragma once

#include <subsea/records/base.h>

G_BEGIN_DECLS

typedef enum {
  SUBSEA_OVERLAP_BLEND, /* add the layers of patches that overlap */
  SUBSEA_OVERLAP_BEST,  /* in each cell, keep the layers of the patch with the greater weight */
  SUBSEA_OVERLAP_FIRST, /* as BEST, but the weights are only ranks, and of equals the earliest stays */
  SUBSEA_OVERLAP_LAST,  /* the same, and the latest stays */
} SubseaOverlap;

typedef enum {
  SUBSEA_EXTRA_NONE,
  SUBSEA_EXTRA_VARIANCE,    /* the third layer is the weighted sum of squares */
  SUBSEA_EXTRA_PROBABILITY, /* the third layer is -log (the chance that no ping saw the cell) */
} SubseaExtraLayer;

/* A north-up grid. Cell (0, 0) has its top left corner at the origin of the CRS; rows run south. */
typedef struct {
  double cell_width, cell_height; /* in the units of the CRS */
  guint32 epsg;
  guint32 area; /* stretches of track that lie too far apart for one map have different numbers */
} SubseaGrid;

/* A piece of a map, from a short stretch of track. Its layers are width * height floats each, row by row: the
 * weighted sum of the echoes, the sum of the weights, and the extra layer if there is one. */
typedef struct {
  SubseaRecord header;
  SubseaGrid grid;
  gint64 column, row; /* of its top left cell */
  guint32 width, height;
  guint32 offset;     /* of the layers, from the start of the record */
  guint16 overlap;    /* SubseaOverlap */
  guint16 extra;      /* SubseaExtraLayer */
  gint64 anchor_time; /* of the middle of the stretch; a correction of the track there moves the patch with it */
} SubseaPatch;

static inline guint
subsea_patch_count_layers (const SubseaPatch *patch)
{
  return patch->extra == SUBSEA_EXTRA_NONE ? 2 : 3;
}

static inline float *
subsea_patch_layer (const SubseaPatch *patch, guint layer)
{
  return (float *) (gpointer) ((guint8 *) patch + patch->offset) + (gsize) layer * patch->width * patch->height;
}

G_END_DECLS
