/* Resamples pings from slant range to ground range on a flat seabed. */
#include "slant-range.h"

#include "file-tally.h"
#include "kernels.h"
#include "ping.h"
#include "scalar.h"
#include "text.h"

#include <string.h>

#define MOST_SAMPLES (1 << 20) /* a short window far away must not become an endless swath */

typedef struct {
  Stage stage;
  RecordSlot slot;
  FileTally file;
  guint64 short_pings;             /* of this file, that end above the seabed */
  double short_range, short_nadir; /* of the last of them */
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
end_file (Stage *stage)
{
  SlantRange *self = (SlantRange *) stage;

  if (self->short_pings > self->file.pings / 20)
    notes_warn (stage->notes,
                "%s: %s of its %s pings end above the seabed, so they hold only water: the range is %s m where the "
                "seabed is %s m down. If that altitude is wrong, correct it with --altitude.",
                file_tally_name (&self->file), text_count (self->short_pings).text,
                text_count (self->file.pings).text, text_number (self->short_range, 1).text,
                text_number (self->short_nadir, 1).text);
  self->short_pings = 0;
}

static void
note_if_short (SlantRange *self, const SubseaPing *ping, double nadir)
{
  if (ping_range (ping) > 0 && ping_range (ping) <= nadir) {
    self->short_pings++;
    self->short_range = ping_range (ping);
    self->short_nadir = nadir;
  }
}

static void
push (Stage *stage, SubseaRecord *record)
{
  SlantRange *self = (SlantRange *) stage;
  if (record_starts_file (record, SUBSEA_KIND_PING))
    end_file (stage);
  file_tally_add (&self->file, record);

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

  note_if_short (self, slanted, MIN (nadir[SUBSEA_PORT], nadir[SUBSEA_STARBOARD]));

  SubseaPing *level = ping_build (&self->slot, &model);
  FOR_EACH_SIDE (side)
    if (level->swath[side].count > 0)
      project (slanted, level, side, nadir[side]);
  stage_emit (stage, &level->header);
}

static void
clear (Stage *stage)
{
  record_slot_clear (&((SlantRange *) stage)->slot);
  file_tally_clear (&((SlantRange *) stage)->file);
}

Stage *
slant_range_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = end_file, .clear = clear };
  return stage_new (&klass, sizeof (SlantRange), notes);
}
