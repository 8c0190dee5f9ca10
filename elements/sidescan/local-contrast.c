/* local-contrast: shows detail in dark and bright seabed alike. */
#include "local-contrast.h"
#include "element.h"
#include "prepare.h"

typedef struct {
  double strength;
} Options;

static const Options defaults = { 0.7 };

static const Property properties[] = {
  { "strength", PROPERTY_NUMBER, offsetof (Options, strength),
    "Local contrast, from 0 for none to 1, which shows all detail but no wide changes of seabed", 0, 1 },
  { NULL },
};

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  double strength = ((const Options *) options)->strength;
  return stage_chain (prepare_pings (SUBSEA_PING_NORMALIZED, notes),
                      strength > 0 ? local_contrast_new (strength, notes) : NULL, NULL);
}

const Element local_contrast_element = {
  .name = "local-contrast",
  .title = "Local contrast",
  .description = "Evens out the brightness and the contrast of each neighbourhood, so that all show their detail",
  .example = "sss-src location=survey.xtf ! local-contrast strength=1 ! waterfall-sink location=waterfall.png",
  .base = subsea_filter_get_type,
  .options_size = sizeof (Options),
  .defaults = &defaults,
  .properties = properties,
  .build = build,
};
