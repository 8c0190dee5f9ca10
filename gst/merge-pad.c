/* A sink pad of SubseaMerge. It sorts live records, and keeps its queue bounded. */
#include "merge-pad.h"

#include "records.h"

/* Bytes that may wait on one pad while its PTS stands still. */
#define QUEUE_LIMIT (1 << 20)

G_DEFINE_TYPE (SubseaMergePad, subsea_merge_pad, GST_TYPE_AGGREGATOR_PAD)

/* GstAggregator bounds a queue by the span of its PTS. That of a file stands still for as long as its records are
 * earlier than the pipeline's origin, so it is moved on by each buffer's size. */
static GstPadProbeReturn
keep_pts_moving (GstPad *pad, GstPadProbeInfo *info)
{
  SubseaMergePad *self = SUBSEA_MERGE_PAD (pad);
  GstBuffer *buffer = info->data;
  GstClockTime pts = GST_BUFFER_PTS (buffer), latency = 0;
  g_autoptr (GstObject) merge = gst_pad_get_parent (pad);

  if (merge && (!GST_CLOCK_TIME_IS_VALID (pts) || pts <= self->last_pts)) {
    g_object_get (merge, "latency", &latency, NULL);
    pts = self->last_pts + gst_util_uint64_scale (latency, gst_buffer_get_size (buffer), QUEUE_LIMIT);
    info->data = buffer = gst_buffer_make_writable (buffer);
    GST_BUFFER_PTS (buffer) = pts;
  }
  self->last_pts = pts;
  return GST_PAD_PROBE_OK;
}

static GstBuffer *
wrap_sorted (GByteArray *records, GstClockTime pts)
{
  gsize size = records->len;
  guint8 *data = g_byte_array_free (records, size == 0);
  GstBuffer *buffer = size > 0 ? gst_buffer_new_wrapped (data, size) : NULL;

  if (buffer)
    GST_BUFFER_PTS (buffer) = pts;
  return buffer;
}

/* Bytes that are no record go on as they are, to be refused like any others. */
static GstBuffer *
sort_buffer (SubseaMergePad *self, GstBuffer *buffer)
{
  GstMapInfo map;
  if (!gst_buffer_map (buffer, &map, GST_MAP_READ))
    return gst_buffer_ref (buffer);

  GByteArray *sorted = g_byte_array_new ();
  gsize sound = records_measure_sound (map.data, map.size);
  if (!self->sorter)
    self->sorter = sorter_new ();
  for (gsize offset = 0; offset < sound;)
    sorter_push (self->sorter, records_next (map.data, &offset), sorted);

  g_byte_array_append (sorted, map.data + sound, map.size - sound);
  gst_buffer_unmap (buffer, &map);
  return wrap_sorted (sorted, GST_BUFFER_PTS (buffer));
}

static GstPadProbeReturn
take_buffer (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  if (!GST_BUFFER_FLAG_IS_SET (info->data, GST_BUFFER_FLAG_LIVE))
    return keep_pts_moving (pad, info);

  GstBuffer *sorted = sort_buffer (SUBSEA_MERGE_PAD (pad), info->data);
  if (!sorted)
    return GST_PAD_PROBE_DROP;

  gst_buffer_unref (info->data);
  info->data = sorted;
  return keep_pts_moving (pad, info);
}

static GstPadProbeReturn
drain_at_end (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  SubseaMergePad *self = SUBSEA_MERGE_PAD (pad);

  if (GST_EVENT_TYPE (info->data) == GST_EVENT_EOS && self->sorter) {
    GByteArray *sorted = g_byte_array_new ();
    sorter_drain (self->sorter, sorted);

    GstBuffer *rest = wrap_sorted (sorted, self->last_pts);
    if (rest)
      gst_pad_chain (pad, rest);
  }
  return GST_PAD_PROBE_OK;
}

static GstFlowReturn
flush_pad (GstAggregatorPad *pad, GstAggregator *aggregator)
{
  SubseaMergePad *self = SUBSEA_MERGE_PAD (pad);
  self->offset = 0;
  self->is_checked = FALSE;
  self->last_pts = 0;
  g_clear_pointer (&self->sorter, sorter_free);
  return GST_FLOW_OK;
}

static void
finalize_pad (GObject *object)
{
  g_clear_pointer (&SUBSEA_MERGE_PAD (object)->sorter, sorter_free);
  G_OBJECT_CLASS (subsea_merge_pad_parent_class)->finalize (object);
}

static void
subsea_merge_pad_class_init (SubseaMergePadClass *klass)
{
  GST_AGGREGATOR_PAD_CLASS (klass)->flush = flush_pad;
  G_OBJECT_CLASS (klass)->finalize = finalize_pad;
}

static void
subsea_merge_pad_init (SubseaMergePad *self)
{
  gst_pad_add_probe (GST_PAD (self), GST_PAD_PROBE_TYPE_EVENT_DOWNSTREAM, drain_at_end, NULL, NULL);
  gst_pad_add_probe (GST_PAD (self), GST_PAD_PROBE_TYPE_BUFFER, take_buffer, NULL, NULL);
}
