/* OctoMap's binary tree (.bt), which keeps only whether each cell is free, occupied or unknown.
 *
 * Comments in its header, which OctoMap passes over, hold the origin's latitude and longitude, and the offset of a
 * map that lies too far from its origin for the file's keys of 16 bits.
 */
#pragma once

#include "notes.h"
#include "octree.h"

#include <stdio.h>

/* Cells come back as ODDS_FREE or ODDS_OCCUPIED. The origin is NaN unless the file states it. */
Octree *octomap_read (const char *location, GError **error);
Octree *octomap_parse (const guint8 *bytes, gsize size, const char *name, GError **error);

/* @name is for messages. FALSE after notes_fail, for a map that is too wide. */
gboolean octomap_write (const Octree *tree, FILE *stream, const char *name, Notes *notes);
