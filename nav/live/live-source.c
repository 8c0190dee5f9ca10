/* Reads devices as one stream, with their health and with heartbeats. */
#include "live-source.h"

#include "kind-set.h"
#include "link.h"
#include "location.h"
#include "records.h"
#include "text.h"

#define TICK_MS 100

typedef struct {
  Stage stage;
  Rig *rig;
  Timebase *timebase;
  GPtrArray *links;

  GMainContext *context;
  GCancellable *cancellable;
  gulong cancel_handler;
  gboolean is_tick;

  gboolean has_begun;
  KindSet opened_kinds;
  gint64 latest; /* of the times that have gone on */
} LiveSource;

gboolean
locations_are_live (const Locations *locations)
{
  g_autoptr (GPtrArray) list = locations_list (locations);

  for (guint i = 0; i < list->len; i++)
    if (location_is_live (list->pdata[i]))
      return TRUE;
  return FALSE;
}

static void
send_heartbeat (LiveSource *self)
{
  SubseaRecord heartbeat = RECORD_HEADER (SubseaRecord, SUBSEA_KIND_HEARTBEAT, 0);

  if (timebase_promise (self->timebase, monotonic_now (), &heartbeat.time)) {
    self->has_begun = TRUE;
    self->latest = MAX (self->latest, heartbeat.time);
    stage_emit (&self->stage, &heartbeat);
  }
}

/* The two devices of a side-scan make one stream of pings, which a second boundary would cut. */
static gboolean
opens_kind (LiveSource *self, const SubseaText *boundary)
{
  gboolean is_open = kind_set_has (self->opened_kinds, boundary->about);

  self->opened_kinds |= kind_set_of (boundary->about);
  return !is_open;
}

/* The stream opens with a heartbeat, so that the vehicle file, which gets the first record's time, is earliest. */
static void
pass_on (SubseaRecord *record, gpointer data)
{
  LiveSource *self = data;

  if (!self->has_begun)
    send_heartbeat (self);
  if (!self->has_begun)
    return;

  if (record->kind == SUBSEA_KIND_BOUNDARY && !opens_kind (self, (const SubseaText *) record))
    return;
  if (record->kind == SUBSEA_KIND_HEALTH)
    record->time = self->latest;
  self->latest = MAX (self->latest, record->time);
  stage_emit (&self->stage, record);
}

static gboolean
on_tick (gpointer data)
{
  ((LiveSource *) data)->is_tick = TRUE;
  return G_SOURCE_CONTINUE;
}

static double
produce (Stage *stage)
{
  LiveSource *self = (LiveSource *) stage;
  gboolean goes_on = FALSE;

  g_main_context_push_thread_default (self->context);
  g_main_context_iteration (self->context, !self->is_tick && !g_cancellable_is_cancelled (self->cancellable));

  gboolean is_tick = self->is_tick;
  self->is_tick = FALSE;
  for (guint i = 0; i < self->links->len; i++) {
    link_tend (self->links->pdata[i], monotonic_now (), is_tick);
    goes_on |= link_health (self->links->pdata[i])->state != SUBSEA_HEALTH_ENDED;
  }
  g_main_context_pop_thread_default (self->context);

  if (is_tick && goes_on)
    send_heartbeat (self);
  return goes_on ? 0 : 1;
}

static void
finish (Stage *stage)
{
  LiveSource *self = (LiveSource *) stage;

  g_main_context_push_thread_default (self->context);
  for (guint i = 0; i < self->links->len; i++)
    link_end (self->links->pdata[i], monotonic_now ());
  g_main_context_pop_thread_default (self->context);
}

static void
clear (Stage *stage)
{
  LiveSource *self = (LiveSource *) stage;

  g_cancellable_disconnect (self->cancellable, self->cancel_handler);
  g_clear_object (&self->cancellable);

  /* Closing a link may iterate the context, and what still comes has nowhere to go. */
  stage->next = NULL;
  g_main_context_push_thread_default (self->context);
  g_ptr_array_unref (self->links);
  while (g_main_context_iteration (self->context, FALSE))
    continue;
  g_main_context_pop_thread_default (self->context);
  g_main_context_unref (self->context);

  rig_leave (self->rig);
  rig_unref (self->rig);
}

static void
add_link (LiveSource *self, const char *location, const DecoderSetup *setup)
{
  if (!location_is_live (location)) {
    g_autofree char *name = text_for_display (location);
    notes_fail (setup->notes, NAV_ERROR_SETTING,
                "%s: a file cannot be read together with devices. Name only one sort.", name);
    return;
  }

  GError *error = NULL;
  g_autoptr (Address) address = address_new (location, &error);
  if (!address)
    notes_take_error (setup->notes, error);
  else if (rig_claim (self->rig, address->name, setup->source))
    g_ptr_array_add (self->links,
                     link_new (g_steal_pointer (&address), setup, self->rig, self->timebase, pass_on, self));
}

static void
wake (GCancellable *cancellable, gpointer context)
{
  g_main_context_wakeup (context);
}

Stage *
live_source_new (const Locations *locations, const DecoderSetup *setup, Rig *rig, GCancellable *cancellable)
{
  static const StageClass klass = { .produce = produce, .finish = finish, .clear = clear };
  LiveSource *self = stage_new (&klass, sizeof *self, setup->notes);

  self->rig = rig_ref (rig);
  self->timebase = rig_join (rig);
  self->links = g_ptr_array_new_with_free_func ((GDestroyNotify) link_free);
  self->context = g_main_context_new ();
  self->cancellable = cancellable ? g_object_ref (cancellable) : g_cancellable_new ();
  self->cancel_handler = g_cancellable_connect (self->cancellable, G_CALLBACK (wake), self->context, NULL);
  self->is_tick = TRUE;

  g_autoptr (GSource) ticker = g_timeout_source_new (TICK_MS);
  g_source_set_callback (ticker, on_tick, self, NULL);
  g_source_attach (ticker, self->context);

  g_autoptr (GPtrArray) list = locations_list (locations);
  for (guint i = 0; i < list->len; i++)
    add_link (self, list->pdata[i], setup);
  return &self->stage;
}
