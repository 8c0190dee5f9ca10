/* depth-src: reads a depth sensor's log. */
#include "element.h"
#include "reader.h"

static const Property properties[] = {
  LOCATION_PROPERTIES (offsetof (LogOptions, locations)),
  { "topic", PROPERTY_TEXT, offsetof (LogOptions, topic),
    "The ROS topic or IMC entity that gives the pressure or depth; unset, the likeliest" },
  { NULL },
};

static Stage *
build (GstElement *element, gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return sensor_reader_new (element, &depth_log_format, options, vehicle, notes);
}

const Element depth_src_element = {
  .name = "depth-src",
  .title = "Depth log source",
  .description = "Reads depth, or pressure that it turns into depth, from CSV, a ROS bag or a vehicle's log",
  .example = "depth-src location=depth.csv ! fakesink",
  .base = subsea_source_get_type,
  .options_size = sizeof (LogOptions),
  .properties = properties,
  .build_for = build,
};
