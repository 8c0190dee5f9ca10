/* Messages on the bus, for the base classes and for the elements that have none of ours. */
#pragma once

#include <gst/gst.h>

/* An error or a warning. @text may hold any bytes, as the name of a file can. */
static inline void
post_text (gpointer element, GstMessageType type, GQuark domain, int code, const char *text)
{
  gst_element_message_full (element, type, domain, code, g_utf8_make_valid (text, -1), NULL, __FILE__, G_STRFUNC,
                            __LINE__);
}

/* An element message, which takes @fields over. */
static inline void
post_fields (gpointer element, GstStructure *fields)
{
  gst_element_post_message (element, gst_message_new_element (element, fields));
}
