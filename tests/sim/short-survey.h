/* Two short lines without pings. */
#pragma once

#include "sim-options.h"

static inline SimOptions
short_survey (void)
{
  SimOptions options = sim_options_default;
  options.pings = FALSE;
  options.lines = 2;
  options.line_length = 30;
  options.crossing = FALSE;
  return options;
}
