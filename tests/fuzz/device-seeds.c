/* Writes half a second of a simulated survey in each device's protocol, as files in the folder that it is given. */
#include "protocol.h"
#include "sim-source.h"

#define SPAN (SUBSEA_SECOND / 2)

typedef struct {
  const Protocol *protocol;
  DeviceWriter writer;
  GByteArray *bytes;
} Device;

static void
write_record (SubseaRecord *record, gpointer data)
{
  Device *device = data;
  if (record->time <= SIM_START_TIME + SPAN && device->protocol->write)
    device->protocol->write (&device->writer, record, device->bytes);
}

static GByteArray *
imitate (const Protocol *protocol)
{
  SimOptions options = sim_options_default;
  options.lines = 0;
  options.rest = 1;
  options.samples = 32;
  options.imu_rate = options.fix_rate = 5;
  options.fixes = SIM_FIXES_GNSS;
  if (protocol->formats[0]->kind == SUBSEA_KIND_SCAN_BEAM)
    options.payload = SIM_PAYLOAD_SCANNING;

  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, NULL, NULL);
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  Device device = { protocol, { vehicle }, g_byte_array_new () };
  g_autoptr (Stage) chain = stage_chain (sim_source_new (&options, vehicle, notes),
                                         stage_new_callback (write_record, &device, notes), NULL);

  stage_run (chain);
  return device.bytes;
}

int
main (int argc, char **argv)
{
  for (const Protocol *const *protocol = all_protocols; argc == 2 && *protocol; protocol++) {
    g_autoptr (GByteArray) bytes = imitate (*protocol);
    g_autofree char *path = g_build_filename (argv[1], (*protocol)->name, NULL);
    if (!g_file_set_contents (path, (const char *) bytes->data, bytes->len, NULL))
      return 1;
  }
  return argc != 2;
}
