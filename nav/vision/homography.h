/* The mapping between two pictures of a plane. */
#pragma once

#include "mat3.h"
#include "matching.h"

/* Slopes by which a match may miss and still fit. It is three pixels of a 640-pixel picture, which leaves room for
 * the net's curve. */
#define HOMOGRAPHY_TOLERANCE 0.008

/* Finds the homography that most of @matches fit, by RANSAC, and removes the others. It takes rays of a to rays of
 * b. Returns FALSE if fewer than @least fit, which must be over four. The same matches give the same answer. */
gboolean homography_find (GArray *matches, guint least, Mat3 *b_from_a);

/* How many of @matches are left when those along the two fullest lines are taken out. Features on a rope, or on a
 * crossing of two, leave a homography free to turn about it. */
guint matches_count_off_lines (const GArray *matches);
