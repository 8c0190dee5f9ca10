/* The link to one device: keeps it connected and started, and gives its records on the time base, with its health.
 * It works while the thread's default main context is iterated. */
#pragma once

#include "address.h"
#include "decoder.h"
#include "records.h"
#include "rig.h"

typedef struct _Link Link;

/* Takes @address over. Health records come without a time. */
Link *link_new (Address *address, const DecoderSetup *setup, Rig *rig, Timebase *timebase, RecordFunc emit,
                gpointer data);
void link_free (Link *self);

/* Does what is due. Call it after each iteration of the context, with @is_tick about ten times a second. */
void link_tend (Link *self, gint64 now, gboolean is_tick);

/* Stops the device, closes the link for good, and warns of what was skipped. */
void link_end (Link *self, gint64 now);

const SubseaHealth *link_health (const Link *self);
