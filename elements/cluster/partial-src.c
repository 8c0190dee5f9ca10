/* partial-src: the partial mosaics of all shares in, their patches out. */
#include "element.h"
#include "partial-source.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (Locations, location), "A partial mosaic, or a folder of them" },
  { "locations", PROPERTY_LOCATIONS, offsetof (Locations, locations), "Several of them, in any order" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return partial_source_new (options, vehicle, notes);
}

const Element partial_src_element = {
  .name = "partial-src",
  .title = "Partial mosaic source",
  .description = "Reads the partial mosaics of all shares of a survey as one stream of patches",
  .example = "partial-src location=1.partial ! geotiff-sink location=map.tif",
  .base = subsea_source_get_type,
  .options_size = sizeof (Locations),
  .properties = properties,
  .build = build,
};
