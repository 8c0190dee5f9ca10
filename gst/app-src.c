/* app-src: the records that an application pushes. */
#include "app-src.h"

#include "description.h"
#include "records.h"

#define STEP_SIZE (64 << 10) /* bytes that go on at a time */

struct _SubseaAppSrc {
  SubseaSource parent;
  SubseaRun *run;

  GMutex lock;
  GCond has_news;
  RecordQueue *waiting;
  gsize bytes;
  gboolean has_ended;
};

static void processor_init (SubseaProcessorInterface *methods);

G_DEFINE_TYPE_WITH_CODE (SubseaAppSrc, subsea_app_src, SUBSEA_TYPE_SOURCE,
                         G_IMPLEMENT_INTERFACE (SUBSEA_TYPE_PROCESSOR, processor_init))

gboolean
app_src_push (SubseaAppSrc *self, const SubseaRecord *record, GError **error)
{
  if (record->size > APP_SRC_LIMIT || !record_is_sound (record, record->size))
    return pipeline_refuse (
        error, SUBSEA_PIPELINE_ERROR_USAGE,
        "The record's size, offsets or sample spacing do not suit its kind. See subsea/record.h.");

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  if (self->has_ended)
    return pipeline_refuse (error, SUBSEA_PIPELINE_ERROR_FAILED, "The pipeline's input has ended.");
  if (self->bytes + record->size > APP_SRC_LIMIT)
    return pipeline_refuse (
        error, SUBSEA_PIPELINE_ERROR_FULL,
        "Too many pushed records are waiting. Let the main context run, and push this one again.");

  record_queue_push (self->waiting, record);
  self->bytes += record->size;
  g_cond_signal (&self->has_news);
  return TRUE;
}

void
app_src_end (SubseaAppSrc *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  self->has_ended = TRUE;
  g_cond_signal (&self->has_news);
}

static void
wake (GCancellable *cancellable, SubseaAppSrc *self)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);
  g_cond_signal (&self->has_news);
}

static gboolean
start (SubseaProcessor *processor, SubseaRun *run, GError **error)
{
  SUBSEA_APP_SRC (processor)->run = run;
  return TRUE;
}

/* A source's records are only collected while it produces, so the lock is never held across a push. */
static gboolean
produce (SubseaProcessor *processor, double *progress, GError **error)
{
  SubseaAppSrc *self = SUBSEA_APP_SRC (processor);
  GCancellable *cancellable = subsea_source_get_cancellable (SUBSEA_SOURCE (self));
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  while (self->bytes == 0 && !self->has_ended && !g_cancellable_is_cancelled (cancellable))
    g_cond_wait (&self->has_news, &self->lock);

  gsize before = self->bytes;
  SubseaRecord heartbeat = RECORD_HEADER (SubseaRecord, SUBSEA_KIND_HEARTBEAT, G_MININT64);
  while (self->bytes > 0 && before - self->bytes < STEP_SIZE) {
    const SubseaRecord *record = record_queue_pop (self->waiting);
    heartbeat.time = MAX (heartbeat.time, record->time);
    self->bytes -= record->size;
    subsea_run_emit (self->run, record);
  }
  if (self->bytes < before && gst_base_src_is_live (GST_BASE_SRC (self)))
    subsea_run_emit (self->run, &heartbeat);

  *progress = self->has_ended && self->bytes == 0;
  return TRUE;
}

static void
processor_init (SubseaProcessorInterface *methods)
{
  methods->start = start;
  methods->produce = produce;
}

static void
set_live (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  gst_base_src_set_live (GST_BASE_SRC (object), g_value_get_boolean (value));
}

static void
get_live (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  g_value_set_boolean (value, gst_base_src_is_live (GST_BASE_SRC (object)));
}

static void
finalize (GObject *object)
{
  SubseaAppSrc *self = SUBSEA_APP_SRC (object);

  record_queue_free (self->waiting);
  g_cond_clear (&self->has_news);
  g_mutex_clear (&self->lock);
  G_OBJECT_CLASS (subsea_app_src_parent_class)->finalize (object);
}

static void
subsea_app_src_class_init (SubseaAppSrcClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  object_class->set_property = set_live;
  object_class->get_property = get_live;
  object_class->finalize = finalize;

  const char *blurb =
      "The records come as they are measured, so nothing waits long for them, or for the application";
  g_object_class_install_property (
      object_class, 1,
      g_param_spec_boolean ("live", NULL, blurb, FALSE, G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS));
  gst_element_class_set_static_metadata (GST_ELEMENT_CLASS (klass), "Application source", "Source/Subsea",
                                         "Gives the records that are pushed into a SubseaPipeline",
                                         "The Subsea authors");
}

static void
subsea_app_src_init (SubseaAppSrc *self)
{
  g_mutex_init (&self->lock);
  g_cond_init (&self->has_news);
  self->waiting = record_queue_new ();

  subsea_source_push_promptly (SUBSEA_SOURCE (self));
  g_signal_connect_object (subsea_source_get_cancellable (SUBSEA_SOURCE (self)), "cancelled", G_CALLBACK (wake),
                           self, G_CONNECT_DEFAULT);
}
