/* Resamples pings from slant range to ground range on a flat seabed. */
#include "slant-range.h"

#include "kernels.h"
#include "ping.h"
#include "scalar.h"

#include <string.h>

#define MOST_SAMPLES (1 << 20) /* a short window far away must not become an endless swath */

typedef struct {
  Stage stage;
  RecordSlot slot;
} SlantRange;

/* Horizontal distance to an echo on a flat seabed; 0 inside the water column. */
static double
ground_range (double slant_range, double nadir_range)
{
  return sqrt (MAX (square (slant_range) - square (nadir_range), 0));
}

static void
project (const SubseaPing *slanted, SubseaPing *level, SubseaSide side, double nadir)
{
  const SubseaSwath *from = &slanted->swath[side], *to = &level->swath[side];
  float *out = subsea_ping_samples (level, side);

  /* The sample that the first return falls in is partly water. */
  SubseaSwath seabed = *from;
  seabed.blind_range = MAX (known_or (from->blind_range, 0), nadir);
  float last = nextafterf (from->count - 1, 0), first = MIN (swath_first_seabed (&seabed), last);

  kernels ()->project_to_ground (subsea_ping_samples (slanted, side), out, to->count, nadir / from->spacing,
                                 from->start / from->spacing + 0.5, first, last);
  memset (out, 0, swath_first_seabed (to) * sizeof *out);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  const SubseaPing *slanted = record_as_sidescan_ping (record);
  if (!slanted || slanted->flags & SUBSEA_PING_GROUND_RANGE) {
    stage_emit (stage, record);
    return;
  }

  SubseaPing model = *slanted;
  double nadir[2];
  model.flags |= SUBSEA_PING_GROUND_RANGE;

  FOR_EACH_SIDE (side) {
    const SubseaSwath *from = &slanted->swath[side];
    SubseaSwath *to = &model.swath[side];
    double blind_range = MAX (known_or (from->blind_range, 0), from->start);

    nadir[side] = ping_nadir_range (slanted, side);
    to->start = 0;
    to->blind_range = blind_range > nadir[side] + from->spacing ? ground_range (blind_range, nadir[side]) : 0;
    to->count =
        from->count < 2 ? 0 : MIN (ground_range (swath_end (from), nadir[side]) / from->spacing, MOST_SAMPLES);
  }

  SubseaPing *level = ping_build (&((SlantRange *) stage)->slot, &model);
  FOR_EACH_SIDE (side)
    if (level->swath[side].count > 0)
      project (slanted, level, side, nadir[side]);
  stage_emit (stage, &level->header);
}

static void
clear (Stage *stage)
{
  record_slot_clear (&((SlantRange *) stage)->slot);
}

Stage *
slant_range_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .clear = clear };
  return stage_new (&klass, sizeof (SlantRange), notes);
}
