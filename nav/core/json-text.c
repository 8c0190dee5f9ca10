/* Writes JSON's plain values. */
#include "json-text.h"

#include "text.h"

#include <math.h>

void
json_append_text (GString *json, const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);

  g_string_append_c (json, '"');
  for (const char *c = valid; *c; c++) {
    if (g_ascii_iscntrl (*c))
      g_string_append_printf (json, "\\u%04x", *c);
    else if (*c == '"' || *c == '\\')
      g_string_append_printf (json, "\\%c", *c);
    else
      g_string_append_c (json, *c);
  }
  g_string_append_c (json, '"');
}

void
json_append_number (GString *json, double value, int decimals)
{
  g_string_append (json, isfinite (value) ? text_number (value, decimals).text : "null");
}
