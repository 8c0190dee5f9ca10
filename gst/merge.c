/* The base class of elements that take records from many pads, in order of time.
 *
 * A buffer stays in its pad's queue until its last record has gone. So GstAggregator's own rule, to wait until
 * every pad has a buffer or has ended, is just what is needed to know which record comes next.
 */
#include <subsea/merge.h>

#include "merge-pad.h"
#include "records.h"
#include "run.h"
#include "text.h"
#include "utc.h"

/* Long enough for a DVL or a sonar that reports a few times a second. */
#define DEFAULT_LATENCY (500 * GST_MSECOND)

typedef struct {
  gint64 time; /* of the latest record that has gone */
  guint64 late_count;
  char *vehicle_text;
  GstClockTime arrival; /* live, of the latest buffer that a record has gone from */
  RecordSlot slot;
} SubseaMergePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (SubseaMerge, subsea_merge, GST_TYPE_AGGREGATOR)

static SubseaMergePrivate *
private_of (gpointer merge)
{
  return subsea_merge_get_instance_private (merge);
}

/* The first buffer of each pad. */

typedef struct {
  SubseaMergePad *pad;
  GstBuffer *buffer;
  GstMapInfo map;
} Head;

typedef struct {
  GArray *heads;
  gboolean is_waiting; /* for a pad that has neither a buffer nor ended */
} Heads;

static void
clear_head (gpointer data)
{
  Head *head = data;
  if (head->map.memory)
    gst_buffer_unmap (head->buffer, &head->map);
  gst_buffer_unref (head->buffer);
  gst_object_unref (head->pad);
}

static gboolean
add_head (GstElement *element, GstPad *pad, gpointer data)
{
  Heads *heads = data;
  Head head = { SUBSEA_MERGE_PAD (pad), gst_aggregator_pad_peek_buffer (GST_AGGREGATOR_PAD (pad)) };

  if (head.buffer) {
    gst_object_ref (pad);
    g_array_append_val (heads->heads, head);
  } else if (!gst_aggregator_pad_is_eos (GST_AGGREGATOR_PAD (pad))) {
    heads->is_waiting = TRUE;
  }
  return TRUE;
}

static GArray *
peek_heads (GstAggregator *aggregator, gboolean *is_waiting)
{
  Heads heads = { g_array_new (FALSE, FALSE, sizeof (Head)) };
  g_array_set_clear_func (heads.heads, clear_head);
  gst_element_foreach_sink_pad (GST_ELEMENT (aggregator), add_head, &heads);
  *is_waiting = heads.is_waiting;
  return heads.heads;
}

static GstClockTime
find_arrival (const Head *head)
{
  GstAggregatorPad *pad = GST_AGGREGATOR_PAD (head->pad);
  GstClockTime arrival = 0;

  GST_OBJECT_LOCK (pad);
  if (pad->segment.format == GST_FORMAT_TIME)
    arrival = gst_segment_to_running_time (&pad->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (head->buffer));
  GST_OBJECT_UNLOCK (pad);
  return GST_CLOCK_TIME_IS_VALID (arrival) ? arrival : 0;
}

/* Live, the deadline is this time plus the latency. */
static GstClockTime
get_next_time (GstAggregator *aggregator)
{
  gboolean is_waiting;
  g_autoptr (GArray) heads = peek_heads (aggregator, &is_waiting);
  GstClockTime earliest = GST_CLOCK_TIME_NONE;

  for (guint i = 0; i < heads->len; i++) {
    GstClockTime arrival = find_arrival (&g_array_index (heads, Head, i));
    earliest = MIN (earliest, arrival);
  }
  return earliest;
}

/* Records. */

static const SubseaRecord *
next_record (const Head *head)
{
  return (gconstpointer) (head->map.data + head->pad->offset);
}

/* A head that has no record left comes before all others. */
static Head *
find_earliest (GArray *heads)
{
  Head *earliest = NULL;

  for (Head *head = (gpointer) heads->data; head < (Head *) (gpointer) heads->data + heads->len; head++) {
    if (head->pad->offset >= head->map.size)
      return head;

    const SubseaRecord *record = next_record (head), *best = earliest ? next_record (earliest) : NULL;
    if (!best || record->time < best->time || (record->time == best->time && record->kind < best->kind))
      earliest = head;
  }
  return earliest;
}

/* Every source starts with the vehicle file, and once is enough. */
static gboolean
repeats_vehicle (SubseaMergePrivate *state, const SubseaRecord *record)
{
  if (record->kind != SUBSEA_KIND_VEHICLE)
    return FALSE;

  g_autofree char *before = state->vehicle_text;
  state->vehicle_text = g_strdup (subsea_text_get ((const SubseaText *) record));
  return g_strcmp0 (before, state->vehicle_text) == 0;
}

static void
count_late (SubseaMerge *self, const Head *head, const SubseaRecord *record)
{
  SubseaMergePrivate *state = private_of (self);
  if (state->late_count++ > 0)
    return;

  double delay = utc_to_seconds (state->time) - utc_to_seconds (record->time);
  g_autofree char *text =
      g_strdup_printf ("%s: a record on %s came %s s after its place in the stream. Estimators skip such records. "
                       "Check the sensors' "
                       "clocks, and if they are live, raise the latency.",
                       GST_OBJECT_NAME (self), GST_OBJECT_NAME (head->pad), text_number (delay, 3).text);
  subsea_run_warn (run_of (self), text);
}

static GstFlowReturn
take_record (SubseaMerge *self, SubseaRun *run, const Head *head)
{
  SubseaMergePrivate *state = private_of (self);
  const SubseaRecord *record = next_record (head);
  gboolean is_late = record->time < state->time;

  head->pad->offset += record->size;
  if ((is_late && record->kind == SUBSEA_KIND_HEARTBEAT) || repeats_vehicle (state, record))
    return GST_FLOW_OK;

  SubseaRecord *copy = record_slot_copy (&state->slot, record);
  copy->flags |= is_late ? SUBSEA_RECORD_LATE : 0;
  if (is_late && record->kind != SUBSEA_KIND_BOUNDARY && record->kind != SUBSEA_KIND_VEHICLE &&
      record->kind != SUBSEA_KIND_HEALTH)
    count_late (self, head, record);
  if (!(copy->flags & SUBSEA_RECORD_LATE))
    state->time = record->time;
  return run_process (run, copy);
}

static gboolean
open_heads (SubseaRun *run, GArray *heads)
{
  for (guint i = 0; i < heads->len; i++) {
    Head *head = &g_array_index (heads, Head, i);
    if (!gst_buffer_map (head->buffer, &head->map, GST_MAP_READ))
      return FALSE;
    if (!head->pad->is_checked && !run_check_records (run, head->map.data, head->map.size))
      return FALSE;
    head->pad->is_checked = TRUE;
  }
  return TRUE;
}

static GstFlowReturn
finish (SubseaMerge *self)
{
  guint64 late_count = private_of (self)->late_count;

  if (late_count > 1) {
    g_autofree char *text =
        g_strdup_printf ("%s: %s records in all came late.", GST_OBJECT_NAME (self), text_count (late_count).text);
    subsea_run_warn (run_of (self), text);
  }
  GstFlowReturn flow = run_finish (run_of (self));
  return flow == GST_FLOW_OK ? GST_FLOW_EOS : flow;
}

/* Takes records until one buffer is used up, since what follows it on its pad may be the earliest of all. */
static GstFlowReturn
aggregate (GstAggregator *aggregator, gboolean is_overdue)
{
  SubseaMerge *self = SUBSEA_MERGE (aggregator);
  SubseaRun *run = run_of (self);
  gboolean is_waiting;
  g_autoptr (GArray) heads = peek_heads (aggregator, &is_waiting);

  if (heads->len == 0 && !is_waiting)
    return finish (self);
  if (heads->len == 0 || (is_waiting && !is_overdue))
    return GST_FLOW_OK;
  if (!open_heads (run, heads))
    return GST_FLOW_ERROR;

  gboolean is_live = GST_CLOCK_TIME_IS_VALID (gst_aggregator_get_latency (aggregator));
  GstFlowReturn flow = GST_FLOW_OK;
  Head *head = find_earliest (heads);
  for (; flow == GST_FLOW_OK && head->pad->offset < head->map.size; head = find_earliest (heads))
    flow = take_record (self, run, head);
  if (flow != GST_FLOW_OK)
    return flow;

  SubseaMergePrivate *state = private_of (self);
  GstClockTime arrival = is_live ? find_arrival (head) : 0;
  state->arrival = MAX (state->arrival, arrival);
  head->pad->offset = 0;
  head->pad->is_checked = FALSE;
  gst_aggregator_pad_drop_buffer (GST_AGGREGATOR_PAD (head->pad));
  return run_flush (run);
}

/* The element. */

static GstFlowReturn
push (GstElement *element, GstBuffer *buffer)
{
  if (private_of (element)->arrival > 0)
    GST_BUFFER_PTS (buffer) = private_of (element)->arrival;
  return gst_aggregator_finish_buffer (GST_AGGREGATOR (element), buffer);
}

static gboolean
reset (GstAggregator *aggregator)
{
  SubseaMergePrivate *state = private_of (aggregator);
  g_free (state->vehicle_text);
  record_slot_clear (&state->slot);
  *state = (SubseaMergePrivate){ .time = G_MININT64 };
  return TRUE;
}

static GstFlowReturn
flush (GstAggregator *aggregator)
{
  reset (aggregator);
  return run_restart (run_of (aggregator)) ? GST_FLOW_OK : GST_FLOW_ERROR;
}

static gboolean
answer_query (GstAggregator *aggregator, GstQuery *query)
{
  return control_take_request (GST_ELEMENT (aggregator), query) ||
         GST_AGGREGATOR_CLASS (subsea_merge_parent_class)->src_query (aggregator, query);
}

static GstStateChangeReturn
change_state (GstElement *element, GstStateChange transition)
{
  return run_change_state (element, transition, subsea_merge_parent_class);
}

static void
constructed (GObject *object)
{
  G_OBJECT_CLASS (subsea_merge_parent_class)->constructed (object);
  g_object_set (object, "latency", DEFAULT_LATENCY, NULL);
}

static void
subsea_merge_class_init (SubseaMergeClass *klass)
{
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstAggregatorClass *aggregator_class = GST_AGGREGATOR_CLASS (klass);

  run_class_init (element_class);
  run_class_add_pad (element_class, "sink_%u", GST_PAD_SINK, GST_PAD_REQUEST, subsea_merge_pad_get_type ());
  run_class_add_pad (element_class, "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_TYPE_AGGREGATOR_PAD);
  element_class->change_state = change_state;
  G_OBJECT_CLASS (klass)->constructed = constructed;

  aggregator_class->start = reset;
  aggregator_class->stop = reset;
  aggregator_class->flush = flush;
  aggregator_class->src_query = answer_query;
  aggregator_class->get_next_time = get_next_time;
  aggregator_class->aggregate = aggregate;
}

static void
subsea_merge_init (SubseaMerge *self)
{
  run_attach (GST_ELEMENT (self), push);
}
