/* Packs pictures for a web page as JPEG, in which speckle takes a fifth of the room that it takes in a PNG. */
#pragma once

#include "palette.h"

/* @pixels are a byte each, row by row, and choose among 256 @colours. No side may pass 65,500. */
GBytes *jpeg_from_pixels (const guint8 *pixels, guint width, guint height, const Colour *colours);

/* The same from red, green and blue bytes. */
GBytes *jpeg_from_rgb (const guint8 *pixels, guint width, guint height);
