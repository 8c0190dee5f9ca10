/* sounding-filter: spikes out, and the tide and the draft in. */
#include "beam-detect.h"
#include "element.h"
#include "sounding-datum.h"
#include "spike-filter.h"

typedef struct {
  DatumOptions datum;
  SpikeOptions spikes;
} Options;

static const Property properties[] = {
  { "tide", PROPERTY_LOCATION, offsetof (Options, datum.tide),
    "A table of times and of the water's level above the chart's datum" },
  { "draft", PROPERTY_NUMBER, offsetof (Options, datum.draft),
    "Metres to add to each depth, for a head whose depth below the water line the file does not have", -100, 100 },
  { "motion", PROPERTY_CHOICE, offsetof (Options, datum.motion),
    "Whose roll, pitch and heave count: the sonar's own where it had them, or always the navigation's",
    .choices = "sonar|navigation" },
  { "spike-sigmas", PROPERTY_NUMBER, offsetof (Options, spikes.sigmas),
    "How many times the noise a sounding must lie from its neighbours to be a spike; 0 keeps all", 0, 1000 },
  { NULL },
};

static void
set_defaults (gpointer options)
{
  ((Options *) options)->spikes = spike_defaults;
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  Stage *datum = sounding_datum_new (&options->datum, notes);
  if (!datum)
    return NULL;
  return stage_chain (beam_detect_new (&beam_detect_defaults, notes), datum,
                      spike_filter_new (&options->spikes, notes), NULL);
}

const Element sounding_filter_element = {
  .name = "sounding-filter",
  .title = "Sounding filter",
  .description = "Takes spikes out of soundings but keeps steep ground, and applies the tide and the draft",
  .example = "multibeam-src location=soundings.csv ! sounding-filter draft=0.4 ! bathy-sink location=bathymetry",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
