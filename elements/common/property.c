/* Turns a table of properties into GObject's terms. */
#include "property.h"

#include "angle.h"
#include "values.h"

#include <subsea/processor.h>

#define MEMBER(Type, options) G_STRUCT_MEMBER (Type, options, property->offset)

/* Like any registered type, it lasts as long as the process. */
static GType
register_choices (const Property *property, const char *owner)
{
  g_autofree char **names = g_strsplit (property->choices, "|", -1);
  GEnumValue *values = g_new0 (GEnumValue, g_strv_length (names) + 1);
  for (int i = 0; names[i]; i++)
    values[i] = (GEnumValue){ i, names[i], names[i] };

  g_autofree char *type_name = g_strdup_printf ("%s-%s", owner, property->name);
  GType type = g_enum_register_static (type_name, values);
  g_type_class_ref (type);
  return type;
}

/* Rounded, so that 25 degrees come back as 25. */
static double
shown_degrees (double angle)
{
  return round (degrees (angle) * 1e9) / 1e9;
}

GParamSpec *
property_new_spec (const Property *property, const char *owner, gconstpointer defaults)
{
  const char *name = property->name, *blurb = property->blurb;
  double least = property->least, most = property->most;
  GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS |
                      (property->control ? GST_PARAM_MUTABLE_PLAYING : GST_PARAM_MUTABLE_READY);

  switch (property->type) {
  case PROPERTY_NUMBER:
    return g_param_spec_double (name, NULL, blurb, least, most, MEMBER (double, defaults), flags);
  case PROPERTY_DEGREES:
    return g_param_spec_double (name, NULL, blurb, least, most, shown_degrees (MEMBER (double, defaults)), flags);
  case PROPERTY_COUNT:
    return g_param_spec_uint (name, NULL, blurb, least, most, MEMBER (guint, defaults), flags);
  case PROPERTY_SWITCH:
    return g_param_spec_boolean (name, NULL, blurb, MEMBER (gboolean, defaults), flags);
  case PROPERTY_CHOICE:
    return g_param_spec_enum (name, NULL, blurb, register_choices (property, owner), MEMBER (int, defaults), flags);
  case PROPERTY_TEXT:
    return g_param_spec_string (name, NULL, blurb, NULL, flags);
  case PROPERTY_LOCATION:
    return g_param_spec_string (name, NULL, blurb, NULL, flags | SUBSEA_PARAM_LOCATION);
  case PROPERTY_LOCATIONS:
    return gst_param_spec_array (name, NULL, blurb, g_param_spec_string ("location", NULL, blurb, NULL, flags),
                                 flags | SUBSEA_PARAM_LOCATION);
  }
  g_assert_not_reached ();
}

static GStrv
strings_from_array (const GValue *array)
{
  GStrv strings = g_new0 (char *, gst_value_array_get_size (array) + 1);

  for (guint i = 0; i < gst_value_array_get_size (array); i++)
    strings[i] = g_value_dup_string (gst_value_array_get_value (array, i));
  return strings;
}

void
property_set (const Property *property, gpointer options, const GValue *value)
{
  switch (property->type) {
  case PROPERTY_NUMBER:
    MEMBER (double, options) = g_value_get_double (value);
    break;
  case PROPERTY_DEGREES:
    MEMBER (double, options) = radians (g_value_get_double (value));
    break;
  case PROPERTY_COUNT:
    MEMBER (guint, options) = g_value_get_uint (value);
    break;
  case PROPERTY_SWITCH:
    MEMBER (gboolean, options) = g_value_get_boolean (value);
    break;
  case PROPERTY_CHOICE:
    MEMBER (int, options) = g_value_get_enum (value);
    break;
  case PROPERTY_TEXT:
  case PROPERTY_LOCATION:
    g_free (MEMBER (char *, options));
    MEMBER (char *, options) = g_value_dup_string (value);
    break;
  case PROPERTY_LOCATIONS:
    g_strfreev (MEMBER (GStrv, options));
    MEMBER (GStrv, options) = strings_from_array (value);
    break;
  }
}

void
property_get (const Property *property, gconstpointer options, GValue *value)
{
  switch (property->type) {
  case PROPERTY_NUMBER:
    g_value_set_double (value, MEMBER (double, options));
    break;
  case PROPERTY_DEGREES:
    g_value_set_double (value, shown_degrees (MEMBER (double, options)));
    break;
  case PROPERTY_COUNT:
    g_value_set_uint (value, MEMBER (guint, options));
    break;
  case PROPERTY_SWITCH:
    g_value_set_boolean (value, MEMBER (gboolean, options));
    break;
  case PROPERTY_CHOICE:
    g_value_set_enum (value, MEMBER (int, options));
    break;
  case PROPERTY_TEXT:
  case PROPERTY_LOCATION:
    g_value_set_string (value, MEMBER (char *, options));
    break;
  case PROPERTY_LOCATIONS:
    value_append_strings (value, MEMBER (GStrv, options));
    break;
  }
}

gpointer
options_copy (const Property *table, gconstpointer options, gsize size)
{
  gpointer copy = g_memdup2 (options, size);

  for (const Property *property = table; property && property->name; property++) {
    if (property->type == PROPERTY_TEXT || property->type == PROPERTY_LOCATION)
      MEMBER (char *, copy) = g_strdup (MEMBER (char *, options));
    if (property->type == PROPERTY_LOCATIONS)
      MEMBER (GStrv, copy) = g_strdupv (MEMBER (GStrv, options));
  }
  return copy;
}

void
options_free (const Property *table, gpointer options)
{
  for (const Property *property = table; property && property->name; property++) {
    if (property->type == PROPERTY_TEXT || property->type == PROPERTY_LOCATION)
      g_free (MEMBER (char *, options));
    if (property->type == PROPERTY_LOCATIONS)
      g_strfreev (MEMBER (GStrv, options));
  }
  g_free (options);
}
