/* Tiny lettering for scales: digits, a point, and "m". */
#pragma once

#include <glib.h>

#define LABEL_HEIGHT 7 /* dots, with a margin of one */

typedef struct {
  guint32 *pixels;
  int width, height;
} Bitmap;

/* Draws @text on a dark box, with each dot @scale pixels wide. What falls outside the bitmap is left out. */
void label_draw (Bitmap bitmap, int left, int top, int scale, const char *text, guint32 colour);

/* In dots. */
int label_width (const char *text);

/* The scale that suits the size of @bitmap. */
int label_choose_scale (Bitmap bitmap);

/* Draws, at that scale, the @range of one of the marks that lie @step metres apart. */
void label_draw_range (Bitmap bitmap, int middle, int top, double range, double step, guint32 colour);
