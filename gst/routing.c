/* Decides which of a description's sources read which input. */
#include "routing.h"

#include "input-rule.h"
#include "playlist.h"

#include <subsea/source.h>

/* Descriptions can test these. Each is set if a recording among the inputs holds such records. */
#define RECORDED_NAVIGATION "recorded-navigation"
#define RECORDED_PINGS "recorded-pings"
#define RECORDED_SOUNDINGS "recorded-soundings"

typedef struct {
  const char *name;
  InputRule rule;
} Source;

typedef struct {
  Variables *variables;
  const Source *sources; /* in the description's order */
  guint count;
  const char *vehicle;
} Router;

/* Each element that takes inputs, once. */
static GArray *
list_sources (const Description *description)
{
  GArray *sources = g_array_new (FALSE, FALSE, sizeof (Source));
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];
    if (!part_uses (part, INPUTS) || !g_hash_table_add (seen, (gpointer) part_factory (part)))
      continue;

    const InputRule *rule = g_type_get_qdata (part_find_type (part), INPUT_RULE_QUARK);
    Source source = { part_factory (part), rule ? *rule : (InputRule){ NULL } };
    g_array_append_val (sources, source);
  }
  return sources;
}

/* Only tables need the vehicle file to be known, and no source of tables has a claim. */
static gboolean
reads (const Router *router, const Source *source, const char *input)
{
  if (source->rule.reads)
    return source->rule.reads (input);
  return subsea_source_reads (source->name, input, source->rule.claim == CLAIM_SHARED ? router->vehicle : NULL);
}

static gboolean
offer (const Router *router, const Source *source, const char *input)
{
  gboolean is_taken = reads (router, source, input);

  if (is_taken)
    variables_append (router->variables, source->name, input);
  return is_taken;
}

/* Returns whether any source with this claim took it. */
static gboolean
offer_to_all (const Router *router, InputClaim claim, const char *input)
{
  gboolean is_taken = FALSE;

  for (guint i = 0; i < router->count; i++)
    if (router->sources[i].rule.claim == claim)
      is_taken |= offer (router, &router->sources[i], input);
  return is_taken;
}

static void
route_input (const Router *router, const char *input)
{
  const Source *first = &router->sources[0];
  gboolean is_folder = g_file_test (input, G_FILE_TEST_IS_DIR);
  gboolean is_overruled = is_folder && first->rule.overrules_sidescan && reads (router, first, input);

  for (InputClaim claim = is_overruled ? CLAIM_RECORDING : CLAIM_SIDESCAN; claim > CLAIM_SHARED; claim--) {
    if (!offer_to_all (router, claim, input))
      continue;

    for (guint i = 0; i < router->count && !is_folder; i++)
      if (router->sources[i].rule.reads_claimed_files)
        offer (router, &router->sources[i], input);
    return;
  }

  /* An input that no source knows goes to the first, which then says what is wrong with it. */
  if (!offer_to_all (router, CLAIM_SHARED, input))
    variables_append (router->variables, first->name, input);
}

static void
look_into_recordings (Variables *variables)
{
  Locations locations = { .locations = g_hash_table_lookup (variables, "mission-src") };
  g_autoptr (Playlist) playlist = playlist_new (&locations);

  if (kind_set_has_navigation (playlist->kinds))
    variables_append (variables, RECORDED_NAVIGATION, "true");
  if (kind_set_has (playlist->kinds, SUBSEA_KIND_PING))
    variables_append (variables, RECORDED_PINGS, "true");
  if (kind_set_has (playlist->kinds, SUBSEA_KIND_SOUNDINGS) ||
      kind_set_has (playlist->kinds, SUBSEA_KIND_BEAM_ECHOES))
    variables_append (variables, RECORDED_SOUNDINGS, "true");
}

void
route_inputs (Variables *variables, const Description *whole, GStrv inputs)
{
  g_autoptr (GArray) sources = list_sources (whole);
  const char **vehicle = g_hash_table_lookup (variables, "vehicle");
  Router router = { variables, (gconstpointer) sources->data, sources->len, vehicle ? *vehicle : NULL };

  for (char **input = inputs; input && *input && router.count > 0; input++) {
    route_input (&router, *input);
    variables_append (variables, INPUTS, *input);
  }
  look_into_recordings (variables);
}

const char *
find_unread_input (Variables *variables, const Description *chosen)
{
  g_autoptr (GArray) sources = list_sources (chosen);
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < sources->len; i++)
    for (char **input = g_hash_table_lookup (variables, g_array_index (sources, Source, i).name); input && *input;
         input++)
      g_hash_table_add (taken, *input);

  for (char **input = g_hash_table_lookup (variables, INPUTS); input && *input; input++)
    if (!g_hash_table_contains (taken, *input))
      return *input;
  return NULL;
}
