/* The depth, the count and the spread of each cell of a tile. */
#pragma once

#include "tile-store.h"

typedef struct _DepthCells DepthCells;

/* @margin is that of the tile's points, and at least 1. */
DepthCells *depth_cells_new (guint margin);
void depth_cells_free (DepthCells *cells);

void depth_cells_add (DepthCells *cells, const TilePoint *points, guint count);

typedef struct {
  float depth;  /* at its middle; NaN if it is empty */
  float count;  /* 0 for a gap of one cell, whose depth is that of the ground around it */
  float spread; /* the standard deviation of its soundings about the slope; NaN with fewer than two */
} DepthCell;

DepthCell depth_cells_get (const DepthCells *cells, guint column, guint row);

/* Empties them for the next tile. */
void depth_cells_reset (DepthCells *cells);
