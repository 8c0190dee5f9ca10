/* Decides which pings are drawn and which follow each other, and cuts the track into stretches. */
#include "mapper.h"

#include "file-tally.h"
#include "ping-rhythm.h"
#include "ping.h"
#include "share.h"
#include "stretch.h"
#include "text.h"
#include "utc.h"

#define STRETCH_PINGS 96
#define STRETCH_TIME (10 * SUBSEA_SECOND) /* a live map grows at least this often */
#define MOST_CELLS_A_SIDE 50000

const MapperOptions mapper_defaults = {
  .method = MAP_FAST,
  .overlap = SUBSEA_OVERLAP_BLEND,
  .neighbours = 4,
  .neighbour_radius = 0.3,
  .variance_limit = 0.005,
  .least_probability = 0.1,
};

typedef struct {
  Stage stage;
  MapperOptions options;
  MapGrid *grid;
  LineChain *chains[2];
  StretchPainter *painter;

  SubseaPatch model; /* of the stretch that is being gathered */
  guint stretch_pings;
  gint64 stretch_start, last_time;
  double period;      /* s between pings; 0 while unknown */
  gboolean was_drawn; /* the last ping */

  FileTally file;
  guint64 file_drawn, file_headless, file_outside;
  char *unusable; /* why the last file gave nothing; it is the error if no other gives anything */
  guint64 pings, own_pings, patches;
} Mapper;

static void
draw_stretch (Mapper *self)
{
  LineRange sides[] = { line_chain_get_ready (self->chains[SUBSEA_PORT]),
                        line_chain_get_ready (self->chains[SUBSEA_STARBOARD]) };

  self->model.header.time = self->last_time;
  self->model.anchor_time = self->stretch_start + (self->last_time - self->stretch_start) / 2;
  if (!self->file.is_context)
    self->patches += stretch_painter_draw (self->painter, sides, &self->model, &self->stage);

  FOR_EACH_SIDE (side)
    line_chain_drop_ready (self->chains[side]);
  self->stretch_pings = 0;
}

static void
end_track (Mapper *self)
{
  FOR_EACH_SIDE (side)
    line_chain_break (self->chains[side]);
  draw_stretch (self);
  self->was_drawn = FALSE;
}

static gboolean
place (Mapper *self, const SubseaPing *ping, Placement *placement)
{
  if (!pose_has_position (&ping->pose))
    return FALSE;
  if (!isfinite (ping->pose.heading)) {
    self->file_headless++;
    return FALSE;
  }
  if (!map_grid_place (self->grid, ping, placement)) {
    self->file_outside++;
    return FALSE;
  }

  /* One such ping is a fault in the file. If there is no other, the resolution is at fault. */
  if (ping_range (ping) / placement->resolution <= MOST_CELLS_A_SIDE)
    return TRUE;
  if (self->pings == 0)
    notes_fail (self->stage.notes, NAV_ERROR_SETTING,
                "%s: a range of %s m would be more than the limit of %s cells. Choose a coarser --resolution.",
                file_tally_name (&self->file), text_number (ping_range (ping), 1).text,
                text_count (MOST_CELLS_A_SIDE).text);
  else
    notes_count (self->stage.notes, "%s: ping %s has a range of %s m, which is too many cells, and was left out.",
                 file_tally_name (&self->file), text_count (self->file.pings).text,
                 text_number (ping_range (ping), 0).text);
  return FALSE;
}

/* From here on, how pings are placed and averaged does not depend on those before. */
static void
start_afresh (Mapper *self)
{
  map_grid_drop_anchor (self->grid);
  FOR_EACH_SIDE (side)
    line_chain_end_average (self->chains[side]);
}

static void
add_ping (Mapper *self, const SubseaPing *ping)
{
  if (starts_minute (self->last_time, ping->header.time))
    start_afresh (self);

  Placement placement;
  if (!place (self, ping, &placement))
    return;

  /* A stretch is moved as one piece, so it lies in one area and at one time. */
  if (self->was_drawn && (placement.area_name != self->model.grid.area ||
                          ABS (ping->header.time - self->last_time) > 3 * STRETCH_TIME))
    end_track (self);
  self->model.grid = placement.grid;
  self->model.grid.area = placement.area_name;

  gboolean follows = self->was_drawn && ping_follows (ping, self->last_time, &self->period);
  FOR_EACH_SIDE (side)
    line_chain_add (self->chains[side], ping, side, &placement, follows);

  self->last_time = ping->header.time;
  if (self->stretch_pings++ == 0)
    self->stretch_start = self->last_time;
  self->was_drawn = TRUE;
  self->file_drawn++;
  self->pings++;
  self->own_pings += !self->file.is_context;

  if (self->stretch_pings == STRETCH_PINGS || self->last_time - self->stretch_start >= STRETCH_TIME)
    draw_stretch (self);
}

static char *
explain_undrawn (const Mapper *self)
{
  const char *name = file_tally_name (&self->file);

  if (self->file_outside > 0)
    return g_strdup_printf ("%s: %s pings lie where the map's CRS does not reach. Check --crs and --input-crs.",
                            name, text_count (self->file_outside).text);
  if (self->file_headless > 0)
    return g_strdup_printf (
        "%s: %s pings have no heading, and the vehicle moved too little to give a course, so they "
        "cannot be mapped. Give a track with headings with --track.",
        name, text_count (self->file_headless).text);
  return file_tally_explain_unmappable (&self->file);
}

static void
report_unusable (Mapper *self)
{
  if (self->unusable)
    notes_unused_input (self->stage.notes, "%s", self->unusable);
  g_clear_pointer (&self->unusable, g_free);
}

static void
end_file (Mapper *self)
{
  g_autofree char *fault = self->file.is_context ? NULL : explain_undrawn (self);

  if (fault && self->file_drawn > 0) {
    notes_warn (self->stage.notes, "%s", fault);
  } else if (fault) {
    report_unusable (self);
    self->unusable = g_steal_pointer (&fault);
  }
  self->file_drawn = self->file_headless = self->file_outside = 0;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Mapper *self = (Mapper *) stage;
  const SubseaPing *ping = record_as_sidescan_ping (record);

  /* Each patch belongs to one file. The last line stays open, so the next file's first strip joins on to it. */
  if (record_starts_file (record, SUBSEA_KIND_PING)) {
    draw_stretch (self);
    start_afresh (self);
    end_file (self);
    map_grid_start_file (self->grid);
  }
  file_tally_add (&self->file, record);
  if (ping && ping_range (ping) > 0)
    add_ping (self, ping);
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Mapper *self = (Mapper *) stage;
  end_file (self);
  end_track (self);
  notes_figure (stage->notes, "pings", g_variant_new_uint64 (self->own_pings));
  if (self->pings == 0 && self->options.is_optional)
    return;

  if (self->patches > 0 || notes_are_of_share (stage->notes))
    report_unusable (self);
  else if (self->unusable && self->options.is_optional)
    notes_warn (stage->notes, "%s", self->unusable);
  else if (self->unusable)
    notes_fail (stage->notes, NAV_ERROR_INPUT, "%s", self->unusable);
  else if (self->pings == 0 && self->file.pings == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT, "No pings came, so there is nothing to map. " NO_PINGS_ADVICE);
  else
    notes_fail (
        stage->notes, NAV_ERROR_INPUT,
        "%s: the pings cover no cell. Choose a finer --resolution, and check that the range reaches the seabed.",
        file_tally_name (&self->file));
}

static void
clear (Stage *stage)
{
  Mapper *self = (Mapper *) stage;

  g_clear_pointer (&self->grid, map_grid_free);
  FOR_EACH_SIDE (side)
    line_chain_free (self->chains[side]);
  stretch_painter_free (self->painter);
  file_tally_clear (&self->file);
  g_free (self->unusable);
}

Stage *
mapper_new (const MapperOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Mapper *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->options = *options;
  self->model = (SubseaPatch){ .header.kind = SUBSEA_KIND_PATCH,
                               .overlap = options->overlap,
                               .extra = map_method_extra (options->method) };
  self->painter = stretch_painter_new (&self->options);
  FOR_EACH_SIDE (side)
    self->chains[side] = line_chain_new (options->method == MAP_FAST);

  self->grid = map_grid_new (options->crs, options->resolution, &error);
  if (!self->grid)
    notes_take_error (notes, error);
  return &self->stage;
}
