/* Opens serial ports: raw, 8N1, without flow control. */
#pragma once

#include <glib.h>

gboolean serial_port_has_baud (guint baud);

/* A descriptor that never blocks, or -1 with errno set. */
int serial_port_open (const char *path, guint baud);

/* Sends a break, and then a "U", whose bits alternate. It takes a few milliseconds. */
void serial_port_offer_baud (int descriptor);
