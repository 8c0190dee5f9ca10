/* The multibeam payload. */
#include "sim-payload.h"

const SimPayload sim_multibeam_payload = { NULL };
