/* pulse-compress: the matched filter for raw chirp data. */
#include "element.h"
#include "pulse-compressor.h"

static const Property properties[] = {
  { "frequency-khz", PROPERTY_NUMBER, offsetof (CompressOptions, frequency_khz),
    "The frequency at the middle of a raw chirp in kHz; 0 takes the ping's", 0, 10000 },
  { "bandwidth-khz", PROPERTY_NUMBER, offsetof (CompressOptions, bandwidth_khz),
    "How far a raw chirp sweeps in kHz, negative if downward; 0 takes the ping's", -10000, 10000 },
  { "duration-ms", PROPERTY_NUMBER, offsetof (CompressOptions, duration_ms),
    "How long a raw chirp lasts in milliseconds; 0 takes the ping's", 0, 1000 },
  { "window", PROPERTY_CHOICE, offsetof (CompressOptions, window),
    "The matched filter's window, which trades sharpness for lower sidelobes",
    .choices = "hamming|none|hann|blackman" },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return pulse_compressor_new (options, notes);
}

const Element pulse_compress_element = {
  .name = "pulse-compress",
  .title = "Pulse compression",
  .description = "Turns raw chirp data into echo strength with the matched filter. Other pings pass untouched",
  .example = "sss-src location=survey.xtf ! pulse-compress window=hann ! waterfall-sink location=waterfall.png",
  .base = subsea_filter_get_type,
  .options_size = sizeof (CompressOptions),
  .properties = properties,
  .build = build,
};
