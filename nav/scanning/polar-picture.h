/* The round picture of a scanning sonar, with the bow at the top. Each beam stays until the head comes by again. */
#pragma once

#include "label.h"
#include "palette.h"
#include "scan-beam.h"

typedef struct {
  guint size;   /* pixels, across and down */
  double range; /* at the rim; 0 follows the newest beam */
  Palette palette;
  double display_gain; /* dB */
  gboolean range_marks, shows_echoes;
} PolarOptions;

typedef struct _PolarPicture PolarPicture;

/* @options must outlive it. All but the size may change between drawings. */
PolarPicture *polar_picture_new (const PolarOptions *options);
void polar_picture_free (PolarPicture *picture);

void polar_picture_add (PolarPicture *picture, const SubseaScanBeam *beam);

/* Fills @pixels as 0x00RRGGBB, row by row. It marks where the head points if it @shows_head. */
void polar_picture_draw (const PolarPicture *picture, gboolean shows_head, guint32 *pixels);
