/* fix-src: reads a log of GNSS or USBL positions. */
#include "element.h"
#include "reader.h"

static const Property properties[] = {
  LOCATION_PROPERTIES (offsetof (LogOptions, locations)),
  { "sensor", PROPERTY_CHOICE, offsetof (LogOptions, fix_choice),
    "What measured the positions; auto goes by the name of the file, and then by the vehicle file",
    .choices = "auto|gnss|usbl" },
  { "topic", PROPERTY_TEXT, offsetof (LogOptions, topic),
    "The ROS topic or IMC entity that gives the fixes; unset, the likeliest" },
  { NULL },
};

static Stage *
build (GstElement *element, gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return sensor_reader_new (element, &fix_log_format, options, vehicle, notes);
}

const Element fix_src_element = {
  .name = "fix-src",
  .title = "Position log source",
  .description = "Reads GNSS or USBL positions from CSV, a ROS bag or a vehicle's log",
  .example = "fix-src location=usbl.csv ! fakesink",
  .base = subsea_source_get_type,
  .options_size = sizeof (LogOptions),
  .properties = properties,
  .build_for = build,
};
