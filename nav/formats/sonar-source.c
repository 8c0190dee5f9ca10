/* Side-scan recordings of any format as one stream of pings. */
#include "sonar-source.h"

#include "ping-clock.h"
#include "ping-pairer.h"
#include "ping.h"
#include "port-order.h"
#include "projection.h"
#include "scalar.h"
#include "units.h"

typedef struct {
  Stage stage;
  const double *sound_speed; /* the caller's, which may change between records */
  const Vehicle *vehicle;
} Corrector;

static void
override_vector (double values[3], Vec3 given)
{
  if (vec3_is_finite (given))
    vec3_store (given, values);
}

static void
correct_ping (const Corrector *self, SubseaPing *ping)
{
  const Vehicle *vehicle = self->vehicle;
  gboolean is_given = *self->sound_speed >= LEAST_SOUND_SPEED;
  if (!is_given && *self->sound_speed != 0)
    notes_count (self->stage.notes, "The sound speed was changed to one too low for water, which is not used.");

  double stretch =
      known_or ((is_given ? *self->sound_speed : self->vehicle->water.sound_speed) / ping->sound_speed, 1);
  ping->sound_speed *= stretch;

  FOR_EACH_SIDE (side) {
    SubseaSwath *swath = &ping->swath[side];
    swath->start *= stretch;
    swath->spacing *= stretch;

    override_vector (swath->position, vehicle->sidescan.position[side]);
    override_vector (swath->rotation, vehicle->sidescan.rotation);
    swath->tilt = known_or (vehicle->sidescan.tilt, swath->tilt);
    swath->vertical_beam = known_or (vehicle->sidescan.vertical_beam, swath->vertical_beam);
    swath->horizontal_beam = known_or (vehicle->sidescan.horizontal_beam, swath->horizontal_beam);
  }
}

static void
push (Stage *stage, SubseaRecord *record)
{
  if (record_as_ping (record))
    correct_ping ((Corrector *) stage, record_as_ping (record));
  stage_emit (stage, record);
}

Stage *
sonar_corrector_new (const double *sound_speed, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push };
  Corrector *corrector = stage_new (&klass, sizeof *corrector, notes);

  corrector->sound_speed = sound_speed;
  corrector->vehicle = vehicle;
  return &corrector->stage;
}

static void
check_options (const SonarOptions *options, Notes *notes)
{
  /* A mistyped CRS is the user's to fix at once, and not a fault of each file. */
  GError *error = NULL;
  g_autoptr (Projection) checked = options->input_crs ? projection_new (options->input_crs, &error) : NULL;
  if (error)
    notes_take_error (notes, error);
  if (options->sound_speed != 0 && options->sound_speed < LEAST_SOUND_SPEED)
    notes_fail (notes, NAV_ERROR_SETTING, "--sound-speed is too low for water. Give it in m/s, such as 1480.");
}

Stage *
sonar_source_new (const Locations *locations, Division division, const SonarOptions *options,
                  const Vehicle *vehicle, Notes *notes)
{
  check_options (options, notes);
  return stage_chain (file_source_new_divided (locations, division, "sss-src", options, vehicle, notes),
                      ping_clock_new (notes), port_order_new (options->port_order, FALSE, notes),
                      sonar_corrector_new (&options->sound_speed, vehicle, notes), NULL);
}

Stage *
sonar_source_from_devices (Stage *reader, const SonarOptions *options, const Vehicle *vehicle, Notes *notes)
{
  check_options (options, notes);
  return stage_chain (reader, ping_pairer_new (notes), ping_clock_new (notes),
                      port_order_new (options->port_order, TRUE, notes),
                      sonar_corrector_new (&options->sound_speed, vehicle, notes), NULL);
}
