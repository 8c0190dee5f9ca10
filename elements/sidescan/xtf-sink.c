/* xtf-sink: writes pings as XTF. */
#include "element.h"
#include "pulse-compressor.h"
#include "xtf-writer.h"

typedef struct {
  char *location;
} Options;

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (Options, location), "The XTF file to write" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (pulse_compressor_new (NULL, notes),
                      xtf_writer_new (((const Options *) options)->location, notes), NULL);
}

const Element xtf_sink_element = {
  .name = "xtf-sink",
  .title = "XTF writer",
  .description = "Writes pings, with the poses and altitudes that they have, as XTF with 16-bit samples",
  .example = "sim-src lines=1 ! xtf-sink location=simulated.xtf",
  .base = subsea_sink_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build = build,
};
