/* Serves a recording on loopback as the devices that could have made it. */
#include "rehearsal.h"

#include "pacer.h"
#include "progress.h"
#include "rig.h"
#include "xtf-protocol.h"

#define STEP 0.001                          /* s, to which messages keep their times */
#define ACCEPT_PERIOD (SUBSEA_SECOND / 100) /* between looks for new clients */
#define GATHERING_TIME (2 * SUBSEA_SECOND)  /* after the first client, for those of the other devices */

typedef struct {
  Stage stage;
  Stage *pacer;
  GPtrArray *devices;

  gint64 last_accepted, first_client;
  gboolean is_playing;
  double progress;
} Rehearsal;

static void
write_record (SubseaRecord *record, gpointer data)
{
  Rehearsal *self = data;

  for (guint i = 0; i < self->devices->len; i++)
    mock_device_write (self->devices->pdata[i], record, monotonic_now ());
}

static void
accept_clients (Rehearsal *self, gint64 now)
{
  guint in_use = 0;
  for (guint i = 0; i < self->devices->len; i++)
    in_use += mock_device_accept (self->devices->pdata[i]);

  self->last_accepted = now;
  if (in_use == 0 || self->first_client == 0)
    self->first_client = in_use > 0 ? now : 0;
  self->is_playing |= in_use == self->devices->len || (in_use > 0 && now - self->first_client > GATHERING_TIME);
}

static double
produce (Stage *stage)
{
  Rehearsal *self = (Rehearsal *) stage;

  if (monotonic_now () - self->last_accepted >= ACCEPT_PERIOD)
    accept_clients (self, monotonic_now ());
  if (self->is_playing && self->progress < 1)
    self->progress = self->pacer->klass->produce (self->pacer);
  else
    g_usleep (ACCEPT_PERIOD / 1000);

  gboolean has_more = FALSE;
  for (guint i = 0; i < self->devices->len; i++)
    has_more |= mock_device_send (self->devices->pdata[i], monotonic_now ());
  return has_more ? progress_before_end (self->progress) : self->progress;
}

static void
clear (Stage *stage)
{
  Rehearsal *self = (Rehearsal *) stage;

  stage_free (self->pacer);
  g_ptr_array_unref (self->devices);
}

static void
add_device (Rehearsal *self, const Protocol *protocol, DeviceWriter writer, const RehearsalOptions *options)
{
  GError *error = NULL;
  guint16 port = options->first_port ? options->first_port + self->devices->len : 0;
  MockDevice *device = mock_device_new (protocol, &writer, port, options->roughness, &error);

  if (device)
    g_ptr_array_add (self->devices, device);
  else
    notes_take_error (self->stage.notes, error);
}

static void
add_devices (Rehearsal *self, KindSet kinds, const RehearsalOptions *options, const Vehicle *vehicle)
{
  DeviceWriter writer = { .vehicle = vehicle };
  gboolean has_pings = kind_set_has (kinds, SUBSEA_KIND_PING);

  if (has_pings && options->sonar == REHEARSAL_XTF)
    add_device (self, &xtf_protocol, writer, options);
  for (SubseaSide side = SUBSEA_PORT; side <= SUBSEA_STARBOARD; side++)
    if (has_pings && options->sonar == REHEARSAL_OMNISCAN)
      add_device (self, protocol_for_kind (SUBSEA_KIND_PING), (DeviceWriter){ .vehicle = vehicle, .side = side },
                  options);
  if (kind_set_has (kinds, SUBSEA_KIND_SCAN_BEAM))
    add_device (self, protocol_for_kind (SUBSEA_KIND_SCAN_BEAM), writer, options);

  for (const Protocol *const *protocol = all_protocols; *protocol; protocol++) {
    gboolean is_needed = FALSE;
    for (SubseaKind kind = SUBSEA_KIND_IMU; kind <= SUBSEA_KIND_FIX; kind++)
      is_needed |= kind_set_has (kinds, kind) && protocol_for_kind (kind) == *protocol;
    if (is_needed)
      add_device (self, *protocol, writer, options);
  }
}

Stage *
rehearsal_new (Stage *reader, KindSet kinds, const RehearsalOptions *options, const Vehicle *vehicle)
{
  static const StageClass klass = { .produce = produce, .clear = clear };
  Notes *notes = reader->notes;
  Rehearsal *self = stage_new (&klass, sizeof *self, notes);

  self->pacer =
      stage_chain (pacer_new (reader, options->rate, STEP), stage_new_callback (write_record, self, notes), NULL);
  self->devices = g_ptr_array_new_with_free_func ((GDestroyNotify) mock_device_free);
  add_devices (self, kinds, options, vehicle);
  if (self->devices->len == 0)
    notes_fail (notes, NAV_ERROR_INPUT,
                "The recording holds no sensor's measurements, so there is nothing to serve.");
  return &self->stage;
}

GStrv
rehearsal_list_locations (const Stage *rehearsal)
{
  const GPtrArray *devices = ((const Rehearsal *) rehearsal)->devices;
  GStrv locations = g_new0 (char *, devices->len + 1);

  for (guint i = 0; i < devices->len; i++)
    locations[i] = mock_device_location (devices->pdata[i]);
  return locations;
}
