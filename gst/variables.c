/* The values of a description's variables. */
#include "variables.h"

Variables *
variables_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_strfreev);
}

Variables *
variables_copy (Variables *variables)
{
  Variables *copy = variables_new ();
  GHashTableIter all;

  g_hash_table_iter_init (&all, variables);
  for (gpointer name, value; g_hash_table_iter_next (&all, &name, &value);)
    g_hash_table_insert (copy, g_strdup (name), g_strdupv (value));
  return copy;
}

void
variables_append (Variables *variables, const char *name, const char *value)
{
  gpointer key = NULL, before = NULL;
  g_hash_table_steal_extended (variables, name, &key, &before);

  guint count = before ? g_strv_length (before) : 0;
  GStrv values = g_renew (char *, before, count + 2);
  values[count] = g_strdup (value);
  values[count + 1] = NULL;
  g_hash_table_insert (variables, key ? key : g_strdup (name), values);
}

void
variables_add_defaults (Variables *variables, const Description *whole)
{
  GHashTableIter all;

  g_hash_table_iter_init (&all, whole->defaults);
  for (gpointer name, value; g_hash_table_iter_next (&all, &name, &value);)
    if (!g_hash_table_contains (variables, name))
      variables_append (variables, name, value);
}

GStrv
variables_resolve (Variables *variables, const Part *part, const Binding *binding)
{
  gboolean is_inputs = g_str_equal (binding->variable, INPUTS);
  GStrv value = g_hash_table_lookup (variables, is_inputs ? part_factory (part) : binding->variable);

  /* A source that must run but suits no input gets them all, and then says of each what it is instead. */
  if (!value && is_inputs)
    value = g_hash_table_lookup (variables, INPUTS);
  if (!value || !*binding->suffix)
    return g_strdupv (value);

  g_autofree char *joined = g_strconcat (value[0], binding->suffix, NULL);
  return g_strdupv ((char *[]){ joined, NULL });
}
