/* The scanning payload. */
#include "sim-payload.h"

const SimPayload sim_scanning_payload = { NULL };
