/* octree-mapper: scan beams in, an occupancy map in files out. */
#include "octree-mapper.h"
#include "element.h"
#include "scan-detector.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (OctreeMapperOptions, location), "The map to write, as OctoMap's .bt" },
  { "cloud", PROPERTY_LOCATION, offsetof (OctreeMapperOptions, cloud),
    "A PLY file to write, with each occupied cell and its certainty" },
  { "plan", PROPERTY_LOCATION, offsetof (OctreeMapperOptions, plan),
    "A GeoTIFF to write, of the map from above at the depths of the head" },
  { "prior", PROPERTY_LOCATION, offsetof (OctreeMapperOptions, prior),
    "A .bt file to start from, whose resolution and origin are kept" },
  { "resolution", PROPERTY_NUMBER, offsetof (OctreeMapperOptions, resolution), "The width of a cell in metres",
    0.005, 100 },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const OctreeMapperOptions *options = data;
  if (!options->location && !options->cloud && !options->plan) {
    notes_fail (notes, NAV_ERROR_SETTING, "octree-mapper has nothing to write. Set its location, cloud or plan.");
    return NULL;
  }
  return stage_chain (scan_detector_new (&scan_detector_defaults, notes),
                      octree_mapper_new (options, vehicle, notes), NULL);
}

const Element octree_mapper_element = {
  .name = "octree-mapper",
  .title = "Occupancy mapper",
  .description =
      "Maps scan beams into an occupancy octree, along SLAM's final track if there is one, and writes it "
      "as OctoMap's .bt, as PLY and as a GeoTIFF plan",
  .example = "scan-src location=scan.csv ! octree-mapper location=map.bt cloud=map.ply",
  .base = subsea_sink_get_type,
  .options_size = sizeof (OctreeMapperOptions),
  .defaults = &octree_mapper_defaults,
  .properties = properties,
  .build = build,
};
