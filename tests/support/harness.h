/* Feeds records to elements through GstHarness, and collects what comes out. */
#pragma once

#include "support.h"

#include <gst/check/gstharness.h>
#include <subsea/processor.h>

/* Starts GStreamer and registers the built plugin. */
void harness_init (void);

/* A playing harness around the elements that @launch_line describes, ready for records. */
GstHarness *harness_new (const char *launch_line);

/* One buffer that holds @count records. */
GstBuffer *harness_pack (const SubseaRecord *const *records, guint count);

/* Pushes @records in buffers of @per_buffer each, and then the end of the stream. */
void harness_push_all (GstHarness *harness, const GPtrArray *records, guint per_buffer);

/* Copies of all the records that have come out so far. */
GPtrArray *harness_pull_all (GstHarness *harness);

/* Adds a copy of each record in @buffer to @records. */
void harness_unpack (GstBuffer *buffer, GPtrArray *records);

/* Waits for the end of the stream or for an error, and returns its message. */
GstMessage *harness_await_end (GstElement *pipeline);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (GstHarness, gst_harness_teardown)
