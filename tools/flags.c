/* Turns a description's variables into flags. */
#include "flags.h"

#include "routing.h"
#include "values.h"

#include <subsea/processor.h>

/* The variable that tells an element the command's own inputs and flags, in the words of run-record.h. */
#define INVOCATION "invocation"

typedef struct {
  const char *variable;
  char *name, *help, *placeholder;
  const char *switch_value; /* for a flag without an argument */
  gboolean is_given;
  char *argument;
  GParamSpec *spec; /* NULL if it only chooses lines */
} Flag;

static void
free_flag (gpointer data)
{
  Flag *flag = data;
  g_free (flag->name);
  g_free (flag->help);
  g_free (flag->placeholder);
  g_free (flag->argument);
  g_free (flag);
}

static char *
new_placeholder (GParamSpec *spec)
{
  if (G_IS_PARAM_SPEC_ENUM (spec))
    return spec_join_choices (spec, "|");
  return g_strdup (spec->flags & SUBSEA_PARAM_LOCATION ? "PATH" : G_IS_PARAM_SPEC_STRING (spec) ? "TEXT" : "N");
}

static Flag *
flag_new (const Binding *binding, GParamSpec *spec, const char *own_default)
{
  Flag *flag = g_new0 (Flag, 1);
  const char *blurb = *binding->suffix ? "The folder for the results" : g_param_spec_get_blurb (spec);
  gboolean turns_off = G_IS_PARAM_SPEC_BOOLEAN (spec) && (own_default ? g_str_equal (own_default, "true")
                                                                      : G_PARAM_SPEC_BOOLEAN (spec)->default_value);

  flag->variable = binding->variable;
  flag->spec = spec;
  flag->name = g_strconcat (turns_off ? "no-" : "", binding->variable, NULL);
  flag->help = g_strconcat (turns_off ? "Turn off: " : "", blurb, NULL);
  if (G_IS_PARAM_SPEC_BOOLEAN (spec))
    flag->switch_value = turns_off ? "false" : "true";
  else
    flag->placeholder = new_placeholder (spec);
  return flag;
}

static gboolean
has_flag (const GPtrArray *list, const char *variable)
{
  for (guint i = 0; i < list->len; i++)
    if (g_str_equal (((const Flag *) list->pdata[i])->variable, variable))
      return TRUE;
  return FALSE;
}

/* Fills @list with Flag. */
static gboolean
list_flags (const Description *description, GPtrArray *list, GError **error)
{
  GHashTableIter switches;
  g_hash_table_iter_init (&switches, description->switches);
  for (gpointer name, help; g_hash_table_iter_next (&switches, &name, &help);)
    g_ptr_array_add (list,
                     g_memdup2 (&(Flag){ name, g_strdup (name), g_strdup (help), NULL, "true" }, sizeof (Flag)));

  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];

    for (guint k = 0; k < part->bindings->len; k++) {
      const Binding *binding = part->bindings->pdata[k];
      GParamSpec *spec = binding_find_property (part, binding, error);
      if (!spec)
        return FALSE;

      if (!g_str_equal (binding->variable, INPUTS) && !g_str_equal (binding->variable, INVOCATION) &&
          !has_flag (list, binding->variable))
        g_ptr_array_add (list,
                         flag_new (binding, spec, g_hash_table_lookup (description->defaults, binding->variable)));
    }
  }
  return TRUE;
}

static void
add_job_flags (GOptionContext *context, JobFlags *job)
{
  const GOptionEntry entries[] = {
    { "jobs", 'j', 0, G_OPTION_ARG_INT, &job->processes,
      "Map the files in shares, so many at once, and keep those that are done so that the command can resume",
      "N" },
    { "slurm", 0, 0, G_OPTION_ARG_NONE, &job->slurm, "Do the same as a job array on a Slurm cluster" },
    { "shares", 0, 0, G_OPTION_ARG_INT, &job->shares,
      "How many shares to make; by default eight, or one for each gigabyte", "N" },
    { "slurm-option", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &job->slurm_options,
      "An option for sbatch, as in --slurm-option=--time=30; may be repeated", "TEXT" },
    { NULL },
  };
  g_option_context_add_main_entries (context, entries, NULL);
}

gboolean
flags_ask_for_job (const Flags *flags)
{
  return flags->job.processes != 0 || flags->job.shares != 0 || flags->job.slurm || flags->job.slurm_options;
}

static GStrv
spell_given (const GPtrArray *list)
{
  GPtrArray *words = g_ptr_array_new ();

  for (guint i = 0; i < list->len; i++) {
    const Flag *flag = list->pdata[i];
    if (flag->is_given || flag->argument)
      g_ptr_array_add (words, g_strconcat ("--", flag->name, flag->argument ? "=" : NULL, flag->argument, NULL));
  }
  g_ptr_array_add (words, NULL);
  return (GStrv) g_ptr_array_free (words, FALSE);
}

static gboolean
refuse (const char *cause, GError **error)
{
  g_set_error (error, USAGE_ERROR, "%s. See %s --help.", cause, g_get_prgname ());
  return FALSE;
}

static gboolean
read_arguments (Flags *flags, const char *help, GPtrArray *list, gboolean takes_inputs, GStrv arguments,
                GStrv *inputs, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new (takes_inputs ? "FILE..." : NULL);
  g_option_context_set_summary (context, help);

  /* Every argument is taken as a file name, because only those are left as the bytes that they are. */
  for (guint i = 0; i < list->len; i++) {
    Flag *flag = list->pdata[i];
    GOptionEntry entry[2] = { { flag->name, g_str_equal (flag->name, "output") ? 'o' : 0, 0, G_OPTION_ARG_FILENAME,
                                &flag->argument, flag->help, flag->placeholder } };
    if (flag->switch_value) {
      entry[0].arg = G_OPTION_ARG_NONE;
      entry[0].arg_data = &flag->is_given;
    }
    g_option_context_add_main_entries (context, entry, NULL);
  }

  if (g_str_equal (g_get_prgname (), "subsea mosaic"))
    add_job_flags (context, &flags->job);

  const GOptionEntry common[] = {
    { "json", 0, 0, G_OPTION_ARG_NONE, &flags->json, "Print the summary as JSON" },
    { "quiet", 'q', 0, G_OPTION_ARG_NONE, &flags->quiet, "Print only warnings and errors" },
    { "print-pipeline", 0, 0, G_OPTION_ARG_NONE, &flags->print_pipeline,
      "Print the gst-launch-1.0 line that does the same, and do nothing" },
    { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, inputs },
    { NULL },
  };
  g_option_context_add_main_entries (context, common, NULL);

  g_auto (GStrv) copy = g_strdupv (arguments);
  g_autoptr (GError) failure = NULL;
  return g_option_context_parse_strv (context, &copy, &failure) || refuse (failure->message, error);
}

/* The property's own default, or NULL if it has none. */
static char *
spell_default (GParamSpec *spec)
{
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  if (!spec || G_IS_PARAM_SPEC_STRING (spec))
    return NULL;
  if (G_IS_PARAM_SPEC_DOUBLE (spec))
    return g_strdup (g_ascii_formatd (number, sizeof number, "%.12g", G_PARAM_SPEC_DOUBLE (spec)->default_value));
  return gst_value_serialize (g_param_spec_get_default_value (spec));
}

static char *
describe_flag (const Flag *flag, Variables *values)
{
  if (flag->is_given)
    return g_strconcat ("set:", flag->name, NULL);
  if (flag->argument)
    return g_strconcat (flag->spec->flags & SUBSEA_PARAM_LOCATION ? "file:" : "set:", flag->name, "=",
                        flag->argument, NULL);

  GStrv own = g_hash_table_lookup (values, flag->variable);
  g_autofree char *value = own ? g_strdup (*own) : spell_default (flag->spec);
  return value ? g_strconcat ("default:", flag->variable, "=", value, NULL) : NULL;
}

static void
add_invocation (Variables *values, const char *command, const GPtrArray *list, GStrv inputs)
{
  g_autofree char *first = g_strconcat ("command:", command, NULL);
  variables_append (values, INVOCATION, first);

  for (char **input = inputs; input && *input; input++) {
    g_autofree char *word = g_strconcat ("input:", *input, NULL);
    variables_append (values, INVOCATION, word);
  }
  for (guint i = 0; i < list->len; i++) {
    const Flag *flag = list->pdata[i];
    g_autofree char *word = g_str_equal (flag->variable, "output") ? NULL : describe_flag (flag, values);
    if (word)
      variables_append (values, INVOCATION, word);
  }
}

gboolean
flags_parse (Flags *flags, const Description *description, GStrv arguments, GError **error)
{
  g_autoptr (GPtrArray) list = g_ptr_array_new_with_free_func (free_flag);
  gboolean takes_inputs = description_uses (description, INPUTS);
  g_auto (GStrv) inputs = NULL;

  flags->values = variables_new ();
  if (!list_flags (description, list, error) ||
      !read_arguments (flags, description->help, list, takes_inputs, arguments, &inputs, error))
    return FALSE;

  for (guint i = 0; i < list->len; i++) {
    const Flag *flag = list->pdata[i];
    const char *value = flag->is_given ? flag->switch_value : flag->argument;
    if (value)
      variables_append (flags->values, flag->variable, value);
  }
  variables_add_defaults (flags->values, description);
  flags->given = spell_given (list);

  if (takes_inputs != (inputs != NULL))
    return refuse (inputs ? "This command takes no input files" : "No input file is named", error);
  if (has_flag (list, "output") && !description->output_is_optional &&
      !g_hash_table_contains (flags->values, "output"))
    return refuse ("Name the output with -o", error);

  if (description_uses (description, INVOCATION) && !flags->print_pipeline)
    add_invocation (flags->values, arguments[0], list, inputs);
  route_inputs (flags->values, description, inputs);
  return TRUE;
}

void
flags_clear (Flags *flags)
{
  g_clear_pointer (&flags->values, g_hash_table_unref);
  g_strfreev (flags->given);
  g_strfreev (flags->job.slurm_options);
}
