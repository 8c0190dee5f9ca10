/* attitude-src: reads an attitude sensor's log. */
#include "element.h"
#include "reader.h"

static const Property properties[] = {
  LOCATION_PROPERTIES (offsetof (LogOptions, locations)),
  { "topic", PROPERTY_TEXT, offsetof (LogOptions, topic),
    "The ROS topic or IMC entity that gives the attitude; unset, the likeliest" },
  { NULL },
};

static Stage *
build (GstElement *element, gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return sensor_reader_new (element, &attitude_log_format, options, vehicle, notes);
}

const Element attitude_src_element = {
  .name = "attitude-src",
  .title = "Attitude log source",
  .description = "Reads roll, pitch and heading from CSV, a ROS bag or a vehicle's log",
  .example = "attitude-src location=attitude.csv ! fakesink",
  .base = subsea_source_get_type,
  .options_size = sizeof (LogOptions),
  .properties = properties,
  .build_for = build,
};
