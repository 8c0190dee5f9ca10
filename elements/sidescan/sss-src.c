/* sss-src: side-scan recordings in, pings out. */
#include "element.h"
#include "pacer.h"
#include "reader.h"
#include "sonar-source.h"

#define LONGEST_WAIT 0.02 /* s, so that a paced source still stops at once */

typedef struct {
  Locations locations;
  SonarOptions sonar;
  double rate;
  char *share;
  guint section_pings;
} Options;

static const Options defaults = { .section_pings = SECTION_PINGS };

static const Property properties[] = {
  LOCATION_PROPERTIES (offsetof (Options, locations)),
  { "input-crs", PROPERTY_TEXT, offsetof (Options, sonar.input_crs),
    "The CRS of positions that are not degrees on WGS 84, such as EPSG:32632 or UTM32N" },
  { "sound-speed", PROPERTY_NUMBER, offsetof (Options, sonar.sound_speed),
    "The true speed of sound in m/s, to correct the ranges; 0 takes the vehicle file's, or else the sonar's", 0,
    1700, .control = CONTROL_DIRECT },
  { "frequency-khz", PROPERTY_NUMBER, offsetof (Options, sonar.frequency_khz),
    "Read the channels nearest to this frequency in kHz; 0 reads the first pair", 0, 10000 },
  { "channel-pair", PROPERTY_COUNT, offsetof (Options, sonar.channel_pair),
    "Read this pair of channels, counted from 1; 0 goes by the frequency", 0, 32 },
  { "port-order", PROPERTY_CHOICE, offsetof (Options, sonar.port_order),
    "How the file stores the port samples; auto compares them with starboard",
    .choices = "auto|far-first|near-first" },
  { "position", PROPERTY_CHOICE, offsetof (Options, sonar.position),
    "Which position to read from a file that holds both the towfish's and the ship's", .choices = "sensor|ship" },
  { "rate", PROPERTY_NUMBER, offsetof (Options, rate),
    "Play recordings at this multiple of their own speed; 0 is as fast as possible", 0, 10000 },
  { "share", PROPERTY_TEXT, offsetof (Options, share),
    "Map only this share of the files, such as 3/8, and write a partial mosaic for subsea merge" },
  { "section-pings", PROPERTY_COUNT, offsetof (Options, section_pings),
    "After about this many pings the next file starts a section, in which the gain is learnt anew; 0 is never", 0,
    1e9 },
  { NULL },
};

static Stage *
build (GstElement *element, gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  Division division = { options->section_pings };
  GError *error = NULL;
  if (options->share && !division_read_share (&division, options->share, &error)) {
    notes_take_error (notes, error);
    return NULL;
  }

  Stage *devices =
      options->share ? NULL : device_reader_new (element, &options->locations, &options->sonar, vehicle, notes);
  if (devices)
    return sonar_source_from_devices (devices, &options->sonar, vehicle, notes);

  Stage *files = sonar_source_new (&options->locations, division, &options->sonar, vehicle, notes);
  if (options->rate == 0)
    return files;

  subsea_source_push_promptly (SUBSEA_SOURCE (element));
  return pacer_new (files, options->rate, LONGEST_WAIT);
}

const Element sss_src_element = {
  .name = "sss-src",
  .title = "Side-scan source",
  .description = "Reads side-scan pings from one file, a list, a folder or a live sonar",
  .example = "sss-src location=survey.xtf ! info-sink",
  .input = { .claim = CLAIM_SIDESCAN },
  .base = subsea_source_get_type,
  .options_size = sizeof (Options),
  .defaults = &defaults,
  .properties = properties,
  .build_for = build,
};
