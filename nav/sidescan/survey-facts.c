/* Counts and measures the pings of a stream, for `subsea info`. */
#include "survey-facts.h"

#include "extent.h"
#include "figures.h"
#include "file-tally.h"
#include "ping.h"
#include "text.h"

typedef struct {
  guint64 pings;
  guint samples;
  double range;
} Echoes;

typedef struct {
  Stage stage;
  FileTally file;
  guint64 file_side_pings;
  Echoes side, downward;
  Extent extent;
} Facts;

static void
end_file (Facts *self)
{
  g_autofree char *fault = file_tally_explain_no_position (&self->file);
  if (fault)
    notes_warn (self->stage.notes, "%s", fault);
  if (self->file.pings > 0 && self->file_side_pings == 0)
    notes_warn (self->stage.notes, "%s: holds no side-scan, only a downward beam, of which %s ping%s read.",
                file_tally_name (&self->file), text_count (self->file.pings).text,
                self->file.pings == 1 ? " was" : "s were");
  self->file_side_pings = 0;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Facts *self = (Facts *) stage;
  const SubseaPing *ping = record_as_ping (record);

  if (record_starts_file (record, SUBSEA_KIND_PING))
    end_file (self);
  file_tally_add (&self->file, record);

  if (ping) {
    Echoes *echoes = ping->flags & SUBSEA_PING_DOWNWARD ? &self->downward : &self->side;
    extent_add_time (&self->extent, record->time);
    self->file_side_pings += echoes == &self->side;
    echoes->pings++;
    echoes->samples =
        MAX (echoes->samples, MAX (ping->swath[SUBSEA_PORT].count, ping->swath[SUBSEA_STARBOARD].count));
    echoes->range = MAX (echoes->range, ping_range (ping));
    extent_add_position (&self->extent, pose_position (&ping->pose));
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Facts *self = (Facts *) stage;
  end_file (self);

  if (self->side.pings + self->downward.pings == 0) {
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No pings came, so there is no survey to describe. " NO_PINGS_ADVICE);
    return;
  }
  notes_figure (stage->notes, "pings", g_variant_new_uint64 (self->side.pings));
  notes_figure (stage->notes, "samples_per_side", g_variant_new_uint32 (self->side.samples));
  figure_set_rounded (stage->notes, "range_m", self->side.range, 3);
  if (self->downward.pings > 0) {
    notes_figure (stage->notes, "downward_pings", g_variant_new_uint64 (self->downward.pings));
    notes_figure (stage->notes, "downward_samples", g_variant_new_uint32 (self->downward.samples));
    figure_set_rounded (stage->notes, "downward_range_m", self->downward.range, 3);
  }
  extent_report (&self->extent, stage->notes);
}

static void
clear (Stage *stage)
{
  file_tally_clear (&((Facts *) stage)->file);
}

Stage *
survey_facts_new (Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  return stage_new (&klass, sizeof (Facts), notes);
}
