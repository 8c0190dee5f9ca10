/* The beams of a scanning sonar as one stream, and what their parsers share. */
#include "scan-source.h"

#include "scalar.h"
#include "units.h"
#include "utc.h"

#define STEP_TIME 0.02 /* s for a head to turn one step and to send, on top of its listening */

typedef struct {
  Stage stage;
  guint64 beams;
} Counter;

static void
push (Stage *stage, SubseaRecord *record)
{
  if (record_as_scan_beam (record))
    record_as_scan_beam (record)->number = ((Counter *) stage)->beams++;
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  if (((Counter *) stage)->beams > 0)
    notes_figure (stage->notes, "beams", g_variant_new_uint64 (((Counter *) stage)->beams));
}

Stage *
scan_source_new (Stage *reader, const ScanOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };

  if (options->sound_speed != 0 && options->sound_speed < LEAST_SOUND_SPEED)
    notes_fail (notes, NAV_ERROR_SETTING, "--sound-speed is too low for water. Give it in m/s, such as 1480.");
  return stage_chain (reader, stage_new (&klass, sizeof (Counter), notes), NULL);
}

double
sound_speed_or_usual (double given)
{
  return given >= LEAST_SOUND_SPEED ? given : USUAL_SOUND_SPEED;
}

double
scan_sound_speed (const ParserSetup *setup)
{
  const ScanOptions *options = setup->options;
  return sound_speed_or_usual (options && options->sound_speed > 0 ? options->sound_speed
                                                                   : setup->vehicle->water.sound_speed);
}

void
scan_beam_mount (SubseaScanBeam *beam, const ParserSetup *setup, gboolean is_upside_down)
{
  const ScanOptions *options = setup->options;
  const Vehicle *vehicle = setup->vehicle;
  Quat body_from_head = vehicle->scanning_sonar.mount.body_from_sensor;

  /* The vehicle file may have turned it over already. */
  if ((is_upside_down || (options && options->is_upside_down)) &&
      quat_rotate (body_from_head, vec3 (0, 0, 1)).z > 0)
    body_from_head = quat_multiply (body_from_head, quat_exp (vec3 (G_PI, 0, 0)));

  Euler rotation = quat_to_euler (body_from_head);
  vec3_store (vec3 (rotation.roll, rotation.pitch, rotation.yaw), beam->rotation);
  vec3_store (vehicle->scanning_sonar.mount.position, beam->position);
  beam->vertical_beam = known_or (vehicle->scanning_sonar.vertical_beam, beam->vertical_beam);
  beam->horizontal_beam = known_or (vehicle->scanning_sonar.horizontal_beam, beam->horizontal_beam);
}

void
head_parser_emit (HeadParser *self, SubseaScanBeam *beam)
{
  const ParserSetup *setup = &self->device.parser.setup;
  if (!setup->is_live && self->elapsed == 0)
    notes_warn (setup->notes,
                "%s: a capture holds no times, so the beams are spaced at the head's usual pace. To use a sonar "
                "under way, capture it with subsea record.",
                setup->name);

  beam->header.time = self->elapsed;
  self->elapsed += utc_from_seconds (STEP_TIME + 2 * scan_beam_range (beam) / scan_sound_speed (setup));
  device_emit (&self->device, &beam->header, setup->is_live ? PARSER_CLOCK_NONE : PARSER_CLOCK_DEVICE);
}

void
head_parser_clear (Parser *parser)
{
  record_slot_clear (&((HeadParser *) parser)->slot);
  device_parser_clear (parser);
}
