/* track-src: a track file in, track points out. */
#include "element.h"
#include "robot-log.h"
#include "track-source.h"

typedef struct {
  char *location;
  char *topic;
} Options;

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (Options, location),
    "A CSV file with time, latitude and longitude; GPX; an NMEA, MAVLink or IMC log; or a ROS bag" },
  { "topic", PROPERTY_TEXT, offsetof (Options, topic), "The topic of a bag's positions; unset, the likeliest" },
  { NULL },
};

/* Any table may hold a track. */
static gboolean
reads (const char *location)
{
  return g_regex_match_simple ("[.](csv|tsv|txt)$", location, G_REGEX_CASELESS | G_REGEX_RAW, 0) ||
         subsea_source_reads (LOG_SOURCE, location, NULL);
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  return track_source_new (options->location, options->topic, vehicle, notes);
}

const Element track_src_element = {
  .name = "track-src",
  .title = "Track source",
  .description = "Reads a track file, or the track in a log, as it is, with its depths, angles and sigmas",
  .example = "track-src location=track.csv ! track-sink location=track.gpx",
  .input = { reads, .reads_claimed_files = TRUE },
  .base = subsea_source_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build = build,
};
