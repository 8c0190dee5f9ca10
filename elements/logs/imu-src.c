/* imu-src: reads an IMU's log. */
#include "element.h"
#include "reader.h"

static const Property properties[] = {
  LOCATION_PROPERTIES (offsetof (LogOptions, locations)),
  { "topic", PROPERTY_TEXT, offsetof (LogOptions, topic),
    "The ROS topic or IMC entity that gives the IMU; unset, the likeliest" },
  { NULL },
};

static Stage *
build (GstElement *element, gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return sensor_reader_new (element, &imu_log_format, options, vehicle, notes);
}

const Element imu_src_element = {
  .name = "imu-src",
  .title = "IMU log source",
  .description = "Reads specific force and rate of turn from CSV, a ROS bag or a vehicle's log",
  .example = "imu-src location=imu.csv ! fakesink",
  .base = subsea_source_get_type,
  .options_size = sizeof (LogOptions),
  .properties = properties,
  .build_for = build,
};
