/* Makes the chosen lines of a description, and its variables, into a pipeline. */
#include "assembly.h"

#include "location.h"
#include "routing.h"
#include "text.h"
#include "values.h"

#include <glib/gstdio.h>
#include <string.h>

static char *
describe_range (GParamSpec *spec)
{
  if (G_IS_PARAM_SPEC_DOUBLE (spec))
    return g_strdup_printf ("a number from %g to %g", G_PARAM_SPEC_DOUBLE (spec)->minimum,
                            G_PARAM_SPEC_DOUBLE (spec)->maximum);
  if (G_IS_PARAM_SPEC_UINT (spec))
    return g_strdup_printf ("a whole number from %u to %u", G_PARAM_SPEC_UINT (spec)->minimum,
                            G_PARAM_SPEC_UINT (spec)->maximum);
  if (!G_IS_PARAM_SPEC_ENUM (spec))
    return g_strdup_printf ("a valid %s", g_type_name (spec->value_type));

  g_autofree char *choices = spec_join_choices (spec, ", ");
  return g_strconcat ("one of ", choices, NULL);
}

static gboolean
convert_value (GStrv texts, GParamSpec *spec, const Binding *binding, GValue *value, GError **error)
{
  if (spec->value_type == GST_TYPE_ARRAY) {
    value_append_strings (g_value_init (value, spec->value_type), texts);
    return TRUE;
  }

  if (texts[1]) {
    g_autofree char *second = text_for_display (texts[1]);
    g_set_error (
        error, USAGE_ERROR,
        "This command takes only one input file of the kind that %s is. Join them first, or run it for each.",
        second);
    return FALSE;
  }
  if (G_IS_PARAM_SPEC_STRING (spec)) {
    g_value_set_string (g_value_init (value, spec->value_type), texts[0]);
    return TRUE;
  }
  if (value_from_text (value, spec, texts[0]))
    return TRUE;

  g_autofree char *range = describe_range (spec);
  g_set_error (error, USAGE_ERROR, "--%s is \"%s\", but must be %s.", binding->variable, texts[0], range);
  return FALSE;
}

/* Checks the values of a part's variables, and sets them on @element unless that is NULL. */
static gboolean
apply_bindings (const Part *part, Variables *variables, GstElement *element, GError **error)
{
  for (guint i = 0; i < part->bindings->len; i++) {
    const Binding *binding = part->bindings->pdata[i];
    g_auto (GStrv) texts = variables_resolve (variables, part, binding);
    g_auto (GValue) value = G_VALUE_INIT;

    if (texts && !convert_value (texts, binding_find_property (part, binding, NULL), binding, &value, error))
      return FALSE;
    if (texts && element)
      g_object_set_property (G_OBJECT (element), binding->property, &value);
  }
  return TRUE;
}

/* Refuses @path if a variable other than @output names the same file, by whatever way. */
static gboolean
check_is_no_input (const char *path, const char *output, Variables *variables, GError **error)
{
  GStatBuf target, other;
  if (g_stat (path, &target) != 0 || !S_ISREG (target.st_mode))
    return TRUE;

  GHashTableIter all;
  g_hash_table_iter_init (&all, variables);
  for (gpointer variable, value; g_hash_table_iter_next (&all, &variable, &value);) {
    for (char **location = value; *location && !g_str_equal (variable, output); location++) {
      g_autofree char *input = location_to_path (*location, NULL);
      if (input && g_stat (input, &other) == 0 && other.st_dev == target.st_dev && other.st_ino == target.st_ino) {
        g_set_error (error, USAGE_ERROR, "%s is also an input, and would be lost. Choose another --%s.", path,
                     output);
        return FALSE;
      }
    }
  }
  return TRUE;
}

/* Of a folder's results, only the track can be an input. */
static gboolean
check_outputs (const Part *sink, Variables *variables, GError **error)
{
  for (guint i = 0; i < sink->bindings->len; i++) {
    const Binding *binding = sink->bindings->pdata[i];
    g_auto (GStrv) location =
        g_str_equal (binding->property, "location") ? variables_resolve (variables, sink, binding) : NULL;
    g_autofree char *target = location ? location_to_path (*location, NULL) : NULL;
    if (!target)
      continue;

    gboolean is_folder = g_file_test (target, G_FILE_TEST_IS_DIR);
    g_autofree char *file = g_build_filename (target, is_folder ? "track.csv" : NULL, NULL);
    if (!check_is_no_input (file, binding->variable, variables, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
check (const Description *description, Variables *variables, GError **error)
{
  const char *unread = find_unread_input (variables, description);
  if (unread) {
    g_autofree char *name = text_for_display (unread);
    g_set_error (error, USAGE_ERROR, "%s: cannot be used with these inputs for this output.", name);
    return FALSE;
  }

  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];
    if (!apply_bindings (part, variables, NULL, error))
      return FALSE;
    if (g_str_has_suffix (part_factory (part), "sink") && !check_outputs (part, variables, error))
      return FALSE;
  }
  return TRUE;
}

static const char *
own_name (const Part *part)
{
  for (guint i = 1; i < part->words->len; i++)
    if (g_str_has_prefix (part->words->pdata[i], "name="))
      return (const char *) part->words->pdata[i] + strlen ("name=");
  return NULL;
}

/* The name by which an element with variables is found after parsing. */
static char *
element_name (const Part *part, guint index)
{
  return own_name (part) ? g_shell_unquote (own_name (part), NULL)
                         : g_strdup_printf ("%s-%u", part_factory (part), index);
}

static GstElement *
parse_without_variables (const Description *description, GError **error)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];
    g_autofree char *name = element_name (part, i);

    for (guint k = 0; k < part->words->len; k++)
      g_string_append_printf (text, "%s ", (const char *) part->words->pdata[k]);
    if (part->bindings->len > 0 && !own_name (part))
      g_string_append_printf (text, "name=%s ", name);
  }

  g_autoptr (GError) failure = NULL;
  GstElement *parsed = gst_parse_launch_full (text->str, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &failure);
  if (!parsed) {
    g_set_error (error, USAGE_ERROR, "The description makes no pipeline: %s.", failure->message);
    return NULL;
  }
  if (GST_IS_PIPELINE (parsed))
    return gst_object_ref_sink (parsed);

  GstElement *pipeline = gst_object_ref_sink (gst_pipeline_new (NULL));
  gst_bin_add (GST_BIN (pipeline), parsed);
  return pipeline;
}

static GstElement *
find_element (GstElement *pipeline, const Description *description, guint index)
{
  g_autofree char *name = element_name (description->parts->pdata[index], index);
  return gst_bin_get_by_name (GST_BIN (pipeline), name);
}

/* If one cannot be made, its sink says why. */
static void
make_folders (const Part *part, Variables *variables)
{
  for (guint i = 0; i < part->bindings->len && g_str_has_suffix (part_factory (part), "sink"); i++) {
    const Binding *binding = part->bindings->pdata[i];
    char **folder = g_hash_table_lookup (variables, binding->variable);
    g_autofree char *path = folder && *binding->suffix ? location_to_path (*folder, NULL) : NULL;
    if (path)
      g_mkdir_with_parents (path, 0777);
  }
}

GstElement *
assembly_new (const Description *chosen, Variables *variables, GError **error)
{
  GstElement *pipeline = check (chosen, variables, error) ? parse_without_variables (chosen, error) : NULL;

  for (guint i = 0; pipeline && i < chosen->parts->len; i++) {
    const Part *part = chosen->parts->pdata[i];
    g_autoptr (GstElement) element = part->bindings->len > 0 ? find_element (pipeline, chosen, i) : NULL;
    apply_bindings (part, variables, element, NULL);
    make_folders (part, variables);
  }
  return pipeline;
}

static gboolean
is_control (const Description *description, const char *variable)
{
  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];

    for (guint k = 0; k < part->bindings->len; k++) {
      const Binding *binding = part->bindings->pdata[k];
      if (g_str_equal (binding->variable, variable) &&
          !(binding_find_property (part, binding, NULL)->flags & GST_PARAM_MUTABLE_PLAYING))
        return FALSE;
    }
  }
  return description_uses (description, variable);
}

gboolean
assembly_change (const Description *chosen, GstElement *pipeline, const char *variable, const char *value,
                 GError **error)
{
  if (!is_control (chosen, variable)) {
    g_set_error (error, USAGE_ERROR, "\"%s\" cannot change while the pipeline plays. Set it before the start.",
                 variable);
    return FALSE;
  }

  g_autoptr (Variables) change = variables_new ();
  variables_append (change, variable, value);
  for (guint i = 0; i < chosen->parts->len; i++)
    if (!apply_bindings (chosen->parts->pdata[i], change, NULL, error))
      return FALSE;

  for (guint i = 0; i < chosen->parts->len; i++) {
    const Part *part = chosen->parts->pdata[i];
    g_autoptr (GstElement) element = part_uses (part, variable) ? find_element (pipeline, chosen, i) : NULL;
    apply_bindings (part, change, element, NULL);
  }
  return TRUE;
}
