/* The colours in which greys are shown. */
#pragma once

#include <glib.h>

typedef enum {
  PALETTE_GREY,
  PALETTE_COPPER,
  PALETTE_BLUE,
  PALETTE_INVERTED, /* strong echoes dark, as on paper records */
} Palette;

#define PALETTE_NAMES "grey|copper|blue|inverted"

typedef struct {
  guint8 red, green, blue;
} Colour;

/* As 0x00RRGGBB. */
static inline guint32
colour_pack (Colour colour)
{
  return (guint32) colour.red << 16 | colour.green << 8 | colour.blue;
}

/* For a @level from 0 to 1. */
Colour palette_colour (Palette palette, double level);

/* A colour that stands out from all of the palette's, for lines and labels. */
Colour palette_marker (Palette palette);
