/* scan-src: a scanning sonar's files, or the sonar itself, in; beams out. */
#include "element.h"
#include "pacer.h"
#include "reader.h"
#include "scan-source.h"

#define LONGEST_WAIT 0.02 /* s, so that a paced source still stops at once */

typedef struct {
  Locations locations;
  ScanOptions scan;
  double rate;
} Options;

static const Property properties[] = {
  LOCATION_PROPERTIES (offsetof (Options, locations)),
  { "sound-speed", PROPERTY_NUMBER, offsetof (Options, scan.sound_speed),
    "The speed of sound in m/s, for a sonar that gives times and not ranges; 0 takes the vehicle file's, or else "
    "1500",
    0, 1700 },
  { "upside-down", PROPERTY_SWITCH, offsetof (Options, scan.is_upside_down),
    "The head hangs upside down, as a roll of 180 degrees in the vehicle file also says" },
  { "rate", PROPERTY_NUMBER, offsetof (Options, rate),
    "Play recordings at this multiple of their own speed; 0 is as fast as possible", 0, 10000 },
  { NULL },
};

static Stage *
build (GstElement *element, gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  Stage *reader = device_reader_new (element, &options->locations, &options->scan, vehicle, notes);
  if (reader)
    return scan_source_new (reader, &options->scan, notes);

  reader = file_source_new (&options->locations, "scan-src", &options->scan, vehicle, notes);
  Stage *files = scan_source_new (reader, &options->scan, notes);
  if (options->rate == 0)
    return files;

  subsea_source_push_promptly (SUBSEA_SOURCE (element));
  return pacer_new (files, options->rate, LONGEST_WAIT);
}

const Element scan_src_element = {
  .name = "scan-src",
  .title = "Scanning sonar source",
  .description = "Reads the beams of a Ping360 or a Tritech Micron, live or captured, or of a Ping Viewer log or a "
                 "CSV file",
  .example = "scan-src location=scan.csv ! scan-detect ! fakesink",
  .base = subsea_source_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build_for = build,
};
