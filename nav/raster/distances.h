/* How far each cell of a grid lies from the nearest of some. */
#pragma once

#include <glib.h>

/* @cells are row by row. Those that are 0 stay so, and each of the others becomes its distance from them, in cells.
 */
void distances_spread (float *cells, int width, int height);
