/* The framing of Blue Robotics' Ping protocol, which the Omniscan and the Ping360 share. */
#pragma once

#include "cursor.h"

#define PING_HEADER_SIZE 8
#define PING_CHECKSUM_SIZE 2

typedef struct {
  guint16 id;
  gsize size;     /* of the whole frame */
  Cursor payload; /* as much of it as has come */
} PingFrame;

/* Reads the header at @data. Returns the frame's size, MESSAGE_NONE or MESSAGE_INCOMPLETE. */
gssize ping_frame_open (PingFrame *frame, const guint8 *data, gsize size);

/* Then returns the same for all of the frame, by its checksum. Between the two, check the size against the id, so
 * that a false start does not hold up the stream while its length comes in. */
gssize ping_frame_check (const PingFrame *frame, const guint8 *data, gsize size);

static inline gsize
ping_frame_payload_size (const PingFrame *frame)
{
  return frame->size - PING_HEADER_SIZE - PING_CHECKSUM_SIZE;
}

void ping_frame_append (GByteArray *out, guint16 id, const guint8 *payload, gsize size);
