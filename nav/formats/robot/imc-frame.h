/* The packets of IMC, the protocol of LSTS's vehicles, as its IMC.xml gives them. A log is a plain run of them,
 * each in the byte order of its sender. */
#pragma once

#include "fields.h"

#define IMC_HEADER_SIZE 20
#define IMC_FOOTER_SIZE 2

/* The messages that we read. */
typedef enum {
  IMC_LOGGING_CONTROL = 102,
  IMC_GPS_FIX = 253,
  IMC_EULER_ANGLES = 254,
  IMC_ANGULAR_VELOCITY = 256,
  IMC_ACCELERATION = 257,
  IMC_GROUND_VELOCITY = 259,
  IMC_DEPTH = 265,
  IMC_SONAR_DATA = 276,
  IMC_ESTIMATED_STATE = 350,
  IMC_NAVIGATION_UNCERTAINTY = 354,
} ImcType;

typedef struct {
  guint16 type;
  gint64 time; /* -1 if it is impossible */
  guint16 system;
  guint8 entity; /* the part of that system that sent it */
  Fields fields;
  gsize size; /* of the whole packet, as its header states it */
} ImcMessage;

typedef enum {
  IMC_SOUND,
  IMC_NO_PACKET,
  IMC_INCOMPLETE,
  IMC_WRONG_CHECKSUM,
} ImcResult;

ImcResult imc_frame_read (const guint8 *data, gsize size, ImcMessage *message);
