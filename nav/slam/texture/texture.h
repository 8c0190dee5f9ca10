/* Finds places that two passes both saw, by the look of the seabed alone. */
#pragma once

#include "covariance2.h"
#include "rigid.h"

#include <subsea/record.h>

/* A cell is a 64th of the sonar's range, so that one set of values suits every sonar. */
typedef struct {
  /* What is compared. */
  double grain;           /* cells; finer detail is mostly speckle and ripples */
  double background;      /* cells; wider changes of tone are too often the work of slope and gain */
  double object_contrast; /* a cell this many times darker or brighter than those around is not seabed */
  double line_width;      /* cells; roughness is what stands out of the mean over this distance */
  double clip;            /* standard deviations of contrast that are kept, so that no one object decides */

  /* The search. */
  double overlap; /* share of a chip that both passes must have seen */
  double gate;    /* standard deviations of the drift within which a match is sought */
  guint passes;   /* most earlier passes that a chip is compared with, which bounds the work */
  guint leaps;    /* most further squares that are searched when the drift may be over half the range */

  /* What is believed. */
  double significance; /* standard deviations; the best of a search over unrelated seabed is usually 3 or 4 */
  double support;      /* the same, with one say for each block of cells: at least 12 blocks must agree */
  double rival;        /* share of the best significance at which another shift is as good an answer */

  /* A line has few independent samples, but few places to be. */
  double line_length;       /* cells over which it must slide without a gap; shadows and rows of rocks do not */
  double line_correlation;  /* low, since a pipeline shares its chip with all else that glints */
  double line_significance; /* less comes from a stub at the edge of the overlap */
  double line_support;      /* it must run through 5 blocks */

  /* The errors. */
  double distortion; /* radians of turn or shear, or share of stretch, to expect between two passes */
  double floor;      /* cells of error that no match removes, since the seabed has humps and hollows */
  double slope;      /* of the seabed, to expect in any direction */
} TextureOptions;

extern const TextureOptions texture_defaults;

/* A place on the seabed as one pass saw it. */
typedef struct {
  gint64 time; /* when it was abeam */
  Vec2 offset; /* from the vehicle's reference point at that time: level, forward and right */
} TextureView;

/* Two views of one place. With each laid out by the true pose at its time, they differ only by the error. */
typedef struct {
  TextureView earlier, later;

  /* Of that error, north and east. Along a pipeline or an edge it is hundreds of metres, so that the tie then
   * fixes one direction only. */
  Covariance2 covariance;

  double significance; /* of the match, in standard deviations of what unrelated seabed would give */
} TextureTie;

/* What the caller now believes about the track. */
typedef struct {
  gint64 known_until;                         /* no later time is asked for */
  Pose2 (*pose) (gint64 time, gpointer data); /* of the vehicle's reference point, from any fixed origin */

  /* The covariance, north and east, of where @later lies relative to @earlier. It bounds the search. */
  Covariance2 (*drift) (const TextureView *earlier, const TextureView *later, gpointer data);
  gpointer data;
} TextureTrack;

typedef struct _Texture Texture;

Texture *texture_new (const TextureOptions *options);
void texture_free (Texture *texture);

/* @ping is PING_READY, and no earlier than the last. */
void texture_add_ping (Texture *texture, const SubseaPing *ping);

/* The file or the stream has ended: completes the chips that are open. */
void texture_break (Texture *texture);

/* Does a few milliseconds of the work that is waiting, and appends what it finds to @ties, an array of TextureTie.
 * A line gives two ties at once. Returns FALSE if nothing was waiting. */
gboolean texture_step (Texture *texture, const TextureTrack *track, GArray *ties);

/* Makes every pair that has given no tie wait again, for when the track has become much better. */
void texture_retry (Texture *texture);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Texture, texture_free)
