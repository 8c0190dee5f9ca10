/* A filter that takes video as well as records. It stamps the frames onto the mission's clock, and hands those that
 * are due to its stages as SubseaFrame records. */
#pragma once

#include <subsea/filter.h>

GType frame_filter_get_type (void);

/* Call it as the stages are built. @start_time is that of the first frame. If it is FRAME_NO_TIME, live video is
 * stamped by this computer's clock, as live sensors are. */
void frame_filter_set_clock (GstElement *element, gint64 start_time, double interval);
