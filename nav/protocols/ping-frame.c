/* The framing of the Ping protocol: "BR", the payload's length, its id, two addresses, the payload and a sum. */
#include "ping-frame.h"

#include "device-parser.h"
#include "packet.h"

#define ID_LIMIT 4096 /* no device of the family has a higher one */

gssize
ping_frame_open (PingFrame *frame, const guint8 *data, gsize size)
{
  Cursor bytes = cursor_new (data, size);
  guint8 first = cursor_u8 (&bytes), second = cursor_u8 (&bytes);
  gsize length = cursor_u16le (&bytes);

  frame->id = cursor_u16le (&bytes);
  frame->size = PING_HEADER_SIZE + length + PING_CHECKSUM_SIZE;
  cursor_at (&bytes, PING_HEADER_SIZE);
  frame->payload = cursor_take (&bytes, MIN (length, cursor_left (&bytes)));
  if (bytes.overrun)
    return MESSAGE_INCOMPLETE;
  return first == 'B' && second == 'R' && frame->id < ID_LIMIT ? (gssize) frame->size : MESSAGE_NONE;
}

gssize
ping_frame_check (const PingFrame *frame, const guint8 *data, gsize size)
{
  Cursor bytes = cursor_new (data, size);
  gsize summed = frame->size - PING_CHECKSUM_SIZE;
  guint16 checksum = cursor_u16le (cursor_at (&bytes, summed));

  if (bytes.overrun)
    return MESSAGE_INCOMPLETE;
  return checksum == packet_sum (data, summed) ? (gssize) frame->size : MESSAGE_NONE;
}

void
ping_frame_append (GByteArray *out, guint16 id, const guint8 *payload, gsize size)
{
  guint start = out->len;
  guint8 header[PING_HEADER_SIZE] = { 'B', 'R' };
  packet_put (header + 2, 2, size);
  packet_put (header + 4, 2, id);

  g_byte_array_append (out, header, sizeof header);
  g_byte_array_append (out, payload, size);
  packet_append_sum (out, start);
}
