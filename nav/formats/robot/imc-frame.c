/* The packets of IMC. */
#include "imc-frame.h"

#include "units.h"

#include <math.h>

#define SYNC 0xfe54
#define LATEST_TIME_S 7e9     /* in 2191 */
#define CRC_POLYNOMIAL 0xa001 /* CRC-16-IBM, least significant bit first, from zero */
#define CRC_STRIDE 8

/* Row n gives what a byte adds to the CRC when n more bytes follow it. */
typedef struct {
  guint16 rows[CRC_STRIDE][256];
} CrcTable;

static gpointer
fill_crc_table (gpointer data)
{
  CrcTable *table = data;

  for (guint byte = 0; byte < 256; byte++) {
    guint16 crc = byte;
    for (guint row = 0; row < CRC_STRIDE; row++) {
      for (int bit = 0; bit < 8; bit++)
        crc = crc >> 1 ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
      table->rows[row][byte] = crc;
    }
  }
  return table;
}

static guint16
find_crc (const guint8 *data, gsize size)
{
  static CrcTable room;
  static GOnce once = G_ONCE_INIT;
  const CrcTable *table = g_once (&once, fill_crc_table, &room);
  const guint16 (*rows)[256] = table->rows;
  guint16 crc = 0;

  for (; size >= CRC_STRIDE; size -= CRC_STRIDE, data += CRC_STRIDE)
    crc = rows[7][data[0] ^ (crc & 0xff)] ^ rows[6][data[1] ^ crc >> 8] ^ rows[5][data[2]] ^ rows[4][data[3]] ^
          rows[3][data[4]] ^ rows[2][data[5]] ^ rows[1][data[6]] ^ rows[0][data[7]];
  for (gsize i = 0; i < size; i++)
    crc = crc >> 8 ^ rows[0][data[i] ^ (crc & 0xff)];
  return crc;
}

ImcResult
imc_frame_read (const guint8 *data, gsize size, ImcMessage *message)
{
  Fields packet = { cursor_new (data, size) };
  guint16 sync = fields_unsigned (&packet, 2);
  packet.is_big_endian = sync == GUINT16_SWAP_LE_BE (SYNC);
  if (sync != SYNC && !packet.is_big_endian)
    return packet.bytes.overrun ? IMC_INCOMPLETE : IMC_NO_PACKET;

  message->type = fields_unsigned (&packet, 2);
  gsize payload_size = fields_unsigned (&packet, 2);
  double seconds = fields_double (&packet);
  message->system = fields_unsigned (&packet, 2);
  message->entity = fields_unsigned (&packet, 1);
  message->fields =
      (Fields){ cursor_take (cursor_at (&packet.bytes, IMC_HEADER_SIZE), payload_size), packet.is_big_endian };
  guint16 crc = fields_unsigned (&packet, IMC_FOOTER_SIZE);
  if (packet.bytes.overrun)
    return IMC_INCOMPLETE;

  /* A double holds today's times to a quarter of a microsecond. */
  message->time = seconds >= 0 && seconds < LATEST_TIME_S ? llround (seconds * 1e6) * MICROSECOND : -1;
  message->size = packet.bytes.position;
  return crc == find_crc (data, message->size - IMC_FOOTER_SIZE) ? IMC_SOUND : IMC_WRONG_CHECKSUM;
}
