/* Lets through records whose times rise strictly. Each is held until the next has shown that its time is not a
 * stray one, so that one which is too late is left out, and not all that follow it. */
#pragma once

#include "records.h"
#include "stage.h"

typedef struct {
  RecordFunc emit;
  gpointer data;
  RecordSlot held;
  gboolean is_holding;
  gint64 last_time; /* that was let through */
} RecordOrder;

static inline RecordOrder
record_order_new (RecordFunc emit, gpointer data)
{
  return (RecordOrder){ emit, data, .last_time = G_MININT64 };
}

/* Returns FALSE if @record or the one before it had to be left out. */
gboolean record_order_push (RecordOrder *order, const SubseaRecord *record);

/* Lets out the one that is held. */
void record_order_flush (RecordOrder *order);
void record_order_clear (RecordOrder *order);
