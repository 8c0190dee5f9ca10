/* Pipeline descriptions: gst-launch text with variables, which docs/pipelines.md explains.
 *
 * A variable stands for a whole property value. It is taken out of the text here and set on the element after
 * parsing, so no value can ever add to the pipeline.
 */
#pragma once

#include <subsea/pipeline.h>

/* The domain and the code, for g_set_error. */
#define USAGE_ERROR SUBSEA_PIPELINE_ERROR, SUBSEA_PIPELINE_ERROR_USAGE

static inline gboolean
pipeline_refuse (GError **error, SubseaPipelineError code, const char *text)
{
  g_set_error_literal (error, SUBSEA_PIPELINE_ERROR, code, text);
  return FALSE;
}

/* property=${variable}suffix */
typedef struct {
  char *property, *variable, *suffix;
} Binding;

/* An element with its settings, or any other word of the text, such as "!". */
typedef struct {
  GPtrArray *words; /* the first names the element; the others are its fixed settings */
  GPtrArray *bindings;
} Part;

typedef struct {
  char *help; /* the opening comment; its first line is a summary */
  GPtrArray *parts;
  GHashTable *defaults;        /* from a variable's name to its text */
  GHashTable *switches;        /* from the name of a variable that only chooses lines, to its help */
  gboolean output_is_optional; /* it has the line "if output" */
} Description;

/* The names of the descriptions that are built in as commands. */
GStrv description_list_commands (void);
char *description_load_command (const char *name);

/* @values maps variables to GStrv and chooses among the lines. If it is NULL, all lines count. */
Description *description_new (const char *text, const char *name, GHashTable *values, GError **error);
void description_free (Description *description);

/* Of its element, or G_TYPE_INVALID if there is no such element. */
GType part_find_type (const Part *part);

/* Whether each variable stands for a property that exists. */
gboolean description_check_properties (const Description *description, GError **error);
GParamSpec *binding_find_property (const Part *part, const Binding *binding, GError **error);

gboolean description_uses (const Description *description, const char *variable);
gboolean part_uses (const Part *part, const char *variable);

static inline const char *
part_factory (const Part *part)
{
  return part->words->pdata[0];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Description, description_free)
