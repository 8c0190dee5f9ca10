/* Leaves out the pings and the samples that were not asked for. */
#include "selection.h"

#include "ping.h"
#include "share.h"
#include "text.h"
#include "utc.h"

typedef struct {
  Stage stage;
  Selection wanted;
  gint64 first_time, last_time;
  guint64 seen, in_time, kept;
} Selector;

static gboolean
is_in_time (const Selector *self, gint64 time)
{
  const Selection *wanted = &self->wanted;
  double seconds = utc_to_seconds (time - self->first_time);

  return (wanted->start == 0 || seconds >= wanted->start) && (wanted->end == 0 || seconds <= wanted->end) &&
         time >= wanted->from && (wanted->until == 0 || time <= wanted->until);
}

static void
crop (const Selection *wanted, SubseaPing *ping)
{
  if (wanted->sides != SIDES_BOTH)
    ping->swath[wanted->sides == SIDES_PORT ? SUBSEA_STARBOARD : SUBSEA_PORT].count = 0;

  FOR_EACH_SIDE (side) {
    SubseaSwath *swath = &ping->swath[side];
    if (wanted->max_range > 0 && swath->count > 0 && swath_end (swath) > wanted->max_range)
      swath->count = MAX (round ((wanted->max_range - swath->start) / swath->spacing), 0);
  }
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Selector *self = (Selector *) stage;
  SubseaPing *ping = record_as_ping (record);

  if (ping) {
    if (self->seen++ == 0)
      self->first_time = record->time;
    self->last_time = MAX (self->last_time, record->time);
    if (!is_in_time (self, record->time))
      return;

    self->in_time++;
    if (record_as_sidescan_ping (record))
      crop (&self->wanted, ping);
    self->kept += ping_range (ping) > 0;
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Selector *self = (Selector *) stage;
  if (notes_are_of_share (stage->notes))
    return;

  g_autofree char *first = utc_to_iso (self->first_time), *last = utc_to_iso (self->last_time);
  if (self->seen > 0 && self->in_time == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No ping lies in the time that was asked for. They run for %s s, from %s to %s.",
                text_number (utc_to_seconds (self->last_time - self->first_time), 1).text, first, last);
  else if (self->seen > 0 && self->kept == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No ping has samples on that side and within that range. subsea info lists the channels.");
}

Stage *
selection_new (const Selection *selection, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  Selector *self = stage_new (&klass, sizeof *self, notes);

  self->wanted = *selection;
  if (selection->end > 0 && selection->end <= selection->start)
    notes_fail (notes, NAV_ERROR_SETTING, "--end must be later than --start.");
  if (selection->until > 0 && selection->until <= selection->from)
    notes_fail (notes, NAV_ERROR_SETTING, "--until must be later than --from.");
  return &self->stage;
}
