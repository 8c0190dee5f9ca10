/* Counts a log's messages by name, for the summary. */
#include "census.h"

#include "text.h"

#define MOST_NAMES 65536

static int
compare_names (gconstpointer a, gconstpointer b, gpointer data)
{
  return g_strcmp0 (a, b);
}

Census *
census_new (void)
{
  return g_tree_new_full (compare_names, NULL, g_free, g_free);
}

void
census_add (Census *census, const char *name, guint64 count)
{
  guint64 *sum = g_tree_lookup (census, name);
  if (!sum && g_tree_nnodes (census) >= MOST_NAMES)
    sum = g_tree_lookup (census, name = "other");

  if (sum)
    *sum += count;
  else if (count > 0)
    g_tree_insert (census, g_strdup (name), g_memdup2 (&count, sizeof count));
}

static void
add_earlier_counts (Census *census, const char *figure, const Notes *notes)
{
  g_autoptr (GVariant) summary = g_variant_ref_sink (notes_summary (notes));
  g_autoptr (GVariantIter) earlier = NULL;
  if (!g_variant_lookup (summary, figure, "a{sv}", &earlier))
    return;

  const char *name;
  GVariant *count;
  while (g_variant_iter_loop (earlier, "{&sv}", &name, &count))
    census_add (census, name, g_variant_get_uint64 (count));
}

guint64
census_report (Census *census, const char *figure, Notes *notes)
{
  GVariantBuilder counts;
  guint64 sum = 0;

  add_earlier_counts (census, figure, notes);
  g_variant_builder_init (&counts, G_VARIANT_TYPE_VARDICT);
  for (GTreeNode *node = g_tree_node_first (census); node; node = g_tree_node_next (node)) {
    g_autofree char *name = text_for_display (g_tree_node_key (node));
    const guint64 *count = g_tree_node_value (node);
    g_variant_builder_add (&counts, "{sv}", name, g_variant_new_uint64 (*count));
    sum += *count;
  }
  notes_figure (notes, figure, g_variant_builder_end (&counts));
  return sum;
}

void
census_report_types (Census *census, Notes *notes)
{
  notes_figure (notes, "messages", g_variant_new_uint64 (census_report (census, "message_types", notes)));
}
