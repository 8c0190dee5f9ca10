/* Watches which sensors speak at the start. */
#include "scan-aid.h"

#include "pose.h"
#include "readings.h"
#include "scalar.h"
#include "scan-beam.h"

#define PATIENCE (10 * SUBSEA_SECOND) /* for a DVL, whose log may start a little after the sonar's */

typedef struct {
  Stage stage;
  ScanAid *aid;
  const Vehicle *vehicle;

  RecordQueue *waiting; /* NULL once the aid is known */
  gboolean saw_beam, saw_dvl, saw_attitude, saw_compass;
  gint64 first_beam_time;
  SubseaPose first_pose; /* of a beam or a track point */
  SubseaPose standing;
} Finder;

static void
observe (Finder *self, const SubseaRecord *record)
{
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  const SubseaAttitude *attitude = record_as_attitude (record);

  self->saw_dvl |= record_as_dvl (record) != NULL;
  self->saw_attitude |= record_tells_attitude (record);
  self->saw_compass |= attitude && isfinite (attitude->heading);
  self->aid->has_depth |= record_as_depth (record) || (beam && !self->saw_attitude && isfinite (beam->pose.depth));

  if (!isfinite (self->first_pose.heading) && (beam || record->kind == SUBSEA_KIND_POSE))
    self->first_pose = beam ? beam->pose : ((const SubseaTrackPoint *) record)->pose;
}

static void
stand (Finder *self, SubseaScanBeam *beam)
{
  SubseaPose *pose = &self->standing;

  if (self->aid->has_turns) {
    pose->heading = known_or (beam->pose.heading, pose->heading);
    pose->roll = known_or (beam->pose.roll, pose->roll);
    pose->pitch = known_or (beam->pose.pitch, pose->pitch);
  }
  if (self->aid->has_depth)
    pose->depth = known_or (beam->pose.depth, pose->depth);
  beam->pose = *pose;
}

static void
pass (Finder *self, SubseaRecord *record)
{
  if (!self->aid->has_speed) {
    if (record->kind == SUBSEA_KIND_POSE)
      return;
    if (record_as_depth (record))
      self->standing.depth = record_as_depth (record)->depth - self->vehicle->depth.mount.position.z;
    if (record_as_scan_beam (record))
      stand (self, record_as_scan_beam (record));
  }
  stage_emit (&self->stage, record);
}

static SubseaPose
find_start (const Finder *self)
{
  const Vehicle *vehicle = self->vehicle;
  SubseaPose pose = POSE_UNKNOWN;

  pose_set_position (&pose,
                     isfinite (vehicle->start.latitude) ? vehicle->start : pose_position (&self->first_pose));
  if (!pose_has_position (&pose)) {
    pose_set_position (&pose, (GeoPoint){ 0, 0 });
    notes_warn (self->stage.notes, "Nothing says where the vehicle started, so the track starts at latitude 0 and "
                                   "longitude 0. Give the place under [start] in the vehicle file.");
  }
  pose.depth = known_or (vehicle->start_pose.depth, 0);
  pose.roll = pose.pitch = 0;
  pose.heading = known_or (self->first_pose.heading, known_or (vehicle->start_pose.heading, 0));
  return pose;
}

/* Poses that came without any reading were reckoned by the vehicle itself. */
static void
decide (Finder *self)
{
  ScanAid *aid = self->aid;

  aid->has_turns = isfinite (self->first_pose.heading);
  aid->has_speed =
      aid->has_turns && pose_has_position (&self->first_pose) && (self->saw_dvl || !self->saw_attitude);
  aid->has_north = aid->has_turns && (self->saw_compass || !self->saw_attitude);
  aid->has_depth |= aid->has_speed || isfinite (self->vehicle->start_pose.depth);
  if (!aid->has_speed)
    self->standing = find_start (self);
  notes_figure (self->stage.notes, "aided_by",
                g_variant_new_string (aid->has_speed   ? "dead reckoning"
                                      : aid->has_turns ? "heading"
                                                       : "nothing"));

  g_autoptr (RecordQueue) waiting = g_steal_pointer (&self->waiting);
  for (SubseaRecord *record; (record = record_queue_pop (waiting));)
    pass (self, record);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Finder *self = (Finder *) stage;
  if (record_as_scan_beam (record) && !self->saw_beam) {
    self->saw_beam = TRUE;
    self->first_beam_time = record->time;
  }
  if (!self->waiting) {
    pass (self, record);
    return;
  }

  observe (self, record);
  record_queue_push (self->waiting, record);
  if ((self->saw_dvl && self->saw_compass && isfinite (self->first_pose.heading)) ||
      (self->saw_beam && record->time - self->first_beam_time > PATIENCE) || record_queue_is_full (self->waiting))
    decide (self);
}

static void
finish (Stage *stage)
{
  Finder *self = (Finder *) stage;

  if (!self->saw_beam)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No beams of a scanning sonar came. Give its log, or a recording that holds it.");
  else if (self->waiting)
    decide (self);
}

static void
clear (Stage *stage)
{
  g_clear_pointer (&((Finder *) stage)->waiting, record_queue_free);
}

Stage *
scan_aid_finder_new (ScanAid *aid, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Finder *self = stage_new (&klass, sizeof *self, notes);

  self->aid = aid;
  self->vehicle = vehicle;
  self->waiting = record_queue_new ();
  self->first_pose = POSE_UNKNOWN;
  return &self->stage;
}

void
scan_aid_warn_of_north (const ScanAid *aid, const Vehicle *vehicle, Notes *notes)
{
  if (!aid->has_north && isnan (vehicle->start_pose.heading))
    notes_warn (notes, "There is no compass, so north is taken to be where the bow first pointed. Give heading-deg "
                       "under [start] in the vehicle file.");
}
