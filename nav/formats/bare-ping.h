/* The parts of pings for sonars that tell little of themselves. */
#pragma once

#include "pose.h"
#include "records.h"

/* A swath whose mount and beam are not known. */
static inline SubseaSwath
bare_swath (guint count, double start, double spacing)
{
  return (SubseaSwath){
    .count = count,
    .start = start,
    .spacing = spacing,
    .blind_range = start,
    .tilt = NAN,
    .vertical_beam = NAN,
    .horizontal_beam = NAN,
  };
}

/* An echo sounder's reading as a ping without samples. @range is from the transducer to the bottom. */
static inline SubseaPing
sounder_ping (gint64 time, GeoPoint position, double transducer_depth, double range)
{
  SubseaPing ping = {
    RECORD_HEADER (SubseaPing, SUBSEA_KIND_PING, time),
    POSE_UNKNOWN,
    SUBSEA_PING_DOWNWARD | SUBSEA_PING_BOTTOM_TRACKED,
    .altitude = range,
    .frequency = NAN,
    .sound_speed = NAN,
    .swath = { { .offset = sizeof ping }, { .offset = sizeof ping } },
  };

  pose_set_position (&ping.pose, position);
  ping.pose.depth = transducer_depth;
  return ping;
}
