/* What the elements of one pipeline know together: the vehicle file, the origin of time, what they have said, and
 * failure. */
#pragma once

#include <subsea/processor.h>

/* Reads the vehicle file at @location, checks it, and offers it to the pipeline as a GstContext. */
gboolean shared_vehicle_offer (GstElement *element, const char *location, GError **error);

/* Offers @text under the same name, if the pipeline's vehicle file is @old_text. */
void shared_vehicle_replace (GstElement *element, const char *old_text, const char *text);

/* The context, with the strings "text" and "name", or NULL if no element or application has one to give. */
GstContext *shared_vehicle_find (GstElement *element);

/* An element is a member while it runs. The state is reset when the first one joins. */
typedef struct _SharedState SharedState;

SharedState *shared_state_join (GstElement *element);
void shared_state_leave (SharedState *state);

void shared_state_fail (SharedState *state);

/* It keeps those that come first in the alphabet, so that they do not depend on which thread spoke first.
 * FALSE if another element has said the same, as when several read one file. */
gboolean shared_state_add_warning (SharedState *state, GstElement *element, const char *text);
GStrv shared_state_get_warnings (SharedState *state);

/* Each is an a{sv}. Of figures with one name, the latest stands. */
void shared_state_add_figures (SharedState *state, GVariant *figures);
GVariant *shared_state_get_figures (SharedState *state);

/* @time less the first time that any member asked about. */
GstClockTime shared_state_since_origin (SharedState *state, gint64 time);
