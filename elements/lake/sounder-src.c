/* sounder-src: an echo sounder's depths in, pings without samples out. */
#include "element.h"
#include "file-source.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (Locations, location),
    "A file or a folder, as a path or a file:// URI" },
  { "locations", PROPERTY_LOCATIONS, offsetof (Locations, locations),
    "Several of them, which are read in order of time" },
  { NULL },
};

static Stage *
build (gconstpointer locations, const Vehicle *vehicle, Notes *notes)
{
  return file_source_new (locations, "sounder-src", NULL, vehicle, notes);
}

const Element sounder_src_element = {
  .name = "sounder-src",
  .title = "Echo sounder source",
  .description = "Reads a single beam's depths with their positions, from NMEA 0183 or CSV",
  .example = "sounder-src location=depths.csv ! lake-sink location=lake",
  .base = subsea_source_get_type,
  .options_size = sizeof (Locations),
  .properties = properties,
  .build = build,
};
