/* Turns IMC's SonarData into pings, with poses from the vehicle's estimates before and after each. */
#pragma once

#include "imc-navigation.h"
#include "sonar-options.h"

typedef struct _ImcPings ImcPings;

/* It emits through @parser. */
ImcPings *imc_pings_new (Parser *parser, const SonarOptions *options);
void imc_pings_free (ImcPings *self);

void imc_pings_add_state (ImcPings *self, const ImcState *state);
void imc_pings_add_data (ImcPings *self, ImcMessage *message);

/* Gives the echo sounder's pings if no side-scan came. Returns FALSE if neither did. */
gboolean imc_pings_finish (ImcPings *self);
