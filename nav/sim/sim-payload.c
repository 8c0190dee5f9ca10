/* The list of the payloads, and the side-scan sonar as one of them. */
#include "sim-payload.h"

#include "sim-sonar.h"

static double
ping_rate (const SimOptions *options)
{
  return options->ping_rate;
}

static gpointer
start_sonar (const SimSurvey *survey)
{
  return sim_sonar_new (survey);
}

static void
emit_ping (gpointer sonar, const SimSurvey *survey, guint64 index, SubseaPose pose, Stage *source)
{
  SubseaPing *ping = sim_sonar_ping (sonar, index);
  ping->pose = pose;
  stage_emit (source, &ping->header);
}

const SimPayload sim_sidescan_payload = {
  .rate = ping_rate,
  .start = start_sonar,
  .emit = emit_ping,
  .stop = (GDestroyNotify) sim_sonar_free,
};

const SimPayload *
sim_payload_for (const SimOptions *options)
{
  static const SimPayload *const payloads[] = {
    [SIM_PAYLOAD_SIDESCAN] = &sim_sidescan_payload,
    [SIM_PAYLOAD_MULTIBEAM] = &sim_multibeam_payload,
    [SIM_PAYLOAD_SCANNING] = &sim_scanning_payload,
    [SIM_PAYLOAD_CAMERA] = &sim_camera_payload,
  };
  return payloads[options->payload];
}
