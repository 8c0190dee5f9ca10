/* The values of a description's variables. */
#pragma once

#include "description.h"

/* The variable for the input files. Each source gets those that it reads. */
#define INPUTS "inputs"

/* From a variable, or a source's name, to its GStrv. */
typedef GHashTable Variables;

Variables *variables_new (void);
Variables *variables_copy (Variables *variables);
void variables_append (Variables *variables, const char *name, const char *value);

/* @whole has all its lines. */
void variables_add_defaults (Variables *variables, const Description *whole);

/* The value that @binding takes, with its suffix, or NULL if its variable is not set. */
GStrv variables_resolve (Variables *variables, const Part *part, const Binding *binding);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Variables, g_hash_table_unref)
