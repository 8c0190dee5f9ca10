/* What the readers of the makers' own formats share. */
#include "sonar-file.h"

#include "angle.h"
#include "bare-ping.h"
#include "kernels.h"
#include "ping-pairer.h"
#include "sonar-options.h"
#include "text.h"

#define PREVIEW_SIZE (1 << 20) /* bytes that are searched for beams before the choice: a few pings of any sonar */
#define LEAST_RANGE 0.1        /* m */
#define GREATEST_RANGE 50e3    /* m */
#define NEARLY_NORTH (3 * DEGREE) /* a heading of zero that follows one within this is a measurement */

gint64
sonar_file_assume_start (SonarFile *self)
{
  const ParserSetup *setup = &self->parser.setup;

  if (!self->has_warned_of_date && setup->vehicle->start_time == 0)
    notes_warn (setup->notes,
                "%s: has no date, so its times count from 1970. To use it with a track or with logs, set time "
                "under [start] in the vehicle file.",
                setup->name);
  self->has_warned_of_date = TRUE;
  return setup->vehicle->start_time;
}

SubseaPing
sonar_ping_model (const Beam *beam)
{
  SubseaSwath silent = bare_swath (0, 0, 0);

  return (SubseaPing){
    .pose = POSE_UNKNOWN,
    .flags = beam->side == BEAM_DOWNWARD ? SUBSEA_PING_DOWNWARD : 0,
    .altitude = NAN,
    .frequency = beam->frequency,
    .sound_speed = USUAL_SOUND_SPEED,
    .swath = { silent, silent },
  };
}

SubseaSide
sonar_ping_set_swath (SubseaPing *model, BeamSide side, guint count, double start, double spacing)
{
  SubseaSide place = side == BEAM_PORT ? SUBSEA_PORT : SUBSEA_STARBOARD;

  model->swath[place] = bare_swath (count, start, spacing);
  return place;
}

static gboolean
has_valid_ranges (const SubseaPing *ping)
{
  FOR_EACH_SIDE (side) {
    const SubseaSwath *swath = &ping->swath[side];
    if (swath->count > 0 && !(swath->start >= 0 && swath->spacing > 0 && swath_end (swath) <= GREATEST_RANGE))
      return FALSE;
  }
  return ping_range (ping) >= LEAST_RANGE;
}

SubseaPing *
sonar_file_build (SonarFile *self, const SubseaPing *model)
{
  if (has_valid_ranges (model))
    return ping_build (&self->slot, model);

  notes_count (self->parser.setup.notes, "%s: ping %s has no range between 0.1 m and 50 km, and was left out.",
               self->parser.setup.name, text_count (model->number).text);
  return NULL;
}

static void
emit_whole (SubseaRecord *record, gpointer data)
{
  SonarFile *self = data;
  SubseaPose *pose = &record_as_ping (record)->pose;

  /* A heading that is not used is zero, and must not pass for a measurement. */
  if (pose->heading == 0 && !(self->pings > 0 && fabs (self->last_heading) < NEARLY_NORTH))
    pose->heading = NAN;
  self->last_heading = pose->heading;
  self->pings++;
  parser_emit (&self->parser, record);
}

void
sonar_file_emit (SonarFile *self, SubseaPing *ping)
{
  const SonarOptions *options = self->parser.setup.options;
  Notes *notes = self->parser.setup.notes;
  if (!self->pairer)
    self->pairer = stage_chain (ping_pairer_new (notes), stage_new_callback (emit_whole, self, notes), NULL);

  /* The stage that applies a stated order expects port to have been read as far first. */
  if (options->port_order != PORT_ORDER_AUTO && !self->is_port_far_first && !(ping->flags & SUBSEA_PING_RAW_CHIRP))
    kernels ()->reverse (subsea_ping_samples (ping, SUBSEA_PORT), ping->swath[SUBSEA_PORT].count);

  ping->header.time = MAX (ping->header.time, 0);
  stage_push (self->pairer, &ping->header);
}

void
sonar_file_finish (SonarFile *self)
{
  Parser *parser = &self->parser;
  guint64 count = self->finder.frames.sound;

  if (self->pairer)
    stage_finish (self->pairer);
  frame_finder_finish (&self->finder, self->pings);

  if (self->pings > 0)
    beam_list_report (&self->beams, parser->setup.notes);
  else if (count > 0)
    parser_refuse (parser, "%s: has no pings. It holds %s %s%s, but none with echoes that can be read.",
                   parser->setup.name, text_count (count).text, self->finder.rules->noun, text_plural (count));
  else
    parser_refuse (parser, "%s: has no pings. It ends before the first whole one. Copy or export it again.",
                   parser->setup.name);
}

static void
preview_beams (SonarFile *self, const SonarLayout *layout, Cursor input)
{
  FrameFinder quiet = frame_finder_new (&layout->frames, self, layout->header_size, NULL, NULL);
  Beam beam;

  for (Cursor frame; frame_finder_next (&quiet, &input, TRUE, &frame);)
    if (layout->identify (self, frame, &beam))
      beam_list_add (&self->beams, &beam);
}

static void
start (SonarFile *self, const SonarLayout *layout, Cursor *input)
{
  const ParserSetup *setup = &self->parser.setup;
  Cursor header = cursor_take (input, MIN (layout->header_size, input->size));

  self->finder = frame_finder_new (&layout->frames, self, header.size, setup->name, setup->notes);
  if (layout->read_header)
    layout->read_header (self, header);
  preview_beams (self, layout,
                 cursor_new (input->data + header.size, MIN (input->size, PREVIEW_SIZE) - header.size));
}

static void
take_frame (SonarFile *self, const SonarLayout *layout, Cursor frame)
{
  if (layout->observe)
    layout->observe (self, frame);

  Beam beam;
  Beam *entry = layout->identify (self, frame, &beam) ? beam_list_add (&self->beams, &beam) : NULL;
  if (!entry)
    return;

  entry->pings++;
  if (beam_list_wants (&self->beams, &beam, &self->parser))
    layout->read (self, frame, &beam);
}

gsize
sonar_file_parse (Parser *parser, const SonarLayout *layout, const guint8 *data, gsize size, gboolean at_end)
{
  SonarFile *self = (SonarFile *) parser;
  Cursor input = cursor_new (data, size);

  if (!self->finder.rules && size < PREVIEW_SIZE && !at_end)
    return 0;
  if (!self->finder.rules)
    start (self, layout, &input);

  for (Cursor frame; !parser->error && frame_finder_next (&self->finder, &input, at_end, &frame);)
    take_frame (self, layout, frame);
  if (at_end)
    sonar_file_finish (self);
  return input.position;
}

void
sonar_file_clear (Parser *parser)
{
  SonarFile *self = (SonarFile *) parser;
  g_clear_pointer (&self->pairer, stage_free);
  record_slot_clear (&self->slot);
}
