/* The camera payload. */
#include "sim-payload.h"

const SimPayload sim_camera_payload = { NULL };
