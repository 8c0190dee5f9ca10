/* Judges a link's health from what has come over it, and warns when that changes. */
#pragma once

#include "notes.h"
#include "records.h"

typedef struct {
  gint64 time;
  guint64 records, bytes, garbage_bytes;
} Traffic;

typedef struct {
  SubseaHealth health; /* the link keeps its counts up to date */
  const char *name;
  gint64 timeout;
  Notes *notes;

  gint64 last_record, last_bytes, last_message; /* on the monotonic clock */
  guint64 other_messages;
  Traffic reported; /* as it was at the last report */
  gboolean is_noisy, is_at_fault;
  guint warnings;
} HealthWatch;

void health_watch_init (HealthWatch *self, const char *name, double timeout, gint64 now, Notes *notes);

/* @fault is why the link is closed, or NULL if it is open. Returns whether the health is due to be reported. */
gboolean health_watch_judge (HealthWatch *self, const char *fault, gboolean has_ended, gint64 now);
