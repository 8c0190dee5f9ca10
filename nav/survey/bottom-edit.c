/* Applies the redrawn stretches of the bottom line. */
#include "bottom-edit.h"

#include "edits.h"
#include "ping.h"
#include "text.h"
#include "utc.h"
#include "waterfall-row.h"

typedef struct {
  Stage stage;
  Edits *edits;
  gboolean follows_another;
  Floats scratch;
  EchoHistogram histogram; /* of no use here, but a row is not made without */
} BottomEdit;

static gboolean
redraw (const BottomEdit *self, SubseaPing *ping)
{
  double range = edits_find_bottom (self->edits, ping->header.time);
  if (!isfinite (range))
    return FALSE;

  if (ping->flags & (SUBSEA_PING_GROUND_RANGE | SUBSEA_PING_NORMALIZED)) {
    notes_count (
        self->stage.notes,
        "%s: the bottom line is redrawn for a ping that has been corrected for its altitude already, so that "
        "was not applied. Use raw pings, and put bottom-edit before swath-normalize.",
        self->edits->name);
    return FALSE;
  }
  if (range >= ping_range (ping)) {
    g_autofree char *time = utc_to_iso (ping->header.time);
    notes_count (self->stage.notes,
                 "%s: the bottom line at %s is redrawn at %s m, beyond the ping's range, so that was not applied.",
                 self->edits->name, time, text_number (range, 1).text);
    return FALSE;
  }

  ping->altitude = ping_altitude_from_nadir_range (ping, range);
  return TRUE;
}

static double
find_first_return (const SubseaPing *ping)
{
  return (ping_nadir_range (ping, SUBSEA_PORT) + ping_nadir_range (ping, SUBSEA_STARBOARD)) / 2;
}

static void
emit_row (BottomEdit *self, const SubseaPing *ping, double tracked, gboolean is_redrawn)
{
  EchoRow row = {
    .header = RECORD_HEADER (EchoRow, SUBSEA_KIND_ECHO_ROW, ping->header.time),
    .range = ping_range (ping),
    .bottom = find_first_return (ping),
    .tracked = tracked,
    .is_redrawn = is_redrawn,
  };

  waterfall_row_from_ping (ping, row.range, ROW_HALF_WIDTH, FALSE, row.codes, &self->histogram, &self->scratch);
  stage_emit (&self->stage, &row.header);
}

/* The stage before may have been given other edits, or none. */
static void
check_row (BottomEdit *self, const EchoRow *row)
{
  double range = edits_find_bottom (self->edits, row->header.time);

  self->follows_another = TRUE;
  if (range < row->range && !row->is_redrawn)
    notes_count (self->stage.notes,
                 "%s: a redrawn bottom line was not applied. Give these edits to the pipeline's bottom-edit too.",
                 self->edits->name);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  BottomEdit *self = (BottomEdit *) stage;
  SubseaPing *ping = record_as_sidescan_ping (record);

  if (record_as_echo_row (record))
    check_row (self, record_as_echo_row (record));
  if (ping && !self->follows_another && ping_range (ping) > 0) {
    double tracked = find_first_return (ping);
    gboolean is_redrawn = redraw (self, ping);
    if (!(ping->flags & SUBSEA_PING_GROUND_RANGE))
      emit_row (self, ping, tracked, is_redrawn);
  }
  stage_emit (stage, record);
}

static void
clear (Stage *stage)
{
  BottomEdit *self = (BottomEdit *) stage;
  g_clear_pointer (&self->edits, edits_free);
  floats_clear (&self->scratch);
}

Stage *
bottom_edit_new (const char *edits, Notes *notes)
{
  static const StageClass klass = { .push = push, .clear = clear };
  BottomEdit *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->edits = edits ? edits_read (edits, &error) : edits_new ();
  if (error)
    notes_take_error (notes, error);
  return &self->stage;
}
