/* dvl-src: reads a Doppler velocity log's table. */
#include "element.h"
#include "reader.h"

static const Property properties[] = {
  LOCATION_PROPERTIES (offsetof (LogOptions, locations)),
  { "topic", PROPERTY_TEXT, offsetof (LogOptions, topic),
    "The ROS topic or IMC entity that gives the speeds; unset, the likeliest" },
  { NULL },
};

static Stage *
build (GstElement *element, gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return sensor_reader_new (element, &dvl_log_format, options, vehicle, notes);
}

const Element dvl_src_element = {
  .name = "dvl-src",
  .title = "DVL log source",
  .description = "Reads speed over the ground, altitude and beam ranges from CSV, a ROS bag or a vehicle's log",
  .example = "dvl-src location=dvl.csv ! fakesink",
  .base = subsea_source_get_type,
  .options_size = sizeof (LogOptions),
  .properties = properties,
  .build_for = build,
};
