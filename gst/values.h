/* The values of properties, to and from text. The library, the plugin and the command each compile their own. */
#pragma once

#include <gst/gst.h>
#include <math.h>

/* Initialises @value. FALSE unless @text spells one that the property @spec can take. */
static inline gboolean
value_from_text (GValue *value, GParamSpec *spec, const char *text)
{
  g_value_init (value, spec->value_type);
  if (!*text || !g_utf8_validate (text, -1, NULL) || !gst_value_deserialize (value, text))
    return FALSE;

  gboolean is_nan = G_VALUE_HOLDS_DOUBLE (value) && isnan (g_value_get_double (value));
  return !is_nan && !g_param_value_validate (spec, value);
}

/* @array is a GST_TYPE_ARRAY. @strings may be NULL. */
static inline void
value_append_strings (GValue *array, GStrv strings)
{
  for (; strings && *strings; strings++) {
    GValue item = G_VALUE_INIT;
    g_value_set_string (g_value_init (&item, G_TYPE_STRING), *strings);
    gst_value_array_append_and_take_value (array, &item);
  }
}

/* The names of the values of the enum property @spec, with @separator between them. */
static inline char *
spec_join_choices (GParamSpec *spec, const char *separator)
{
  GString *text = g_string_new (NULL);

  for (const GEnumValue *value = G_PARAM_SPEC_ENUM (spec)->enum_class->values; value->value_nick; value++)
    g_string_append_printf (text, "%s%s", text->len > 0 ? separator : "", value->value_nick);
  return g_string_free (text, FALSE);
}
