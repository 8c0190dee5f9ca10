/* The protocols of devices: how to read each, what to say to the device, and how to stand in for it. */
#pragma once

#include "parser.h"

typedef enum {
  GAIN_NORMAL,
  GAIN_LOW,
  GAIN_HIGH,
} DeviceGain;

/* All zeros are the defaults. */
typedef struct {
  double range;       /* of a sonar */
  double sound_speed; /* that a sonar is to assume; 0 leaves its own */

  /* Of a scanning sonar. The sector runs clockwise in the head's axes. Without a width it is a full turn. */
  double sector_start, sector_width;
  double step;
  DeviceGain gain;
} DeviceSettings;

/* The state of one imitated device. Set the vehicle, and the side of a sonar; the rest starts as zero. */
typedef struct {
  const Vehicle *vehicle; /* its settings are undone, so that a parser with the same gives the records back */
  SubseaSide side;
  gint64 boot_time; /* the origin of the device's own clock */
  gint64 last_time;
  guint32 sequence;
} DeviceWriter;

typedef struct {
  const char *name;
  guint16 port; /* this, and the next two, are the usual ones */
  gboolean is_udp;
  guint baud;
  guint16 bridge_port;  /* where a vehicle's computer usually offers a serial device, or 0 */
  gboolean learns_baud; /* from a break and a "U" */

  /* One for each source that it feeds, and then NULL. Each gives records of its own kind alone. */
  const Format *const *formats;
  /* Optional: the test of protocol_recognise, where one sound message is too little to go by. */
  gboolean (*recognise) (const guint8 *head, gsize size);

  /* Each of these appends bytes for the device, and may be NULL. A @count runs 0, 1, 2 and so on. */
  void (*start) (const DeviceSettings *settings, GByteArray *out); /* on each connection */
  void (*keep_alive) (guint count, GByteArray *out);               /* every second */
  void (*wake) (guint count, GByteArray *out);                     /* every second, while the device is silent */
  void (*stop) (const DeviceSettings *settings, GByteArray *out);  /* before closing */

  /* For a device that measures only when asked: appends the request with this @count, and tells whether @record is
   * its answer, after which the next is due. Without the second function, any record is. */
  void (*request) (const DeviceSettings *settings, guint64 count, GByteArray *out);
  gboolean (*answers) (const DeviceSettings *settings, guint64 count, const SubseaRecord *record);

  /* Optional. Appends the device's messages for @record, or nothing if it has none for that kind. */
  void (*write) (DeviceWriter *writer, const SubseaRecord *record, GByteArray *out);
} Protocol;

extern const Protocol waterlinked_json_protocol, waterlinked_serial_protocol, pd0_protocol, pd6_protocol,
    nmea_protocol, mavlink_protocol, omniscan_protocol, ping360_protocol, tritech_protocol;

extern const Format waterlinked_json_format, waterlinked_serial_format, pd0_format, pd6_format, nmea_fix_format,
    nmea_attitude_format, nmea_depth_format, nmea_sounder_format, mavlink_imu_format, mavlink_attitude_format,
    mavlink_depth_format, mavlink_fix_format, omniscan_format, ping360_format, tritech_format;

/* Ends with NULL. */
extern const Protocol *const all_protocols[];

/* Whether a stream holds the protocol's messages, of whatever type. It may start anywhere. */
gboolean protocol_recognise (const Protocol *protocol, const guint8 *head, gsize size);

/* These three give NULL if there is none. */
const Protocol *protocol_find (const char *name);
const Format *protocol_find_format (const Protocol *protocol, const char *source);

/* The protocol that best carries records of @kind. */
const Protocol *protocol_for_kind (SubseaKind kind);

/* Nanoseconds on the clock of an imitated device, which starts a little before its first record. */
gint64 device_writer_uptime (DeviceWriter *writer, gint64 time);
