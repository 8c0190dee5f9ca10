/* rehearsal-src: serves a recording as devices, and says which command reads them. */
#include "element.h"
#include "playback.h"
#include "posting.h"
#include "rehearsal.h"

#include <glib/gstdio.h>

typedef struct {
  Locations locations;
  RehearsalOptions rehearsal;
} Options;

#define AT(member) offsetof (Options, rehearsal.member)

static const Property properties[] = {
  LOCATIONS_OF (offsetof (Options, locations), "A recording or a folder of them, as a path or a file:// URI"),
  { "rate", PROPERTY_NUMBER, AT (rate), "Play at this multiple of the recording's own speed", 0.01, 1000 },
  { "jitter", PROPERTY_NUMBER, AT (roughness.jitter), "As devices: delay each message by up to this many seconds",
    0, 10 },
  { "split", PROPERTY_SWITCH, AT (roughness.split), "As devices: cut each message in two at a random place" },
  { "sonar", PROPERTY_CHOICE, AT (sonar), "As devices: the sonar's protocol; omniscan has a port for each side",
    .choices = "xtf|omniscan" },
  { "first-port", PROPERTY_COUNT, AT (first_port), "As devices: count their ports up from this; 0 takes free ones",
    0, 65500 },
  { NULL },
};

/* What the rehearsal needs for as long as it runs. It ends the chain. */
typedef struct {
  Stage stage;
  Playlist *playlist;
  Vehicle *vehicle;
  char *vehicle_copy; /* the path of the recorded vehicle file, written out for the other command */
} Belongings;

static void
clear (Stage *stage)
{
  Belongings *own = (Belongings *) stage;

  if (own->vehicle_copy)
    g_unlink (own->vehicle_copy);
  g_free (own->vehicle_copy);
  g_clear_pointer (&own->vehicle, vehicle_free);
  playlist_free (own->playlist);
}

static void
use_recorded_vehicle (Belongings *own, const RecordingFacts *facts)
{
  GError *error = NULL;

  own->vehicle = vehicle_new (facts->vehicle, facts->name, &error);
  int descriptor = own->vehicle ? g_file_open_tmp ("vehicle-XXXXXX.ini", &own->vehicle_copy, &error) : -1;
  if (descriptor >= 0 && g_close (descriptor, &error))
    g_file_set_contents (own->vehicle_copy, facts->vehicle, -1, &error);
  if (error)
    notes_take_error (own->stage.notes, error);
}

static void
append_word (GString *line, const char *word)
{
  g_autofree char *quoted = g_shell_quote (word);
  g_string_append_printf (line, " %s", quoted);
}

static void
announce (GstElement *element, const Stage *rehearsal, const char *vehicle)
{
  g_auto (GStrv) locations = rehearsal_list_locations (rehearsal);
  g_autoptr (GString) line = g_string_new ("subsea serve");

  for (char **location = locations; *location; location++)
    append_word (line, *location);
  if (vehicle)
    append_word (g_string_append (line, " --vehicle"), vehicle);

  GstStructure *notice = gst_structure_new (
      SUBSEA_NOTICE_MESSAGE, "text", G_TYPE_STRING,
      "The devices are ready, and play once this command connects:", "command", G_TYPE_STRING, line->str, NULL);
  post_fields (element, notice);
}

static Stage *
build_for (GstElement *element, gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .clear = clear };
  const Options *options = data;
  Belongings *own = stage_new (&klass, sizeof *own, notes);
  g_autofree char *given_vehicle = NULL;

  g_object_get (element, "vehicle", &given_vehicle, NULL);
  own->playlist = playlist_new (&options->locations);
  if (!given_vehicle && playlist_find_vehicle (own->playlist))
    use_recorded_vehicle (own, playlist_find_vehicle (own->playlist));

  Stage *rehearsal = rehearsal_new (playback_new (own->playlist, PLAYBACK_DEFAULTS, notes), own->playlist->kinds,
                                    &options->rehearsal, own->vehicle ? own->vehicle : vehicle);
  if (!notes_error (notes))
    announce (element, rehearsal, given_vehicle ? given_vehicle : own->vehicle_copy);
  return stage_chain (rehearsal, &own->stage, NULL);
}

const Element rehearsal_src_element = {
  .name = "rehearsal-src",
  .title = "Rehearsal",
  .description = "Serves a recording on loopback in the devices' own protocols; no records leave its pad",
  .example = "rehearsal-src location=dive.mcap first-port=9000 ! fakesink async=false",
  .input = { playlist_suits, CLAIM_RECORDING },
  .base = subsea_source_get_type,
  .options_size = sizeof (Options),
  .defaults = &(const Options){ .rehearsal.rate = 1 },
  .properties = properties,
  .build_for = build_for,
};
