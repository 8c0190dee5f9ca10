/* mission-src: plays recordings. */
#include "element.h"
#include "playback.h"
#include "text.h"
#include "utc.h"
#include "vehicle-change.h"

#include <subsea/replay.h>

#define LONGEST_S 1e9

typedef struct {
  Locations locations;
  double start, end;
  gboolean pings;
} Options;

static const Property properties[] = {
  LOCATIONS_OF (offsetof (Options, locations), "A recording or a folder of them, as a path or a file:// URI"),
  { "start", PROPERTY_NUMBER, offsetof (Options, start), "Start this many seconds into the recording", 0,
    LONGEST_S },
  { "end", PROPERTY_NUMBER, offsetof (Options, end), "End this many seconds into the recording; 0 plays it all", 0,
    LONGEST_S },
  { "pings", PROPERTY_SWITCH, offsetof (Options, pings), "Play the sonars' pings, soundings and beams too" },
  { NULL },
};

/* The element keeps it, since a recording without an index would be read whole for each seek. */
static const Playlist *
find_playlist (GstElement *element, const Locations *locations)
{
  g_autofree char *list = locations->locations ? g_strjoinv ("\n", locations->locations) : g_strdup ("");
  char *key = g_strjoin ("\n", list, locations->location, NULL);

  if (g_strcmp0 (key, g_object_get_data (G_OBJECT (element), "playlist-key")) != 0)
    g_object_set_data_full (G_OBJECT (element), "playlist", playlist_new (locations),
                            (GDestroyNotify) playlist_free);
  g_object_set_data_full (G_OBJECT (element), "playlist-key", key, g_free);
  return g_object_get_data (G_OBJECT (element), "playlist");
}

static void
prepare (GstElement *element, gconstpointer data)
{
  const Options *options = data;

  /* The files may have changed since the last run. */
  g_object_set_data (G_OBJECT (element), "playlist-key", NULL);

  const RecordingFacts *facts = playlist_find_vehicle (find_playlist (element, &options->locations));
  if (!facts)
    return;

  g_autofree char *name = g_strconcat ("the vehicle file in ", facts->name, NULL);
  g_autofree char *later = vehicle_text_without_start (facts->vehicle);
  subsea_replay_suggest_vehicle (SUBSEA_REPLAY (element), options->start > 0 ? later : facts->vehicle, later, name);
}

static void
check_span (const Options *options, const Playlist *playlist, Notes *notes)
{
  double duration = utc_to_seconds (playlist->last - playlist->first);

  if (options->end > 0 && options->end <= options->start)
    notes_fail (notes, NAV_ERROR_SETTING, "--end must be later than --start.");
  if (playlist->recordings->len > 0 && options->start > duration)
    notes_fail (notes, NAV_ERROR_SETTING, "--start is past the end of the recording, which lasts %s s.",
                text_number (duration, 1).text);
}

static Stage *
build_for (GstElement *element, gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  const Playlist *playlist = find_playlist (element, &options->locations);
  PlaybackOptions playback = PLAYBACK_DEFAULTS;

  check_span (options, playlist, notes);
  playback.pings = options->pings;
  playback.vehicle = vehicle;
  playback.vehicle_text = subsea_replay_get_given_vehicle (SUBSEA_REPLAY (element));
  playback.from = playlist->first + utc_from_seconds (options->start);
  if (options->end > 0)
    playback.until = playlist->first + utc_from_seconds (options->end);

  subsea_replay_choose_span (SUBSEA_REPLAY (element), playlist->last, &playback.from, &playback.until);
  return playback_new (playlist, playback, notes);
}

const Element mission_src_element = {
  .name = "mission-src",
  .title = "Recording source",
  .description = "Plays MCAP recordings exactly as they were written, at any rate and from any position",
  .example = "mission-src location=dive.mcap rate=10 ! info-sink",
  .input = { playlist_suits, CLAIM_RECORDING },
  .base = subsea_replay_get_type,
  .options_size = sizeof (Options),
  .defaults = &(const Options){ .pings = TRUE },
  .properties = properties,
  .prepare = prepare,
  .build_for = build_for,
};
