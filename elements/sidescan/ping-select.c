/* ping-select: keeps a span of time, a range or a side. */
#include "element.h"
#include "pulse-compressor.h"
#include "selection.h"
#include "table-time.h"
#include "text.h"

#include <string.h>

typedef struct {
  Selection selection;
  char *from, *until;
} Options;

static const Property properties[] = {
  { "start", PROPERTY_NUMBER, offsetof (Options, selection.start), "Start this many seconds after the first ping",
    0, 1e9 },
  { "end", PROPERTY_NUMBER, offsetof (Options, selection.end),
    "End this many seconds after the first ping; 0 keeps all", 0, 1e9 },
  { "from", PROPERTY_TEXT, offsetof (Options, from),
    "Leave out the pings before this time, such as 2024-06-16T10:05:00Z" },
  { "until", PROPERTY_TEXT, offsetof (Options, until), "Leave out the pings after this time" },
  { "max-range", PROPERTY_NUMBER, offsetof (Options, selection.max_range),
    "Leave out the samples beyond this range in metres, as if the sonar had been set to it; 0 keeps all", 0,
    50000 },
  { "side", PROPERTY_CHOICE, offsetof (Options, selection.sides), "The sides to use",
    .choices = "both|port|starboard" },
  { NULL },
};

/* 0 if there is no @text. */
static gint64
read_time (const char *flag, const char *text, Notes *notes)
{
  TimeReader reader = { 0 };
  gint64 time = 0;

  if (text &&
      (time_read_text (&reader, (Span){ text, text + strlen (text) }, &time) != TIME_READ || reader.is_relative)) {
    g_autofree char *shown = text_for_display (text);
    notes_fail (notes, NAV_ERROR_SETTING,
                "--%s: \"%s\" is not a date and time. Write it as in 2024-06-16T10:05:00Z.", flag, shown);
  }
  return time;
}

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  Selection selection = options->selection;

  selection.from = read_time ("from", options->from, notes);
  selection.until = read_time ("until", options->until, notes);

  /* A raw chirp's echo from within the range lasts until beyond it. */
  Stage *selector = selection_new (&selection, notes);
  return selection.max_range > 0 ? stage_chain (pulse_compressor_new (NULL, notes), selector, NULL) : selector;
}

const Element ping_select_element = {
  .name = "ping-select",
  .title = "Ping selector",
  .description = "Keeps the pings of a span of time, and their samples on one side or within a range",
  .example = "sss-src location=survey.xtf ! ping-select side=port max-range=20 ! waterfall-sink location=port.png",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build = build,
};
