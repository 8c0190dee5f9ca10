/* The parsers that are no Format. */
#include "file-readers.h"

#include "address.h"
#include "altitude-reader.h"
#include "control-points.h"
#include "description.h"
#include "g2o.h"
#include "recording.h"
#include "records.h"
#include "track-reader.h"

static void
read_address (const char *path, Notes *notes)
{
  g_autofree char *text = vehicle_load_text (path, NULL);
  g_autoptr (Address) address = text ? address_new (text, NULL) : NULL;
}

static void
read_altitudes (const char *path, Notes *notes)
{
  g_autoptr (GArray) altitudes = altitudes_read (path, notes);
}

static void
read_control_points (const char *path, Notes *notes)
{
  g_autoptr (GArray) points = control_points_read (path, notes);
}

static void
read_description (const char *path, Notes *notes)
{
  g_autofree char *text = vehicle_load_text (path, NULL);
  g_autoptr (Description) description = text ? description_new (text, "input", NULL, NULL) : NULL;
}

static void
read_g2o (const char *path, Notes *notes)
{
  g_autoptr (PoseGraph) graph = g2o_read (path, notes, NULL);
}

static void
read_recording (const char *path, Notes *notes)
{
  g_autoptr (RecordingFacts) facts = recording_facts_new (path, NULL);
  g_autoptr (Recording) recording = recording_new (path, notes, NULL);

  for (SubseaRecord *record; recording && (record = recording_next (recording));)
    g_assert (record_is_sound (record, record->size));
}

static void
read_track (const char *path, Notes *notes)
{
  g_autoptr (Track) track = track_read (path, NULL, notes);
}

static void
read_vehicle (const char *path, Notes *notes)
{
  g_autofree char *text = vehicle_load_text (path, NULL);
  g_autoptr (Vehicle) vehicle = text ? vehicle_new (text, "input", NULL) : NULL;
}

const FileReader file_readers[] = {
  { "address", read_address },
  { "altitudes", read_altitudes },
  { "control_points", read_control_points },
  { "description", read_description },
  { "g2o", read_g2o },
  { "recording", read_recording },
  { "track_file", read_track },
  { "vehicle", read_vehicle },
  { NULL },
};
