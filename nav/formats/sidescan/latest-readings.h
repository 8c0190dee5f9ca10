/* What the sensors whose messages lie between a file's pings last said. */
#pragma once

#include "cursor.h"
#include "parser.h"

/* Angles are in radians. */
typedef enum {
  READING_LATITUDE,
  READING_LONGITUDE,
  READING_DEPTH,
  READING_ROLL,
  READING_PITCH,
  READING_HEADING,
  READING_ALTITUDE,
  READING_CABLE_OUT,
  READING_KINDS,
} ReadingKind;

/* Zero it to start. */
typedef struct {
  struct {
    double value;
    gboolean is_set, is_stamped;
    gint64 time; /* of the first ping after it, since the sensor's own clock may differ */
  } all[READING_KINDS];

  Notes *unheard;
  Parser *nmea[2];
} LatestReadings;

/* A value that its kind cannot have, such as NaN, is ignored. */
void latest_readings_set (LatestReadings *self, ReadingKind kind, double value);

/* In degrees. Receivers without a fix give two zeros, which are ignored. */
void latest_readings_set_position (LatestReadings *self, double latitude_deg, double longitude_deg);

/* Takes the position or the attitude from NMEA 0183 sentences. */
void latest_readings_take_nmea (LatestReadings *self, Cursor text, const Vehicle *vehicle);

/* Fills in what @ping does not know, from the readings that are not too old. */
void latest_readings_apply (LatestReadings *self, SubseaPing *ping);

void latest_readings_clear (LatestReadings *self);
