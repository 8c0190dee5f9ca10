/* The parsers that are no Format. */
#include "file-readers.h"

#include "address.h"
#include "altitude-reader.h"
#include "area.h"
#include "control-points.h"
#include "description.h"
#include "edits.h"
#include "g2o.h"
#include "octomap-file.h"
#include "recording.h"
#include "records.h"
#include "run-record.h"
#include "tide.h"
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
read_area (const char *path, Notes *notes)
{
  g_autoptr (Area) area = area_read (path, NULL);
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
read_edits (const char *path, Notes *notes)
{
  g_autoptr (Edits) edits = edits_read (path, NULL);
  if (!edits)
    return;

  g_autoptr (GString) text = edits_spell (edits);
  edits_find_bottom (edits, 1718532001 * SUBSEA_SECOND);
  g_assert (g_utf8_validate (text->str, -1, NULL));
}

static void
read_g2o (const char *path, Notes *notes)
{
  g_autoptr (PoseGraph) graph = g2o_read (path, notes, NULL);
}

static void
read_octomap (const char *path, Notes *notes)
{
  g_autoptr (Octree) tree = octomap_read (path, NULL);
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
read_run_record (const char *path, Notes *notes)
{
  g_autoptr (RunRecord) record = run_record_read (path, NULL);
}

static void
read_tide (const char *path, Notes *notes)
{
  g_autoptr (Tide) tide = tide_read (path, notes);
  if (tide)
    tide_find_level (tide, 1718532001 * SUBSEA_SECOND);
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
  { "area", read_area },
  { "control_points", read_control_points },
  { "description", read_description },
  { "edits", read_edits },
  { "g2o", read_g2o },
  { "octomap", read_octomap },
  { "recording", read_recording },
  { "run_record", read_run_record },
  { "tide", read_tide },
  { "track_file", read_track },
  { "vehicle", read_vehicle },
  { NULL },
};
