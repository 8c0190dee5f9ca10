/* cartesian-mapper: lays pings on a grid, and adds the map to the stream as patches. */
#include "element.h"
#include "map-properties.h"
#include "prepare.h"

static const Property properties[] = {
  MAPPER_PROPERTIES (0),
  { "neighbours", PROPERTY_COUNT, offsetof (MapperOptions, neighbours), "knn: how many samples make a cell", 1,
    MOST_NEIGHBOURS },
  { "neighbour-radius", PROPERTY_NUMBER, offsetof (MapperOptions, neighbour_radius),
    "knn: metres within which they must lie", 0, 100 },
  { "max-variance", PROPERTY_NUMBER, offsetof (MapperOptions, variance_limit),
    "knn: above this variance a cell takes its samples' tenth percentile instead of their mean", 0, 1e9 },
  { "min-probability", PROPERTY_NUMBER, offsetof (MapperOptions, least_probability),
    "probabilistic: a ping that is less likely to have seen a cell does not count for it", 0.001, 0.999 },
  { "optional", PROPERTY_SWITCH, offsetof (MapperOptions, is_optional),
    "Do not fail if no pings come, or if none has a position" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (prepare_pings (PING_READY, notes), mapper_new (options, notes), NULL);
}

const Element cartesian_mapper_element = {
  .name = "cartesian-mapper",
  .title = "Cartesian mapper",
  .description = "Lays pings on a north-up grid and adds the map to the stream as patches",
  .example =
      "sss-src location=survey.xtf ! cartesian-mapper resolution=0.1 overlap=best ! geotiff-sink location=map.tif",
  .base = subsea_filter_get_type,
  .options_size = sizeof (MapperOptions),
  .defaults = &mapper_defaults,
  .properties = properties,
  .build = build,
};
