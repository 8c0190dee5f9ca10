/* The stages that bring pings up to what an element needs. */
#include "prepare.h"

#include "bottom-track.h"
#include "georeference.h"
#include "normalize.h"
#include "pulse-compressor.h"
#include "seabed-slope.h"
#include "slant-range.h"

static Stage *
put_before (Stage *first, Stage *rest)
{
  return stage_chain (first, rest, NULL);
}

Stage *
prepare_pings (SubseaPingFlags needs, Notes *notes)
{
  Stage *chain = NULL;
  g_assert (needs & PING_READY);

  if (needs & SUBSEA_PING_GROUND_RANGE)
    chain = put_before (seabed_slope_new (notes), slant_range_new (notes));
  if (needs & SUBSEA_PING_NORMALIZED)
    chain = put_before (normalize_new (&normalize_defaults, notes), chain);
  if (needs & (SUBSEA_PING_BOTTOM_TRACKED | SUBSEA_PING_NORMALIZED | SUBSEA_PING_GROUND_RANGE))
    chain =
        stage_chain (pulse_compressor_new (NULL, notes), bottom_track_new (&bottom_defaults, notes), chain, NULL);
  if (needs & SUBSEA_PING_GEOREFERENCED)
    chain = put_before (georeference_new (&georeference_defaults, notes), chain);
  return chain;
}
