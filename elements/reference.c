/* Prints docs/elements.md from the elements themselves, so that it cannot differ from them. */
#include "values.h"

#include <stdio.h>
#include <string.h>
#include <subsea/processor.h>

GST_PLUGIN_STATIC_DECLARE (subsea);

static void
print_values (GParamSpec *spec)
{
  if (G_IS_PARAM_SPEC_ENUM (spec)) {
    const GParamSpecEnum *choice = G_PARAM_SPEC_ENUM (spec);
    g_autofree char *names = spec_join_choices (spec, "`, `");
    printf ("`%s` | `%s`", names, g_enum_get_value (choice->enum_class, choice->default_value)->value_nick);
  } else if (G_IS_PARAM_SPEC_DOUBLE (spec)) {
    const GParamSpecDouble *number = G_PARAM_SPEC_DOUBLE (spec);
    printf ("%.10g to %.10g | %.10g", number->minimum, number->maximum, number->default_value);
  } else if (G_IS_PARAM_SPEC_UINT (spec)) {
    const GParamSpecUInt *count = G_PARAM_SPEC_UINT (spec);
    printf ("%u to %u | %u", count->minimum, count->maximum, count->default_value);
  } else if (G_IS_PARAM_SPEC_BOOLEAN (spec)) {
    printf ("`true`, `false` | `%s`", G_PARAM_SPEC_BOOLEAN (spec)->default_value ? "true" : "false");
  } else {
    printf ("%s |", spec->value_type == GST_TYPE_ARRAY    ? "list"
                    : spec->flags & SUBSEA_PARAM_LOCATION ? "location"
                                                          : "text");
  }
}

static void
print_properties (GType type)
{
  GObjectClass *klass = g_type_class_ref (type);
  guint count, printed = 0;
  g_autofree GParamSpec **specs = g_object_class_list_properties (klass, &count);

  /* GStreamer's own are in its manual, and all elements have "vehicle". */
  for (guint i = 0; i < count; i++) {
    if (g_str_has_prefix (g_type_name (specs[i]->owner_type), "Gst") || g_str_equal (specs[i]->name, "vehicle"))
      continue;
    if (printed++ == 0)
      puts ("\n| property | values | default | meaning |\n|---|---|---|---|");

    printf ("| `%s` | ", specs[i]->name);
    print_values (specs[i]);
    printf (" | %s |\n", g_param_spec_get_blurb (specs[i]));
  }
}

static void
print_element (GstElementFactory *factory)
{
  const char *example = gst_element_factory_get_metadata (factory, "example");

  printf ("\n## %s\n\n%s.\n", GST_OBJECT_NAME (factory),
          gst_element_factory_get_metadata (factory, GST_ELEMENT_METADATA_DESCRIPTION));
  if (example)
    printf ("\n```\ngst-launch-1.0 -e %s\n```\n", example);
  print_properties (gst_element_factory_get_element_type (factory));
}

static int
compare_names (gconstpointer a, gconstpointer b)
{
  return strcmp (GST_OBJECT_NAME (a), GST_OBJECT_NAME (b));
}

int
main (void)
{
  g_setenv ("GST_REGISTRY_DISABLE", "yes", TRUE);
  gst_init (NULL, NULL);
  GST_PLUGIN_STATIC_REGISTER (subsea);

  GList *factories =
      g_list_sort (gst_registry_get_feature_list_by_plugin (gst_registry_get (), "subsea"), compare_names);
  puts ("# Elements\n\n"
        "`tools/dev docs` writes this page from the elements, and `gst-inspect-1.0 NAME` shows the same.\n"
        "A location is a path or a URI. Elements that handle records also take `vehicle`,\n"
        "a [vehicle file](vehicle.md) that then serves the whole pipeline.\n");

  for (GList *item = factories; item; item = item->next)
    printf ("[%s](#%s)%s\n", GST_OBJECT_NAME (item->data), GST_OBJECT_NAME (item->data), item->next ? "," : "");
  for (GList *item = factories; item; item = item->next)
    print_element (item->data);

  gst_plugin_feature_list_free (factories);
  return 0;
}
