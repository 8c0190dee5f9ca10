/* destripe: removes stripes across the track. */
#include "destripe.h"
#include "element.h"
#include "prepare.h"

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stage_chain (prepare_pings (SUBSEA_PING_NORMALIZED, notes), destripe_new (notes), NULL);
}

const Element destripe_element = {
  .name = "destripe",
  .title = "Destriper",
  .description = "Brings each ping to the brightness of those around it, and keeps objects and their shadows",
  .example = "sss-src location=survey.xtf ! destripe ! waterfall-sink location=waterfall.png",
  .base = subsea_filter_get_type,
  .build = build,
};
