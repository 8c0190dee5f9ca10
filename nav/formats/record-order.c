/* Lets through records whose times rise strictly. */
#include "record-order.h"

gboolean
record_order_push (RecordOrder *order, const SubseaRecord *record)
{
  gint64 latest = order->is_holding ? order->held.record->time : order->last_time;
  if (record->time <= order->last_time || record->time == latest)
    return FALSE;

  gboolean follows = record->time > latest;
  if (follows)
    record_order_flush (order);
  record_slot_copy (&order->held, record);
  order->is_holding = TRUE;
  return follows;
}

void
record_order_flush (RecordOrder *order)
{
  if (!order->is_holding)
    return;

  order->is_holding = FALSE;
  order->last_time = order->held.record->time;
  order->emit (order->held.record, order->data);
}

void
record_order_clear (RecordOrder *order)
{
  record_slot_clear (&order->held);
}
