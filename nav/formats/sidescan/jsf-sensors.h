/* The navigation in a JSF file: in each sonar message, and in the sensors' own messages between them. */
#pragma once

#include "latest-readings.h"
#include "projection.h"

/* Zero it to start. */
typedef struct {
  LatestReadings fish; /* from the sonar's own sensors */
  LatestReadings nmea; /* from those of the ship, as a rule */
  Projection *projection;
  Vec2 tow_point; /* forward and to starboard of the antenna, by the message of offsets */
  gboolean has_warned_of_offsets;
} JsfSensors;

/* Takes the readings in a message of any @type. */
void jsf_sensors_observe (JsfSensors *self, guint type, Cursor body, const ParserSetup *setup);

/* Gives @ping its pose, altitude, speed of sound and tow, from its own @header or else from earlier messages. */
void jsf_sensors_apply (JsfSensors *self, Cursor header, SubseaPing *ping);

void jsf_sensors_clear (JsfSensors *self);
