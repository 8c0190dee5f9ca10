/* The values of a description's variables, and which source reads which input. */
#include "variables.h"

#include "location.h"
#include "playlist.h"

#include <gst/base/gsttypefindhelper.h>
#include <subsea/source.h>

/* Descriptions can test this. It is set if a recording among the inputs holds readings of navigation sensors. */
#define RECORDED_NAVIGATION "recorded-navigation"
/* The same for pings, and for a multibeam's records. */
#define RECORDED_PINGS "recorded-pings"
#define RECORDED_SOUNDINGS "recorded-soundings"

#define VIDEO_HEAD_SIZE 16384 /* bytes by which a video is known */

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
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  const char **before = g_hash_table_lookup (variables, name);

  if (before)
    g_strv_builder_addv (builder, before);
  g_strv_builder_add (builder, value);
  g_hash_table_insert (variables, g_strdup (name), g_strv_builder_end (builder));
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

/* A file that is named as a video counts as one, so that video-src is the one to say what is wrong with it. */
static gboolean
is_video (const char *input)
{
  if (g_regex_match_simple ("^(rtp|rtsps?)://|[.](mp4|m4v|mov|mkv|webm|avi|ts|mts|mpg)$", input,
                            G_REGEX_CASELESS | G_REGEX_RAW, 0))
    return TRUE;

  g_autofree char *path = location_to_path (input, NULL);
  g_autoptr (GMappedFile) file =
      path && g_file_test (path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new (path, FALSE, NULL) : NULL;
  gsize size = file ? MIN (g_mapped_file_get_length (file), VIDEO_HEAD_SIZE) : 0;
  if (size == 0 || g_utf8_validate_len (g_mapped_file_get_contents (file), size, NULL))
    return FALSE;

  GstTypeFindProbability probability;
  g_autoptr (GstCaps) caps =
      gst_type_find_helper_for_data (NULL, (guint8 *) g_mapped_file_get_contents (file), size, &probability);
  return caps && probability >= GST_TYPE_FIND_LIKELY &&
         g_str_has_prefix (gst_structure_get_name (gst_caps_get_structure (caps, 0)), "video/");
}

static gboolean
source_reads (const char *source, const char *input, const char *vehicle)
{
  if (g_str_equal (source, "mission-src"))
    return playlist_suits (input);
  if (g_str_equal (source, "video-src"))
    return is_video (input);
  if (g_str_equal (source, "track-src"))
    return g_regex_match_simple ("[.](csv|tsv|txt)$", input, G_REGEX_CASELESS | G_REGEX_RAW, 0) ||
           subsea_source_reads ("log-src", input, vehicle);
  return subsea_source_reads (source, input, vehicle);
}

/* The source that takes all of @input, or NULL. A folder of sonar files or of recordings is only that, whatever
 * logs lie beside them. */
static const char *
find_sole_source (const GPtrArray *sources, const char *input)
{
  static const char *const sole[] = { "sss-src", "mission-src", "video-src" };

  /* Where a command takes both, a multibeam's files count before the side-scan beside them. */
  if (g_file_test (input, G_FILE_TEST_IS_DIR) && g_str_equal (sources->pdata[0], "multibeam-src") &&
      source_reads ("multibeam-src", input, NULL) && !source_reads ("mission-src", input, NULL))
    return NULL;

  for (guint i = 0; i < G_N_ELEMENTS (sole); i++)
    if (g_ptr_array_find_with_equal_func ((GPtrArray *) sources, sole[i], g_str_equal, NULL) &&
        source_reads (sole[i], input, NULL))
      return sole[i];
  return NULL;
}

/* A vehicle's log holds a track and much else beside its pings. */
static gboolean
shares_with_sonar (const char *source, const char *input)
{
  return (g_str_equal (source, "log-src") || g_str_equal (source, "track-src")) &&
         !g_file_test (input, G_FILE_TEST_IS_DIR);
}

/* An input that no source knows goes to the first, which then says what is wrong with it. */
static void
route_input (Variables *variables, const GPtrArray *sources, const char *input)
{
  const char **vehicle = g_hash_table_lookup (variables, "vehicle");
  const char *sole = find_sole_source (sources, input);
  gboolean is_routed = FALSE;

  for (guint i = 0; i < sources->len; i++) {
    gboolean may_read = !sole || shares_with_sonar (sources->pdata[i], input);
    if (may_read && source_reads (sources->pdata[i], input, vehicle ? *vehicle : NULL)) {
      variables_append (variables, sources->pdata[i], input);
      is_routed = TRUE;
    }
  }

  if (sole || !is_routed)
    variables_append (variables, sole ? sole : sources->pdata[0], input);
  variables_append (variables, INPUTS, input);
}

static void
look_into_recordings (Variables *variables)
{
  Locations locations = { .locations = g_hash_table_lookup (variables, "mission-src") };
  g_autoptr (Playlist) playlist = playlist_new (&locations);

  if (playlist_has_navigation (playlist))
    variables_append (variables, RECORDED_NAVIGATION, "true");
  if (playlist_find_kinds (playlist) >> SUBSEA_KIND_PING & 1)
    variables_append (variables, RECORDED_PINGS, "true");
  if ((playlist_find_kinds (playlist) >> SUBSEA_KIND_SOUNDINGS |
       playlist_find_kinds (playlist) >> SUBSEA_KIND_BEAM_ECHOES) &
      1)
    variables_append (variables, RECORDED_SOUNDINGS, "true");
}

/* The names of the elements that take inputs. */
static GPtrArray *
list_sources (const Description *description)
{
  GPtrArray *sources = g_ptr_array_new ();

  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];
    if (part_uses (part, INPUTS) &&
        !g_ptr_array_find_with_equal_func (sources, part_factory (part), g_str_equal, NULL))
      g_ptr_array_add (sources, (gpointer) part_factory (part));
  }
  return sources;
}

void
variables_route_inputs (Variables *variables, const Description *whole, GStrv inputs)
{
  g_autoptr (GPtrArray) sources = list_sources (whole);

  for (char **input = inputs; input && *input; input++)
    route_input (variables, sources, *input);
  look_into_recordings (variables);
}

/* rehearsal-src reads what mission-src would. */
static GStrv
inputs_of (Variables *variables, const Part *part)
{
  const char *source = part_factory (part);
  return g_hash_table_lookup (variables, g_str_equal (source, "rehearsal-src") ? "mission-src" : source);
}

static gboolean
is_read (Variables *variables, const Description *description, const char *input)
{
  for (guint i = 0; i < description->parts->len; i++) {
    const Part *part = description->parts->pdata[i];
    GStrv taken = part_uses (part, INPUTS) ? inputs_of (variables, part) : NULL;
    if (taken && g_strv_contains ((const char *const *) taken, input))
      return TRUE;
  }
  return FALSE;
}

const char *
variables_find_unread_input (Variables *variables, const Description *chosen)
{
  for (char **input = g_hash_table_lookup (variables, INPUTS); input && *input; input++)
    if (!is_read (variables, chosen, *input))
      return *input;
  return NULL;
}

GStrv
variables_resolve (Variables *variables, const Part *part, const Binding *binding)
{
  GStrv value = g_str_equal (binding->variable, INPUTS) ? inputs_of (variables, part)
                                                        : g_hash_table_lookup (variables, binding->variable);

  /* A source that must run but suits no input gets them all, and then says of each what it is instead. */
  if (!value && g_str_equal (binding->variable, INPUTS))
    value = g_hash_table_lookup (variables, INPUTS);
  if (!value || !*binding->suffix)
    return g_strdupv (value);

  g_autofree char *joined = g_strconcat (value[0], binding->suffix, NULL);
  return g_strdupv ((char *[]){ joined, NULL });
}
