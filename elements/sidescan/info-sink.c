/* info-sink: says what a stream holds. */
#include "element.h"
#include "stream-facts.h"
#include "survey-facts.h"

static Stage *
build (gconstpointer options, const Vehicle *vehicle, Notes *notes)
{
  return stream_facts_new (survey_facts_new (notes), notes);
}

const Element info_sink_element = {
  .name = "info-sink",
  .title = "Stream facts",
  .description =
      "Posts a summary with the times, bounds and counts of the records, and the size and range of the pings",
  .example = "sss-src location=survey.xtf ! georeference ! info-sink",
  .base = subsea_sink_get_type,
  .build = build,
};
