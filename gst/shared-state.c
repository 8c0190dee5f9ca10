/* What the elements of one pipeline know together: the vehicle file, the origin of time, what they have said, and
 * failure. */
#include "shared-state.h"

#include "location.h"
#include "notes.h"
#include "pipeline-data.h"
#include "text.h"
#include "vehicle.h"

#include <string.h>

#define VEHICLE_CONTEXT "subsea.vehicle"

/* The latest offer stands. */
static void
offer_vehicle_text (GstElement *element, const char *text, const char *name)
{
  GstContext *context = gst_context_new (VEHICLE_CONTEXT, FALSE);
  gst_structure_set (gst_context_writable_structure (context), "text", G_TYPE_STRING, text, "name", G_TYPE_STRING,
                     name, NULL);
  gst_element_set_context (element, context);
  gst_element_post_message (element, gst_message_new_have_context (GST_OBJECT (element), context));
}

gboolean
shared_vehicle_offer (GstElement *element, const char *location, GError **error)
{
  g_autofree char *text = vehicle_load_text (location, error);
  if (!text)
    return FALSE;

  g_autofree char *path = location_to_path (location, NULL);
  g_autofree char *name = text_for_display (path);
  g_autoptr (Vehicle) checked = vehicle_new (text, name, error);
  if (!checked)
    return FALSE;

  offer_vehicle_text (element, text, name);
  return TRUE;
}

GstContext *
shared_vehicle_find (GstElement *element)
{
  GstContext *context = gst_element_get_context (element, VEHICLE_CONTEXT);
  if (context)
    return context;

  gst_element_post_message (element, gst_message_new_need_context (GST_OBJECT (element), VEHICLE_CONTEXT));
  return gst_element_get_context (element, VEHICLE_CONTEXT);
}

void
subsea_pipeline_suggest_vehicle (GstElement *element, const char *text, const char *name)
{
  g_autoptr (GstContext) given = shared_vehicle_find (element);
  if (!given)
    offer_vehicle_text (element, text, name);
}

void
shared_vehicle_replace (GstElement *element, const char *old_text, const char *text)
{
  g_autoptr (GstContext) context = old_text ? gst_element_get_context (element, VEHICLE_CONTEXT) : NULL;
  const GstStructure *fields = context ? gst_context_get_structure (context) : NULL;

  if (fields && g_strcmp0 (gst_structure_get_string (fields, "text"), old_text) == 0)
    offer_vehicle_text (element, text, gst_structure_get_string (fields, "name"));
}

struct _SharedState {
  GMutex lock;
  guint members;
  gboolean has_failed, has_origin;
  gint64 origin;
  GPtrArray *warnings;
  GHashTable *speakers; /* from each of those texts to the element that said it first */
  GTree *figures;       /* from names to GVariants */
};

static void
clear_state (gpointer data)
{
  SharedState *state = data;

  g_mutex_clear (&state->lock);
  g_hash_table_unref (state->speakers);
  g_ptr_array_unref (state->warnings);
  g_tree_unref (state->figures);
}

static void
release_state (gpointer data)
{
  g_atomic_rc_box_release_full (data, clear_state);
}

static int
compare_names (gconstpointer a, gconstpointer b, gpointer data)
{
  return strcmp (a, b);
}

static gpointer
new_state (void)
{
  SharedState *state = g_atomic_rc_box_new0 (SharedState);

  g_mutex_init (&state->lock);
  state->warnings = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  state->speakers = g_hash_table_new (g_str_hash, g_str_equal);
  state->figures = g_tree_new_full (compare_names, NULL, g_free, (GDestroyNotify) g_variant_unref);
  return state;
}

static SharedState *
acquire_state (GstElement *element)
{
  return pipeline_data_acquire (element, "subsea-shared-state", new_state, release_state);
}

SharedState *
shared_state_join (GstElement *element)
{
  SharedState *state = acquire_state (element);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);

  if (state->members++ == 0) {
    state->has_failed = state->has_origin = FALSE;
    g_hash_table_remove_all (state->speakers);
    g_ptr_array_set_size (state->warnings, 0);
    g_tree_remove_all (state->figures);
  }
  return state;
}

void
shared_state_leave (SharedState *state)
{
  g_mutex_lock (&state->lock);
  state->members--;
  g_mutex_unlock (&state->lock);
  release_state (state);
}

void
shared_state_fail (SharedState *state)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  state->has_failed = TRUE;
}

gboolean
subsea_pipeline_has_failed (GstElement *element)
{
  SharedState *state = acquire_state (element);

  g_mutex_lock (&state->lock);
  gboolean has_failed = state->has_failed;
  g_mutex_unlock (&state->lock);
  release_state (state);
  return has_failed;
}

gboolean
shared_state_add_warning (SharedState *state, GstElement *element, const char *text)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  gpointer speaker = g_hash_table_lookup (state->speakers, text);
  if (speaker)
    return speaker == element;

  guint place = 0;
  while (place < state->warnings->len && strcmp (state->warnings->pdata[place], text) < 0)
    place++;
  g_ptr_array_insert (state->warnings, (int) place, g_strdup (text));
  g_hash_table_insert (state->speakers, state->warnings->pdata[place], element);

  if (state->warnings->len > MOST_KEPT_WARNINGS) {
    g_hash_table_remove (state->speakers, state->warnings->pdata[MOST_KEPT_WARNINGS]);
    g_ptr_array_set_size (state->warnings, MOST_KEPT_WARNINGS);
  }
  return TRUE;
}

GStrv
shared_state_get_warnings (SharedState *state)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  return g_strdupv ((GStrv) state->warnings->pdata);
}

void
shared_state_add_figures (SharedState *state, GVariant *figures)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  GVariantIter all;
  char *name;
  GVariant *value;

  for (g_variant_iter_init (&all, figures); g_variant_iter_next (&all, "{sv}", &name, &value);)
    g_tree_insert (state->figures, name, value);
}

GVariant *
shared_state_get_figures (SharedState *state)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  GVariantBuilder builder;

  g_variant_builder_init (&builder, G_VARIANT_TYPE_VARDICT);
  for (GTreeNode *node = g_tree_node_first (state->figures); node; node = g_tree_node_next (node))
    g_variant_builder_add (&builder, "{sv}", g_tree_node_key (node), g_tree_node_value (node));
  return g_variant_ref_sink (g_variant_builder_end (&builder));
}

GstClockTime
shared_state_since_origin (SharedState *state, gint64 time)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);

  if (!state->has_origin)
    state->origin = time;
  state->has_origin = TRUE;
  return time > state->origin ? (guint64) time - (guint64) state->origin : 0;
}
