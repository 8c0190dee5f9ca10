/* The beams of a scanning sonar as one stream. */
#include "scan-source.h"

#include "scalar.h"
#include "scan-beam.h"

#define USUAL_SOUND_SPEED 1500 /* m/s */
#define LEAST_SOUND_SPEED 1300

typedef struct {
  Stage stage;
  const Vehicle *vehicle;
  Euler rotation;
  guint64 beams;
} Mounter;

double
scan_sound_speed (const ParserSetup *setup)
{
  const ScanOptions *options = setup->options;
  if (options && options->sound_speed >= LEAST_SOUND_SPEED)
    return options->sound_speed;
  return setup->vehicle->water.sound_speed > 0 ? setup->vehicle->water.sound_speed : USUAL_SOUND_SPEED;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Mounter *self = (Mounter *) stage;
  SubseaScanBeam *beam = record_as_scan_beam (record);

  if (beam) {
    vec3_store (self->vehicle->scanning_sonar.mount.position, beam->position);
    vec3_store (vec3 (self->rotation.roll, self->rotation.pitch, self->rotation.yaw), beam->rotation);
    beam->vertical_beam = known_or (self->vehicle->scanning_sonar.vertical_beam, beam->vertical_beam);
    beam->horizontal_beam = known_or (self->vehicle->scanning_sonar.horizontal_beam, beam->horizontal_beam);
    beam->number = self->beams++;
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  notes_figure (stage->notes, "beams", g_variant_new_uint64 (((Mounter *) stage)->beams));
}

Stage *
scan_source_new (Stage *reader, const ScanOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  Mounter *self = stage_new (&klass, sizeof *self, notes);
  Quat body_from_head = vehicle->scanning_sonar.mount.body_from_sensor;

  /* The vehicle file may have turned it over already. */
  if (options->is_upside_down && quat_rotate (body_from_head, vec3 (0, 0, 1)).z > 0)
    body_from_head = quat_multiply (body_from_head, quat_exp (vec3 (G_PI, 0, 0)));
  if (options->sound_speed != 0 && options->sound_speed < LEAST_SOUND_SPEED)
    notes_fail (notes, NAV_ERROR_SETTING, "--sound-speed is too low for water. Give it in m/s, such as 1480.");

  self->vehicle = vehicle;
  self->rotation = quat_to_euler (body_from_head);
  return stage_chain (reader, &self->stage, NULL);
}
