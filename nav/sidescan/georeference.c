/* Cleans the poses that came with the pings. */
#include "georeference.h"

#include "angle.h"
#include "file-tally.h"
#include "local-fit.h"
#include "ping.h"
#include "position-filter.h"
#include "text.h"
#include "utc.h"

#define LOOK_AHEAD (40 * SUBSEA_SECOND) /* at most; with steady fixes it is about eight seconds */
#define LONGEST_PAUSE (30 * SUBSEA_SECOND)
#define HEADING_SMOOTHING 0.8       /* s on either side: evens out a stepping compass, and keeps a towfish's yaw */
#define LEAST_COURSE_SPEED 0.15     /* m/s; slower, the course is noise */
#define LEAST_CHECK_SPEED 0.5       /* m/s */
#define LEAST_CHECKS 10             /* one a second */
#define HEADING_SPIKE (10 * DEGREE) /* there and back within two readings; no vehicle yaws so */
#define SUSPECT_HEADING (10 * DEGREE)

const GeoreferenceOptions georeference_defaults = { HEADING_AUTO, 4, RIG_DEFAULTS };

typedef struct {
  gint64 time;
  double heading;
} Heading;

/* What is counted for one file's warnings. */
typedef struct {
  guint64 unplaced, first_unplaced, by_course;
  Jumps jumps;
  guint checks;
  double disagreement;
} Faults;

typedef struct {
  Stage stage;
  GeoreferenceOptions options;
  RecordQueue *waiting;
  gint64 newest_time;
  Rig rig;

  /* Of the stretch since the last boundary or break in time. */
  PositionFilter *positions;
  GArray *headings;
  double course;
  gint64 checked_time;
  gint64 fix_delay;

  FileTally file; /* of the pings that have gone out */
  Faults faults;
} Georeference;

static double
smooth_heading (Georeference *self, gint64 time)
{
  const Heading *all = (const Heading *) self->headings->data;
  guint first = 0;
  while (first < self->headings->len && utc_to_seconds (time - all[first].time) >= HEADING_SMOOTHING)
    first++;

  LocalFit fit = { { 0 } };
  for (guint i = first; i < self->headings->len && utc_to_seconds (all[i].time - time) < HEADING_SMOOTHING; i++) {
    double x = utc_to_seconds (all[i].time - time) / HEADING_SMOOTHING;
    local_fit_add (&fit, x, vec2 (angle_wrap (all[i].heading - all[first].heading), 0), bell_weight (x));
  }

  /* With headings on one side only, a parabola would swing out. */
  gboolean is_inside = fit.count > 0 && fabs (fit.moments[1] / fit.moments[0]) < 0.4;
  double heading = fit.count > 0 ? all[first].heading + local_fit_solve (&fit, is_inside ? 2 : 1).value.x : NAN;
  g_array_remove_range (self->headings, 0, first);
  return angle_wrap (heading);
}

/* Sets the heading, and then moves the position to the sonar, which needs it. */
static void
orient_ping (Georeference *self, SubseaPosed *ping)
{
  gint64 time = ping->header.time;
  gboolean is_moved = rig_moves (&self->rig, ping);
  double logged = smooth_heading (self, time);
  gboolean wants_course = self->options.heading == HEADING_COURSE || !isfinite (logged);
  gboolean wants_check = !wants_course && time - self->checked_time >= SUBSEA_SECOND;

  Vec2 velocity = vec2 (0, 0);
  if (wants_course || wants_check || is_moved)
    position_filter_find_velocity (self->positions, time, &velocity);
  if (vec2_norm (velocity) >= LEAST_COURSE_SPEED)
    self->course = vec2_angle (velocity);

  wants_course &= isfinite (self->course);
  ping->pose.heading = wants_course ? self->course : logged;
  ping->pose.flags |= wants_course ? SUBSEA_POSE_COURSE : 0;
  self->faults.by_course += wants_course;

  double course =
      is_moved ? rig_place (&self->rig, ping, self->course, file_tally_name (&self->file)) : self->course;
  if (wants_check)
    self->checked_time = time;
  if (wants_check && vec2_norm (velocity) >= LEAST_CHECK_SPEED) {
    self->faults.checks++;
    self->faults.disagreement += fabs (angle_wrap (logged - course));
  }
}

static void
place_ping (Georeference *self, SubseaPosed *ping)
{
  GeoPoint position = { NAN, NAN };

  if (!position_filter_find (self->positions, ping->header.time, &position) && self->faults.unplaced++ == 0)
    self->faults.first_unplaced = self->file.pings + 1;
  pose_set_position (&ping->pose, position);
  orient_ping (self, ping);
  rig_clear_offsets (ping);
  ping->flags |= SUBSEA_PING_GEOREFERENCED;
}

static SubseaPosed *
as_raw_ping (const SubseaRecord *record)
{
  SubseaPosed *ping = record_as_posed (record);
  return ping && !(ping->flags & SUBSEA_PING_GEOREFERENCED) ? ping : NULL;
}

static void
release (Georeference *self, SubseaRecord *record)
{
  if (as_raw_ping (record))
    place_ping (self, as_raw_ping (record));
  file_tally_add (&self->file, record);
  stage_emit (&self->stage, record);
}

static void
end_stretch (Georeference *self)
{
  position_filter_end (self->positions);
  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));)
    release (self, record);

  Jumps jumps = position_filter_get_jumps (self->positions), *all = &self->faults.jumps;
  *all = (Jumps){ all->count + jumps.count, MAX (all->furthest, jumps.furthest),
                  all->count ? all->first_time : jumps.first_time };

  position_filter_free (self->positions);
  self->positions = position_filter_new (self->options.smoothing);
  g_array_set_size (self->headings, 0);
  self->course = NAN;
  self->checked_time = self->newest_time = 0;
}

static void
end_file (Stage *stage)
{
  Georeference *self = (Georeference *) stage;
  end_stretch (self);

  const char *name = file_tally_name (&self->file);
  Faults faults = self->faults;
  self->faults = (Faults){ 0 };

  if (faults.jumps.count > 0) {
    g_autofree char *time = utc_to_iso (faults.jumps.first_time);
    notes_warn (stage->notes, "%s: left out %s position%s that jumped by up to %s m, the first at %s.", name,
                text_count (faults.jumps.count).text, text_plural (faults.jumps.count),
                text_count (llround (faults.jumps.furthest)).text, time);
  }
  if (faults.unplaced > 0 && self->file.positions > 0)
    notes_warn (stage->notes,
                "%s: no position for %s of its %s pings, the first being ping %s. They cannot be mapped.", name,
                text_count (faults.unplaced).text, text_count (self->file.pings).text,
                text_count (faults.first_unplaced).text);
  if (faults.by_course > self->file.pings / 20 && self->options.heading != HEADING_COURSE)
    notes_warn (stage->notes, "%s: no heading for %s of its %s pings. Used the course over the ground.", name,
                text_count (faults.by_course).text, text_count (self->file.pings).text);
  if (faults.checks >= LEAST_CHECKS && faults.disagreement / faults.checks > SUSPECT_HEADING)
    notes_warn (stage->notes,
                "%s: the heading differs from the course by %s degrees on average. Unless a current "
                "made the vehicle crab, the compass is wrong, and a map that SLAM has not corrected needs "
                "--heading course.",
                name, text_number (degrees (faults.disagreement / faults.checks), 0).text);
}

static void
add_heading (GArray *headings, Heading added)
{
  if (headings->len >= 2) {
    const Heading *last = &g_array_index (headings, Heading, headings->len - 1);
    double there = angle_wrap (last->heading - last[-1].heading), back = angle_wrap (last->heading - added.heading);

    if (there * back > 0 && MIN (fabs (there), fabs (back)) > HEADING_SPIKE)
      g_array_set_size (headings, headings->len - 1);
  }
  g_array_append_val (headings, added);
}

static void
observe (Georeference *self, const SubseaPosed *ping)
{
  gint64 time = ping->header.time;
  if (time < self->newest_time || time - self->newest_time > LONGEST_PAUSE)
    end_stretch (self);
  if (self->newest_time == 0)
    self->fix_delay = utc_from_seconds (rig_fix_delay (&self->rig, ping));
  self->newest_time = time;

  if (pose_has_position (&ping->pose))
    position_filter_add (self->positions, time - self->fix_delay, pose_position (&ping->pose));
  if (isfinite (ping->pose.heading))
    add_heading (self->headings, (Heading){ time, ping->pose.heading });
}

static gboolean
is_ready (const Georeference *self, const SubseaRecord *record)
{
  return !as_raw_ping (record) || position_filter_is_settled (self->positions, record->time) ||
         self->newest_time - record->time >= LOOK_AHEAD || record_queue_is_full (self->waiting);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Georeference *self = (Georeference *) stage;

  if (record_starts_posed_file (record))
    end_file (stage);
  if (as_raw_ping (record))
    observe (self, as_raw_ping (record));

  if (!as_raw_ping (record) && record_queue_length (self->waiting) == 0)
    release (self, record);
  else
    record_queue_push (self->waiting, record);
  while ((record = record_queue_peek (self->waiting, 0)) && is_ready (self, record))
    release (self, record_queue_pop (self->waiting));
}

static void
clear (Stage *stage)
{
  Georeference *self = (Georeference *) stage;
  record_queue_free (self->waiting);
  position_filter_free (self->positions);
  g_array_unref (self->headings);
  file_tally_clear (&self->file);
}

Stage *
georeference_new (const GeoreferenceOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = end_file, .clear = clear };
  Georeference *self = stage_new (&klass, sizeof *self, notes);

  self->options = *options;
  self->rig = (Rig){ options->rig, notes };
  self->waiting = record_queue_new ();
  self->positions = position_filter_new (options->smoothing);
  self->headings = g_array_new (FALSE, FALSE, sizeof (Heading));
  self->course = NAN;
  return &self->stage;
}
