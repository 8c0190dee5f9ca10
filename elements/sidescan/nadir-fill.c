/* nadir-fill: fills the strip under the sonar. */
#include "nadir-fill.h"
#include "angle.h"
#include "element.h"
#include "prepare.h"

typedef struct {
  double angle;
} Options;

/* Within this, one sample is stretched over about four times its length or more. */
static const Options defaults = { 15 * DEGREE };

static const Property properties[] = {
  { "angle-deg", PROPERTY_DEGREES, offsetof (Options, angle),
    "Fill the nadir out to this many degrees from the vertical", 0, 70 },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (prepare_pings (SUBSEA_PING_NORMALIZED | SUBSEA_PING_GROUND_RANGE, notes),
                      nadir_fill_new (((const Options *) options)->angle, notes), NULL);
}

const Element nadir_fill_element = {
  .name = "nadir-fill",
  .title = "Nadir fill",
  .description =
      "Fills the smeared strip under the sonar with seabed like that beside it; any real look wins over it",
  .example =
      "sss-src location=survey.xtf ! georeference ! nadir-fill ! cartesian-mapper ! geotiff-sink location=map.tif",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .defaults = &defaults,
  .properties = properties,
  .build = build,
};
