/* submap-builder: cuts multibeam soundings into sub-maps. */
#include "submap-builder.h"

#include "element.h"

static const Property properties[] = {
  { "min-length", PROPERTY_NUMBER, offsetof (BuilderOptions, least_length),
    "Of a sub-map that its relief ends, in widths of the swath", 0.1, 2 },
  { "max-length", PROPERTY_NUMBER, offsetof (BuilderOptions, most_length), "Of any sub-map, in widths of the swath",
    0.1, 2 },
  { "relief", PROPERTY_NUMBER, offsetof (BuilderOptions, relief),
    "The rms height about a plane that ends a sub-map, in widths of the swath", 0, 1 },
  { "drift", PROPERTY_NUMBER, offsetof (BuilderOptions, drift),
    "The navigation's error that ends a sub-map, in widths of the swath", 0, 1 },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return submap_builder_new (options, vehicle, notes);
}

const Element submap_builder_element = {
  .name = "submap-builder",
  .title = "Sub-map builder",
  .description = "Cuts soundings into sub-maps, each ended by its relief or by the navigation's drift within it",
  .example =
      "sim-src payload=multibeam ! submap-builder max-length=0.5 ! submap-slam ! track-sink location=live.csv",
  .base = subsea_filter_get_type,
  .options_size = sizeof (BuilderOptions),
  .defaults = &builder_defaults,
  .properties = properties,
  .build = build,
};
