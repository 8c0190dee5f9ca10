/* What the live sources of one pipeline share: the time base, and who reads which device. Any thread may call. */
#pragma once

#include "timebase.h"

typedef struct _Rig Rig;

/* It is a GLib atomic rc box. */
Rig *rig_new (void);
Rig *rig_ref (Rig *rig);
void rig_unref (Rig *rig);

/* Each source joins as it starts. When the last has left, all is forgotten. */
Timebase *rig_join (Rig *rig);
void rig_leave (Rig *rig);

/* Notes that the element @source names the device @name. Only the first to do so, which gets TRUE, connects. */
gboolean rig_claim (Rig *rig, const char *name, const char *source);

/* The elements that name the device. */
GStrv rig_list_sources (Rig *rig, const char *name);

/* The monotonic clock, in nanoseconds. */
static inline gint64
monotonic_now (void)
{
  return g_get_monotonic_time () * 1000;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_unref)
