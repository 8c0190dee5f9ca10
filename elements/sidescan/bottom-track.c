/* bottom-track: finds each ping's altitude in its echoes. */
#include "bottom-track.h"
#include "altitude-file.h"
#include "altitude-reader.h"
#include "element.h"
#include "pulse-compressor.h"

typedef struct {
  BottomOptions bottom;
  char *altitude;
} Options;

static const Property properties[] = {
  { "altitude", PROPERTY_LOCATION, offsetof (Options, altitude),
    "A CSV file of time and altitude, such as a corrected one from subsea bottom, to use for the pings that it "
    "covers" },
  { "altitude-source", PROPERTY_CHOICE, offsetof (Options, bottom.source),
    "Which to trust first: the first bottom return in the echoes, or the logged altitude",
    .choices = "echoes|logged", .control = CONTROL_RECORDED },
  { "min-altitude", PROPERTY_NUMBER, offsetof (Options, bottom.least_altitude),
    "Metres; no bottom is sought nearer", 0, 10000, .control = CONTROL_RECORDED },
  { "max-altitude", PROPERTY_NUMBER, offsetof (Options, bottom.greatest_altitude),
    "Metres; no bottom is sought further; 0 is no limit", 0, 10000, .control = CONTROL_RECORDED },
  { "look-ahead-pings", PROPERTY_COUNT, offsetof (Options, bottom.look_ahead),
    "Pings that are seen before one is decided", 0, 500 },
  { NULL },
};

static void
set_defaults (gpointer options)
{
  ((Options *) options)->bottom = bottom_defaults;
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  Stage *tracker = bottom_track_new (&options->bottom, notes);
  GArray *given = options->altitude ? altitudes_read (options->altitude, notes) : NULL;

  if (given)
    tracker = stage_chain (altitude_setter_new (given, options->altitude, notes), tracker, NULL);
  return stage_chain (pulse_compressor_new (NULL, notes), tracker, NULL);
}

const Element bottom_track_element = {
  .name = "bottom-track",
  .title = "Bottom tracker",
  .description =
      "Sets each ping's altitude from the first bottom return, followed across pings on both sides together",
  .example = "sss-src location=survey.xtf ! bottom-track min-altitude=2 ! altitude-sink location=altitude.csv",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
