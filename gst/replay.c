/* The base class of sources that play stored records.
 *
 * It is not live even when it is paced, so a merge behind it waits for every record, and the pace cannot change a
 * result.
 */
#include <subsea/replay.h>

#include "pacer.h"
#include "run.h"
#include "shared-state.h"

/* Records that are due within this go together, so that a high rate does not cost a wake-up for each. */
#define PACE_STEP (2 * G_TIME_SPAN_MILLISECOND)

#define SLOWEST_RATE 1e-6

#define RATE_PROPERTY 2 /* after the vehicle */

typedef struct {
  char *vehicle, *later_vehicle; /* the suggested texts */

  /* Only the streaming thread uses these, or a seek that has stopped it. */
  GQueue ready;
  gsize offset; /* of the next record in the first of those buffers */
  GstFlowReturn flow;
  gboolean has_produced;
  GstClockTime seek_start, seek_stop;
  double seek_rate;
  gint64 origin;
  gint64 time; /* the latest that has gone */

  GMutex lock;
  GCond changed;
  double rate;
  gint64 duration;
  gboolean is_unlocked;
  double due; /* when the record of that latest time was due, on the monotonic clock; 0 starts the pace anew */
} SubseaReplayPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SubseaReplay, subsea_replay, GST_TYPE_PUSH_SRC)

static SubseaReplayPrivate *
private_of (gpointer replay)
{
  return subsea_replay_get_instance_private (replay);
}

void
subsea_replay_choose_span (SubseaReplay *self, gint64 last_time, gint64 *from, gint64 *until)
{
  SubseaReplayPrivate *state = private_of (self);
  guint64 length = MAX (*until - *from, 0);

  g_mutex_lock (&state->lock);
  state->duration = MAX (MIN (last_time, *until) - *from, 0);
  state->due = 0;
  g_mutex_unlock (&state->lock);

  state->origin = *from;
  *until = state->origin + MIN (state->seek_stop, length);
  *from = state->origin + MIN (state->seek_start, length);
  state->time = *from;
}

void
subsea_replay_suggest_vehicle (SubseaReplay *self, const char *text, const char *later_text, const char *name)
{
  SubseaReplayPrivate *state = private_of (self);

  g_free (state->vehicle);
  g_free (state->later_vehicle);
  state->vehicle = g_strdup (text);
  state->later_vehicle = g_strdup (later_text);
  subsea_pipeline_suggest_vehicle (GST_ELEMENT (self), text, name);
}

const char *
subsea_replay_get_given_vehicle (SubseaReplay *self)
{
  const SubseaReplayPrivate *state = private_of (self);
  const char *text = subsea_run_get_vehicle (run_of (self), NULL);
  return g_strcmp0 (text, state->vehicle) == 0 || g_strcmp0 (text, state->later_vehicle) == 0 ? NULL : text;
}

/* Pacing. The lock is held. */

static double
find_due (const SubseaReplayPrivate *state, const SubseaRecord *record)
{
  double rate = MAX (state->rate * state->seek_rate, SLOWEST_RATE);
  return state->due + pace_between (state->time, record->time, rate) / GST_USECOND;
}

/* Returns FALSE if a flush or a change of state has cut in. */
static gboolean
wait_for_record (SubseaReplayPrivate *state, const SubseaRecord *record)
{
  while (!state->is_unlocked && state->rate > 0) {
    if (state->due == 0)
      state->due = g_get_monotonic_time ();
    if (!g_cond_wait_until (&state->changed, &state->lock, find_due (state, record)))
      break;
  }
  return !state->is_unlocked;
}

/* Returns the offset of the first record that must wait. */
static gsize
pass_due_records (SubseaReplayPrivate *state, const GstMapInfo *map)
{
  gint64 horizon = g_get_monotonic_time () + PACE_STEP;
  gsize offset = state->offset;

  while (offset < map->size) {
    const SubseaRecord *record = (gconstpointer) (map->data + offset);
    if (state->rate > 0 && state->due > 0) {
      double due = find_due (state, record);
      if (due > horizon && offset > state->offset)
        break;
      state->due = due;
    }
    state->time = MAX (state->time, record->time);
    offset += record->size;
  }
  return offset;
}

static void
restart_pace (SubseaReplayPrivate *state)
{
  state->due = 0;
  g_cond_broadcast (&state->changed);
}

/* Streaming. */

static GstFlowReturn
keep (GstElement *element, GstBuffer *buffer)
{
  g_queue_push_tail (&private_of (element)->ready, buffer);
  return GST_FLOW_OK;
}

/* The records that are due next, as a buffer, or NULL. */
static GstBuffer *
take_due_records (SubseaReplayPrivate *state)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  GstBuffer *whole = g_queue_peek_head (&state->ready), *part = NULL;
  GstMapInfo map;

  gst_buffer_map (whole, &map, GST_MAP_READ);
  const SubseaRecord *first = (gconstpointer) (map.data + state->offset);
  GstClockTime position = MAX (first->time, state->time) - state->origin;
  gsize start = state->offset, size = map.size;

  if (wait_for_record (state, first)) {
    state->offset = pass_due_records (state, &map);
    part = state->offset - start == size ? gst_buffer_ref (whole)
                                         : gst_buffer_new_memdup (first, state->offset - start);
  }
  gst_buffer_unmap (whole, &map);

  if (state->offset == size) {
    gst_buffer_unref (g_queue_pop_head (&state->ready));
    state->offset = 0;
  }
  if (part)
    GST_BUFFER_PTS (part) = position;
  return part;
}

static GstFlowReturn
create (GstPushSrc *source, GstBuffer **buffer)
{
  SubseaReplayPrivate *state = private_of (source);

  state->has_produced = TRUE;
  while (g_queue_is_empty (&state->ready) && state->flow == GST_FLOW_OK)
    state->flow = run_produce (run_of (source));
  if (g_queue_is_empty (&state->ready))
    return state->flow;

  *buffer = take_due_records (state);
  return *buffer ? GST_FLOW_OK : GST_FLOW_FLUSHING;
}

static gboolean
set_unlocked (GstBaseSrc *source, gboolean is_unlocked)
{
  SubseaReplayPrivate *state = private_of (source);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);

  state->is_unlocked = is_unlocked;
  restart_pace (state);
  return TRUE;
}

static gboolean
unlock (GstBaseSrc *source)
{
  return set_unlocked (source, TRUE);
}

static gboolean
unlock_stop (GstBaseSrc *source)
{
  return set_unlocked (source, FALSE);
}

/* Seeking. */

static void
rewind_to (GstBaseSrc *source, GstClockTime start, GstClockTime stop)
{
  SubseaReplayPrivate *state = private_of (source);

  if (start > 0)
    shared_vehicle_replace (GST_ELEMENT (source), state->vehicle, state->later_vehicle);
  else if (state->seek_start > 0)
    shared_vehicle_replace (GST_ELEMENT (source), state->later_vehicle, state->vehicle);

  g_queue_clear_full (&state->ready, (GDestroyNotify) gst_buffer_unref);
  state->offset = 0;
  state->flow = GST_FLOW_OK;
  state->has_produced = FALSE;
  state->seek_start = start;
  state->seek_stop = stop;
}

static gboolean
is_seekable (GstBaseSrc *source)
{
  return TRUE;
}

/* GstBaseSrc also calls this as it starts, when there is nothing to do. */
static gboolean
do_seek (GstBaseSrc *source, GstSegment *segment)
{
  SubseaReplayPrivate *state = private_of (source);

  segment->time = segment->start;
  state->seek_rate = segment->rate;
  if (!state->has_produced && segment->position == state->seek_start && segment->stop == state->seek_stop)
    return TRUE;

  rewind_to (source, segment->position, segment->stop);
  if (!run_restart (run_of (source)))
    state->flow = GST_FLOW_ERROR;
  return state->flow == GST_FLOW_OK;
}

/* Estimators cannot run backward, and only a flush resets them. */
static gboolean
handle_event (GstBaseSrc *source, GstEvent *event)
{
  if (GST_EVENT_TYPE (event) == GST_EVENT_SEEK) {
    double rate;
    GstFormat format;
    GstSeekFlags flags;

    gst_event_parse_seek (event, &rate, &format, &flags, NULL, NULL, NULL, NULL);
    if (rate <= 0 || format != GST_FORMAT_TIME || !(flags & GST_SEEK_FLAG_FLUSH))
      return FALSE;
  }
  return GST_BASE_SRC_CLASS (subsea_replay_parent_class)->event (source, event);
}

static gboolean
get_duration (GstBaseSrc *source, guint64 *duration)
{
  SubseaReplayPrivate *state = private_of (source);
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);

  *duration = state->duration;
  return state->duration >= 0;
}

static gboolean
handle_query (GstBaseSrc *source, GstQuery *query)
{
  GstFormat format = GST_FORMAT_UNDEFINED;
  guint64 duration;

  if (GST_QUERY_TYPE (query) == GST_QUERY_DURATION)
    gst_query_parse_duration (query, &format, NULL);
  if (format != GST_FORMAT_TIME || !get_duration (source, &duration))
    return GST_BASE_SRC_CLASS (subsea_replay_parent_class)->query (source, query);

  gst_query_set_duration (query, format, duration);
  return TRUE;
}

/* The element. */

static gboolean
stop (GstBaseSrc *source)
{
  rewind_to (source, 0, GST_CLOCK_TIME_NONE);
  return TRUE;
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  SubseaReplayPrivate *state = private_of (element);

  g_mutex_lock (&state->lock);
  restart_pace (state);
  g_mutex_unlock (&state->lock);
  return run_change_state (element, transition, subsea_replay_parent_class);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SubseaReplayPrivate *state = private_of (object);

  if (id != RATE_PROPERTY) {
    run_set_vehicle (object, id, value, spec);
    return;
  }

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  state->rate = g_value_get_double (value);
  restart_pace (state);
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  SubseaReplayPrivate *state = private_of (object);

  if (id != RATE_PROPERTY) {
    run_get_vehicle (object, id, value, spec);
    return;
  }

  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&state->lock);
  g_value_set_double (value, state->rate);
}

static void
finalize (GObject *object)
{
  g_free (private_of (object)->vehicle);
  g_free (private_of (object)->later_vehicle);
  g_mutex_clear (&private_of (object)->lock);
  g_cond_clear (&private_of (object)->changed);
  G_OBJECT_CLASS (subsea_replay_parent_class)->finalize (object);
}

static void
subsea_replay_class_init (SubseaReplayClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseSrcClass *source_class = GST_BASE_SRC_CLASS (klass);

  run_class_init (element_class);
  run_class_add_pad (element_class, "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_TYPE_PAD);
  element_class->change_state = change_state;

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;

  const char *blurb = "Play recordings at this multiple of their own speed; 0 is as fast as possible";
  GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING;
  g_object_class_install_property (object_class, RATE_PROPERTY,
                                   g_param_spec_double ("rate", NULL, blurb, 0, 1e6, 0, flags));

  source_class->stop = stop;
  source_class->unlock = unlock;
  source_class->unlock_stop = unlock_stop;
  source_class->is_seekable = is_seekable;
  source_class->do_seek = do_seek;
  source_class->event = handle_event;
  source_class->query = handle_query;
  GST_PUSH_SRC_CLASS (klass)->create = create;
}

static void
subsea_replay_init (SubseaReplay *self)
{
  SubseaReplayPrivate *state = private_of (self);

  g_mutex_init (&state->lock);
  g_cond_init (&state->changed);
  state->seek_stop = GST_CLOCK_TIME_NONE;
  state->duration = -1;

  run_attach (GST_ELEMENT (self), keep);
  gst_base_src_set_format (GST_BASE_SRC (self), GST_FORMAT_TIME);
}
