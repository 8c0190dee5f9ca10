/* Tiny lettering for scales. */
#include "label.h"

#include "text.h"

#include <string.h>

#define DOTS_ACROSS 400 /* a large bitmap, at least */

/* Five rows from the top. Each is an octal digit, whose three bits are its dots. */
static int
glyph_of (char letter)
{
  static const int digits[] = { 075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717 };
  return g_ascii_isdigit (letter) ? digits[letter - '0'] : letter == '.' ? 000002 : letter == 'm' ? 000775 : 0;
}

int
label_width (const char *text)
{
  return 4 * strlen (text) + 1;
}

static gboolean
is_inked (const char *text, int x, int y)
{
  return x % 4 > 0 && y >= 1 && y <= 5 && glyph_of (text[x / 4]) >> (3 * (5 - y) + 3 - x % 4) & 1;
}

void
label_draw (Bitmap bitmap, int left, int top, int scale, const char *text, guint32 colour)
{
  int right = MIN (left + label_width (text) * scale, bitmap.width),
      bottom = MIN (top + LABEL_HEIGHT * scale, bitmap.height);

  for (int y = MAX (top, 0); y < bottom; y++)
    for (int x = MAX (left, 0); x < right; x++)
      bitmap.pixels[y * bitmap.width + x] = is_inked (text, (x - left) / scale, (y - top) / scale) ? colour : 0;
}

int
label_choose_scale (Bitmap bitmap)
{
  return MAX (bitmap.width / DOTS_ACROSS, 1);
}

void
label_draw_range (Bitmap bitmap, int middle, int top, double range, double step, guint32 colour)
{
  g_autofree char *text = g_strconcat (text_number (range, step < 0.1 ? 2 : step < 1).text, "m", NULL);
  int scale = label_choose_scale (bitmap);

  label_draw (bitmap, middle - label_width (text) * scale / 2, top, scale, text, colour);
}
