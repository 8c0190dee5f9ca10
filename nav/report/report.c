/* Writes a report: puts a page, its data and the common style and script into one frame. */
#include "report.h"

#include "order.h"
#include "report-resources.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static char *
load_template (const char *name, const char *extension)
{
  g_autofree char *path = g_strconcat ("/report/", name, extension, NULL);
  g_autoptr (GBytes) bytes =
      g_resource_lookup_data (report_get_resource (), path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  g_assert (bytes);
  return g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

/* All files whose names start with @name and end with @extension, one after the other. */
static char *
load_parts (const char *name, const char *extension)
{
  g_auto (GStrv) files =
      g_resource_enumerate_children (report_get_resource (), "/report", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
  GString *whole = g_string_new (NULL);

  qsort (files, g_strv_length (files), sizeof *files, compare_strings);
  for (char **file = files; *file; file++) {
    if (g_str_has_prefix (*file, name) && g_str_has_suffix (*file, extension)) {
      g_autofree char *part = load_template (*file, "");
      g_string_append (whole, part);
    }
  }
  return g_string_free (whole, FALSE);
}

/* The same for each of the pages in @names, which have spaces between them. */
static char *
load_pages (const char *names, const char *extension)
{
  g_auto (GStrv) pages = g_strsplit (names, " ", -1);
  GString *whole = g_string_new (NULL);

  for (char **page = pages; *page; page++) {
    g_autofree char *parts = load_parts (*page, extension);
    g_string_append (whole, parts);
  }
  return g_string_free (whole, FALSE);
}

/* Inside a script element, only a "<" can start anything that a browser takes for markup. */
static char *
spell_data (JsonBuilder *data)
{
  g_autoptr (JsonNode) root = json_builder_get_root (data);
  g_autofree char *json = json_to_string (root, FALSE);
  g_auto (GStrv) parts = g_strsplit (json, "<", -1);
  return g_strjoinv ("\\u003c", parts);
}

gboolean
report_write (OutputFile *file, const char *name, const char *title, JsonBuilder *data, GError **error)
{
  g_autofree char *frame = load_template ("frame", ".html");
  g_autofree char *valid_title = g_utf8_make_valid (title, -1);
  g_autoptr (GHashTable) fillings = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_hash_table_insert (fillings, "title", g_markup_escape_text (valid_title, -1));
  g_hash_table_insert (fillings, "style", load_parts ("report", ".css"));
  g_hash_table_insert (fillings, "page-style", load_pages (name, ".css"));
  g_hash_table_insert (fillings, "body", load_pages (name, ".html"));
  g_hash_table_insert (fillings, "data", spell_data (data));
  g_hash_table_insert (fillings, "library", load_parts ("report", ".js"));
  g_hash_table_insert (fillings, "script", load_pages (name, ".js"));

  /* Every second part is the name of a slot. What fills one is never searched for more. */
  g_auto (GStrv) parts = g_strsplit (frame, "@@", -1);
  for (guint i = 0; parts[i]; i++)
    fputs (i % 2 ? g_hash_table_lookup (fillings, parts[i]) : parts[i], output_file_stream (file));
  return output_file_commit (file, error);
}

static JsonBuilder *
name_member (JsonBuilder *data, const char *name)
{
  return name ? json_builder_set_member_name (data, name) : data;
}

void
report_add_number (JsonBuilder *data, const char *name, double value)
{
  if (isfinite (value))
    json_builder_add_double_value (name_member (data, name), value);
  else
    json_builder_add_null_value (name_member (data, name));
}

void
report_add_hundredths (JsonBuilder *data, double value)
{
  if (fabs (value) < 1e12)
    json_builder_add_int_value (data, llround (100 * value));
  else
    json_builder_add_null_value (data);
}

void
report_add_pair (JsonBuilder *data, const char *name, Vec2 pair)
{
  report_begin_array (data, name);
  report_add_number (data, NULL, pair.x);
  report_add_number (data, NULL, pair.y);
  json_builder_end_array (data);
}

void
report_add_text (JsonBuilder *data, const char *name, const char *bytes)
{
  g_autofree char *text = g_utf8_make_valid (bytes, -1);
  json_builder_add_string_value (name_member (data, name), text);
}

void
report_add_image (JsonBuilder *data, const char *name, const char *media_type, GBytes *image)
{
  g_autofree char *encoded = g_base64_encode (g_bytes_get_data (image, NULL), g_bytes_get_size (image));
  g_autofree char *uri = g_strconcat ("data:", media_type, ";base64,", encoded, NULL);
  json_builder_add_string_value (name_member (data, name), uri);
}

void
report_begin_array (JsonBuilder *data, const char *name)
{
  json_builder_begin_array (name_member (data, name));
}

static void
add_figure (JsonBuilder *data, const char *name, GVariant *value)
{
  if (g_variant_is_of_type (value, G_VARIANT_TYPE_DOUBLE)) {
    report_add_number (data, name, g_variant_get_double (value));
  } else if (g_variant_is_of_type (value, G_VARIANT_TYPE ("ad"))) {
    report_begin_array (data, name);
    for (gsize i = 0; i < g_variant_n_children (value); i++) {
      g_autoptr (GVariant) item = g_variant_get_child_value (value, i);
      report_add_number (data, NULL, g_variant_get_double (item));
    }
    json_builder_end_array (data);
  } else if (!g_variant_is_container (value)) {
    json_builder_add_value (name_member (data, name), json_gvariant_serialize (value));
  }
}

JsonBuilder *
report_begin (const Notes *notes)
{
  JsonBuilder *data = json_builder_begin_object (json_builder_new ());
  g_autoptr (GVariant) figures = g_variant_ref_sink (notes_summary (notes));
  GVariantIter all;
  const char *name;
  GVariant *value;

  json_builder_begin_object (name_member (data, "figures"));
  for (g_variant_iter_init (&all, figures); g_variant_iter_loop (&all, "{&sv}", &name, &value);)
    add_figure (data, name, value);
  json_builder_end_object (data);

  report_begin_array (data, "warnings");
  for (const char *const *warning = notes_warnings (notes); *warning; warning++)
    report_add_text (data, NULL, *warning);
  return json_builder_end_array (data);
}

gboolean
report_finish (JsonBuilder *data, const char *location, const char *name, const char *title, GError **error)
{
  g_autoptr (OutputFile) file = output_file_new (location, error);
  return file && report_write (file, name, title, json_builder_end_object (data), error);
}
