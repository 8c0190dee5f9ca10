/* log-src: reads all that a vehicle's log holds. */
#include "element.h"
#include "robot-log.h"

static const Property properties[] = {
  FILE_PROPERTIES (offsetof (LogOptions, locations)),
  { "topic", PROPERTY_TEXT, offsetof (LogOptions, topic), "The topic of a bag's positions; unset, the likeliest" },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const LogOptions *options = data;
  return file_source_new (&options->locations, LOG_SOURCE, options, vehicle, notes);
}

const Element log_src_element = {
  .name = "log-src",
  .title = "Whole log source",
  .description = "Reads every kind of record from a ROS bag or an IMC, MAVLink, NMEA or GPX log, and counts its "
                 "messages. Each kind is in order of time only by itself",
  .example = "log-src location=boat.nmea ! info-sink",
  .input = { .reads_claimed_files = TRUE },
  .base = subsea_source_get_type,
  .options_size = sizeof (LogOptions),
  .properties = properties,
  .build = build,
};
