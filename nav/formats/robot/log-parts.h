/* Formats of protocols that only serve to read a log as a whole. The options of each are a Census, or NULL, in
 * which it counts all messages. */
#pragma once

#include "parser.h"

/* Gives the autopilot's own estimate, as track points that have their time in the header alone. */
extern const Format mavlink_track_format;

/* Gives no reading. */
extern const Format nmea_census_format;
