/* waterfall-sink: writes a whole waterfall as one PNG. */
#include "element.h"
#include "prepare.h"
#include "waterfall-picture.h"

static const Property properties[] = {
  { "location", PROPERTY_LOCATION, offsetof (WaterfallPictureOptions, location), "The picture to write" },
  { "width", PROPERTY_COUNT, offsetof (WaterfallPictureOptions, width),
    "Of the picture, in pixels; 0 is one for each sample", 0, 65536 },
  { "palette", PROPERTY_CHOICE, offsetof (WaterfallPictureOptions, palette), "The colours",
    .choices = PALETTE_NAMES },
  { "bottom-line", PROPERTY_SWITCH, offsetof (WaterfallPictureOptions, bottom_line), "Draw the tracked bottom" },
  { "echogram", PROPERTY_SWITCH, offsetof (WaterfallPictureOptions, echogram),
    "Draw a downward beam as a sounder does: a column for each ping, and the surface at the top" },
  { NULL },
};

static Stage *
build (gconstpointer data, const Vehicle *vehicle, Notes *notes)
{
  const WaterfallPictureOptions *options = data;
  Stage *picture = waterfall_picture_new (options, notes);
  return options->bottom_line ? stage_chain (prepare_pings (SUBSEA_PING_BOTTOM_TRACKED, notes), picture, NULL)
                              : picture;
}

const Element waterfall_sink_element = {
  .name = "waterfall-sink",
  .title = "Waterfall picture",
  .description = "Writes pings as a PNG with a row for each, port on the left and the first ping at the top",
  .example = "sss-src location=survey.xtf ! waterfall-sink location=waterfall.png bottom-line=true",
  .base = subsea_sink_get_type,
  .options_size = sizeof (WaterfallPictureOptions),
  .properties = properties,
  .build = build,
};
