/* One connection to a device, over TCP, UDP or a serial port. Nothing in it blocks. */
#pragma once

#include "address.h"

typedef struct _Connection Connection;

typedef void (*BytesFunc) (const guint8 *bytes, gsize size, gpointer data);

/* Starts to open it. It works, and calls @received, while the thread's default main context is iterated.
 * That must still be the default when it is freed. */
Connection *connection_new (const Address *address, BytesFunc received, gpointer data);
void connection_free (Connection *self);

/* Whether there is a device to send to. A UDP port that listens has one once it has heard from it. */
gboolean connection_has_peer (const Connection *self);
gboolean connection_is_open (const Connection *self);

/* Why it could not be opened or has closed, or else NULL. */
const char *connection_fault (const Connection *self);

/* On a serial port, lets a device that finds the baud rate for itself do so. */
void connection_offer_baud (Connection *self);

/* What cannot be sent at once is dropped: commands are short, and are sent again on the next connection. */
void connection_send (Connection *self, const GByteArray *bytes);
