/* bottom-edit: applies a surveyor's corrections of the bottom line. */
#include "bottom-edit.h"
#include "element.h"
#include "prepare.h"

typedef struct {
  char *edits;
} Options;

static const Property properties[] = {
  { "edits", PROPERTY_LOCATION, offsetof (Options, edits), "The file of edits that a survey's report has saved" },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const Options *options = data;
  return stage_chain (prepare_pings (SUBSEA_PING_BOTTOM_TRACKED, notes), bottom_edit_new (options->edits, notes),
                      NULL);
}

const Element bottom_edit_element = {
  .name = "bottom-edit",
  .title = "Bottom line editor",
  .description = "Gives pings the bottom line that was redrawn in a survey's report, and sends the rows of that "
                 "report's waterfall on to survey-sink",
  .example =
      "sss-src location=survey.xtf ! georeference ! bottom-edit ! swath-normalize ! survey-sink location=package",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .properties = properties,
  .build = build,
};
