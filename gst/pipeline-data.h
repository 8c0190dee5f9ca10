/* Data that all the elements of a pipeline share. It hangs on the outermost bin, and lasts as long as that does. */
#pragma once

#include <gst/gst.h>

/* The first to ask for @key has it made by @make, which gives a GLib atomic rc box. The caller gets a reference. */
static inline gpointer
pipeline_data_acquire (GstElement *element, const char *key, gpointer (*make) (void), GDestroyNotify release)
{
  g_autoptr (GstObject) top = gst_object_ref (element);
  for (GstObject *parent; (parent = gst_object_get_parent (top)); top = parent)
    gst_object_unref (top);

  GST_OBJECT_LOCK (top);
  gpointer data = g_object_get_data (G_OBJECT (top), key);
  if (!data) {
    data = make ();
    g_object_set_data_full (G_OBJECT (top), key, data, release);
  }
  GST_OBJECT_UNLOCK (top);
  return g_atomic_rc_box_acquire (data);
}
