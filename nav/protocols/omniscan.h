/* What the reader of SonarView's logs needs of the Omniscan's protocol. */
#pragma once

#include "cursor.h"
#include "parser.h"

#define OMNISCAN_ID_MONO_PROFILE 2198

extern const Format omniscan_format;

typedef struct {
  SubseaSide side;
  double frequency;
  double vehicle_heading; /* 0 unless the host has filled it in */
} OmniscanProfile;

/* From the payload of an os_mono_profile message. */
OmniscanProfile omniscan_describe_profile (Cursor payload);
