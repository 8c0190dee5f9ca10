/* multibeam-src: multibeam recordings in, soundings or beam echoes out. */
#include "element.h"
#include "multibeam-source.h"

typedef struct {
  Locations locations;
  MultibeamOptions sonar;
} Options;

static const Property properties[] = {
  FILE_PROPERTIES (offsetof (Options, locations)),
  { "water-column", PROPERTY_SWITCH, offsetof (Options, sonar.water_column),
    "Find the seabed in the amplitudes of a .all or .wcd file's water column, instead of taking the sonar's "
    "soundings" },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  return multibeam_source_new (&options->locations, &options->sonar, vehicle, notes);
}

const Element multibeam_src_element = {
  .name = "multibeam-src",
  .title = "Multibeam source",
  .description = "Reads soundings from Kongsberg .all and .kmall, GSF and CSV files, or a .all file's water column",
  .example = "multibeam-src location=soundings.csv ! bathy-sink location=bathymetry",
  .input = { .overrules_sidescan = TRUE },
  .base = subsea_source_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build = build,
};
