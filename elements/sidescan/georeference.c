/* georeference: gives each ping a clean pose. */
#include "georeference.h"
#include "element.h"
#include "track-reader.h"
#include "utc.h"

typedef struct {
  GeoreferenceOptions cleaning;
  char *track;
  double clock_offset;
} Options;

#define RIG(member) offsetof (Options, cleaning.rig.member)

static const Property properties[] = {
  { "track", PROPERTY_LOCATION, offsetof (Options, track),
    "A track as CSV, GPX, NMEA, a vehicle's log or a ROS bag, to use instead of the pings' own positions" },
  { "heading", PROPERTY_CHOICE, offsetof (Options, cleaning.heading),
    "auto takes the logged heading, and the course over the ground where there is none", .choices = "auto|course" },
  { "smoothing", PROPERTY_NUMBER, offsetof (Options, cleaning.smoothing),
    "Seconds on either side of a ping over which the pings' own positions are smoothed", 0, 30 },
  { "clock-offset", PROPERTY_NUMBER, offsetof (Options, clock_offset),
    "Seconds added to the track file's times to give the sonar's: -7200 for a track in UTC+2", -2e9, 2e9 },
  { "antenna-forward", PROPERTY_NUMBER, RIG (antenna_forward),
    "Metres by which the GNSS antenna is ahead of the sonar, or of the tow point", -500, 500 },
  { "antenna-starboard", PROPERTY_NUMBER, RIG (antenna_starboard),
    "Metres by which it is to starboard of that; if both are 0, the file's offsets count", -500, 500 },
  { "gnss-delay", PROPERTY_NUMBER, RIG (fix_delay),
    "Seconds by which positions are logged late; 0 takes the file's", -10, 10 },
  { "layback", PROPERTY_NUMBER, RIG (layback),
    "Level metres from the tow point back to the towfish; -1 goes by the cable, or by the file", -1, 20000 },
  { "cable-out", PROPERTY_NUMBER, RIG (cable_out),
    "Metres of tow cable, which give the layback with the fish's depth; 0 takes the file's", 0, 20000 },
  { "tow-height", PROPERTY_NUMBER, RIG (tow_height), "Metres from the water up to where the cable leaves the ship",
    0, 100 },
  { "cable-factor", PROPERTY_NUMBER, RIG (cable_factor),
    "The straight distance to the fish as a share of the cable, which sags", 0.1, 1 },
  { "file-offsets", PROPERTY_SWITCH, RIG (uses_file),
    "Apply the layback, cable, antenna offsets and GNSS delay that the sonar file states" },
  { NULL },
};

static void
set_defaults (gpointer options)
{
  ((Options *) options)->cleaning = georeference_defaults;
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  if (!options->track && options->clock_offset != 0)
    notes_fail (notes, NAV_ERROR_SETTING,
                "--clock-offset shifts the times of a --track, and there is none. A navigation log's clock-offset "
                "goes in the vehicle file, and the delay of the sonar's own positions in --gnss-delay.");
  if (!options->track)
    return georeference_new (&options->cleaning, notes);

  Track *track = track_read (options->track, vehicle, notes);
  if (!track)
    return NULL;

  track_shift (track, utc_from_seconds (options->clock_offset));
  return georeference_new_from_track (track, &options->cleaning, notes);
}

const Element georeference_element = {
  .name = "georeference",
  .title = "Georeference",
  .description = "Cleans the pings' positions of repeats, jumps and gaps, or replaces them with a track, and "
                 "moves them from the antenna to the sonar",
  .example = "sss-src location=survey.xtf ! georeference heading=course ! cartesian-mapper ! geotiff-sink "
             "location=map.tif",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .set_defaults = set_defaults,
  .properties = properties,
  .build = build,
};
