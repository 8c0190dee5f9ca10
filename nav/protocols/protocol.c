/* The list of the protocols that we speak. */
#include "protocol.h"

#include "device-parser.h"

#define BOOT_LEAD 10 /* s by which the clock of an imitated device starts before its first record */

/* The Omniscan claims any message of the Ping protocol, so the Ping360 comes before it. */
const Protocol *const all_protocols[] = {
  &waterlinked_json_protocol,
  &waterlinked_serial_protocol,
  &pd0_protocol,
  &pd6_protocol,
  &nmea_protocol,
  &mavlink_protocol,
  &ping360_protocol,
  &omniscan_protocol,
  &tritech_protocol,
  NULL,
};

gboolean
protocol_recognise (const Protocol *protocol, const guint8 *head, gsize size)
{
  return protocol->recognise ? protocol->recognise (head, size)
                             : device_try (protocol->formats[0], head, size).messages.sound > 0;
}

const Protocol *
protocol_find (const char *name)
{
  for (const Protocol *const *protocol = all_protocols; *protocol; protocol++)
    if (g_str_equal ((*protocol)->name, name))
      return *protocol;
  return NULL;
}

const Format *
protocol_find_format (const Protocol *protocol, const char *source)
{
  for (const Format *const *format = protocol->formats; *format; format++)
    if (g_str_equal ((*format)->source, source))
      return *format;
  return NULL;
}

const Protocol *
protocol_for_kind (SubseaKind kind)
{
  switch (kind) {
  case SUBSEA_KIND_DVL:
    return &waterlinked_json_protocol;
  case SUBSEA_KIND_IMU:
  case SUBSEA_KIND_ATTITUDE:
  case SUBSEA_KIND_DEPTH:
    return &mavlink_protocol;
  case SUBSEA_KIND_FIX:
    return &nmea_protocol;
  case SUBSEA_KIND_PING:
    return &omniscan_protocol;
  case SUBSEA_KIND_SCAN_BEAM:
    return &ping360_protocol;
  default:
    return NULL;
  }
}

gint64
device_writer_uptime (DeviceWriter *writer, gint64 time)
{
  if (writer->boot_time == 0)
    writer->boot_time = (time / SUBSEA_SECOND - BOOT_LEAD) * SUBSEA_SECOND;
  return MAX (time - writer->boot_time, 0);
}
