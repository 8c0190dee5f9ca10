/* The address of a device: a tcp://, udp:// or serial:// URI with its settings. */
#pragma once

#include "protocol.h"

typedef enum {
  ADDRESS_TCP,
  ADDRESS_UDP,
  ADDRESS_SERIAL,
} AddressScheme;

typedef struct {
  AddressScheme scheme;
  char *name;  /* for messages: the URI without its settings */
  char *place; /* the host, or the path of a serial port */
  guint16 port;
  guint baud;

  const Protocol *protocol; /* that the URI names, or NULL */
  const Protocol *likely;   /* the same, or else the one whose usual port this is, or NULL */
  DeviceSettings settings;  /* that a sonar is told to use */
  double timeout;           /* s without a record, after which the device counts as silent */
  gboolean reconnects;
  gboolean has_own_depth; /* its NMEA depths are the vehicle's, and not an echo sounder's of the seabed */
  gboolean has_side;      /* a sonar with one transducer is on this side, whatever it says */
  SubseaSide side;
} Address;

Address *address_new (const char *location, GError **error);
void address_free (Address *address);

/* Whether the element @source is one to read @location. Any is, if only the content can tell the protocol. */
gboolean address_suits (const char *location, const char *source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Address, address_free)
