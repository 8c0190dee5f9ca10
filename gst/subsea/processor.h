/* How to write an element: derive from SubseaSource, SubseaFilter, SubseaMerge or SubseaSink, and implement
 * SubseaProcessor. The base class owns the pads, the states, the buffers and the "vehicle" property. */
#pragma once

#include <gst/gst.h>
#include <subsea/api.h>
#include <subsea/record.h>

G_BEGIN_DECLS

#define SUBSEA_CAPS "application/x-subsea, version=(int)1"

/* The name of an element message whose string "text" is a line for the user, to be shown at once.
 * It may also have "command", a shell line for the standard output. */
#define SUBSEA_NOTICE_MESSAGE "subsea-notice"

/* Marks a property whose value is a path or a URI, or a list of them. */
#define SUBSEA_PARAM_LOCATION ((GParamFlags) GST_PARAM_USER_SHIFT)

/* The names of the element messages on the bus. Progress has the double "fraction", and a summary has "figures", a
 * GVariant of type a{sv}. */
#define SUBSEA_PROGRESS_MESSAGE "subsea-progress"
#define SUBSEA_SUMMARY_MESSAGE "subsea-summary"

/* The name of the element message for each change of a pilot's mark. docs/web.md lists its fields. */
#define SUBSEA_MARK_MESSAGE "subsea-mark"

/* An element's link to the pipeline, from start to stop. */
typedef struct _SubseaRun SubseaRun;

/* Sends a copy of @record downstream. Records are batched into pooled buffers. */
SUBSEA_API void subsea_run_emit (SubseaRun *run, const SubseaRecord *record);

/* Sends @buffer downstream and takes it over, for a filter whose output is not records. */
SUBSEA_API void subsea_run_emit_buffer (SubseaRun *run, GstBuffer *buffer);

/* The text of the pipeline's vehicle file, or NULL if it has none. @name is set to a name for messages. */
SUBSEA_API const char *subsea_run_get_vehicle (SubseaRun *run, const char **name);

/* These post messages on the bus. The warning about an input that was left out whole has the code
 * GST_RESOURCE_ERROR_OPEN_READ. */
SUBSEA_API void subsea_run_warn (SubseaRun *run, const char *text);
SUBSEA_API void subsea_run_warn_unused_input (SubseaRun *run, const char *text);
SUBSEA_API void subsea_run_summarize (SubseaRun *run, GVariant *figures);

/* Up to a hundred of the warnings that the pipeline's elements have given so far. Free them with g_strfreev. */
SUBSEA_API GStrv subsea_run_get_warnings (SubseaRun *run);

/* The summary figures of the elements that have finished, as an a{sv}. Free it with g_variant_unref. */
SUBSEA_API GVariant *subsea_run_get_figures (SubseaRun *run);

/* Whether any Subsea element of @element's pipeline has failed. The stream then still ends in the usual way, but
 * it is not whole, so outputs must not be completed. The base classes see to that by not calling finish. */
SUBSEA_API gboolean subsea_pipeline_has_failed (GstElement *element);

/* Makes @text the vehicle file of @element's pipeline, unless that has one. A source may call it on its way to
 * READY. @name is for messages. */
SUBSEA_API void subsea_pipeline_suggest_vehicle (GstElement *element, const char *text, const char *name);

#define SUBSEA_TYPE_PROCESSOR (subsea_processor_get_type ())
SUBSEA_API
G_DECLARE_INTERFACE (SubseaProcessor, subsea_processor, SUBSEA, PROCESSOR, GstElement)

/* All are optional. One that returns FALSE sets its error, which is posted on the bus and ends the run. */
struct _SubseaProcessorInterface {
  GTypeInterface parent;

  /* Called before the first record, and again after a flush. */
  gboolean (*start) (SubseaProcessor *self, SubseaRun *run, GError **error);
  /* Sources: emits a few more records, and sets @progress, which is 1 at the end. */
  gboolean (*produce) (SubseaProcessor *self, double *progress, GError **error);
  /* All others: takes one record, which it may change. Nothing goes on unless it is emitted. */
  gboolean (*process) (SubseaProcessor *self, SubseaRecord *record, GError **error);
  /* The stream has ended: emits what is held back, and completes any output. */
  gboolean (*finish) (SubseaProcessor *self, GError **error);
  /* Called once for each start, also one that failed. */
  void (*stop) (SubseaProcessor *self);

  gpointer reserved[8];
};

G_END_DECLS
