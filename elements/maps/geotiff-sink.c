/* geotiff-sink: gathers patches into a mosaic, and writes it. */
#include "element.h"
#include "map-properties.h"
#include "mosaic-writer.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (MosaicOptions, location),
    "The map to write: a GeoTIFF, or by its extension a .png with a world file, a .kmz or an .mbtiles" },
  { "palette", PROPERTY_CHOICE, offsetof (MosaicOptions, palette), "The colours of the map",
    .choices = PALETTE_NAMES },
  MOSAIC_MEMORY_PROPERTY (offsetof (MosaicOptions, memory_mb)),
  { "big-tiff", PROPERTY_SWITCH, offsetof (MosaicOptions, big_tiff),
    "Write BigTIFF even if the file cannot pass 4 GB" },
  { "optional", PROPERTY_SWITCH, offsetof (MosaicOptions, is_optional),
    "If no piece of a map comes, warn and write nothing, instead of failing" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return mosaic_writer_new (options, notes);
}

const Element geotiff_sink_element = {
  .name = "geotiff-sink",
  .title = "Mosaic writer",
  .description = "Merges patches into a mosaic, and writes it as a tiled, compressed GeoTIFF with overviews, or as "
                 "PNG, KMZ or MBTiles",
  .example = "sss-src location=survey.xtf ! cartesian-mapper ! geotiff-sink location=map.tif",
  .base = subsea_sink_get_type,
  .options_size = sizeof (MosaicOptions),
  .defaults = &mosaic_defaults,
  .properties = properties,
  .build = build,
};
