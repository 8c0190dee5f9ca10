/* The altitudes that a user can see and correct. */
#include "altitude-file.h"

#include "output-file.h"
#include "ping.h"
#include "scalar.h"
#include "text.h"
#include "timed-altitude.h"
#include "timed.h"
#include "utc.h"

#define LONGEST_STEP (60 * SUBSEA_SECOND) /* between two given altitudes that is still interpolated */
#define TIME_SLACK (SUBSEA_SECOND / 100)  /* for times that were rounded */

/* How far the point between the transducers lies below the reference point. */
static double
transducer_drop (const SubseaPing *ping)
{
  Vec3 sum = vec3 (0, 0, 0);
  int count = 0;

  FOR_EACH_SIDE (side) {
    if (ping->swath[side].count > 0) {
      sum = vec3_add (sum, vec3_load (ping->swath[side].position));
      count++;
    }
  }
  return known_or (quat_rotate (pose_world_from_body (&ping->pose), sum).z / count, 0);
}

typedef struct {
  Stage stage;
  OutputFile *file;
  guint64 pings;
} Writer;

static void
write_ping (Stage *stage, SubseaRecord *record)
{
  Writer *self = (Writer *) stage;
  const SubseaPing *ping = record_as_ping (record);

  if (ping) {
    fprintf (output_file_stream (self->file), "%s,%s\n", text_number (utc_to_seconds (record->time), 3).text,
             text_number (ping->altitude + transducer_drop (ping), 3).text);
    self->pings++;
  }
  stage_emit (stage, record);
}

static void
finish_writer (Stage *stage)
{
  Writer *self = (Writer *) stage;
  GError *error = NULL;

  notes_figure (stage->notes, "pings", g_variant_new_uint64 (self->pings));
  if (self->pings == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "%s: no pings came, so there are no altitudes to write. " NO_PINGS_ADVICE,
                output_file_name (self->file));
  else if (!output_file_commit (self->file, &error))
    notes_take_error (stage->notes, error);
}

static void
clear_writer (Stage *stage)
{
  g_clear_pointer (&((Writer *) stage)->file, output_file_free);
}

Stage *
altitude_writer_new (const char *location, Notes *notes)
{
  static const StageClass klass = { .push = write_ping, .finish = finish_writer, .clear = clear_writer };
  Writer *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->file = output_file_new (location, &error);
  if (self->file)
    fputs ("time,altitude\n", output_file_stream (self->file));
  else
    notes_take_error (notes, error);
  return &self->stage;
}

typedef struct {
  Stage stage;
  GArray *given;
  char *name;
  guint64 pings, used;
} Setter;

static double
find_altitude (const GArray *given, gint64 time)
{
  const TimedAltitude *all = (const TimedAltitude *) given->data;
  TimedStep step = timed_find_step (given, time);

  const TimedAltitude *from = &all[step.from], *to = &all[step.to];
  const TimedAltitude *nearer = time - from->time <= to->time - time ? from : to;
  if (ABS (time - nearer->time) <= TIME_SLACK)
    return nearer->altitude;
  if (time < from->time || time > to->time || to->time - from->time > LONGEST_STEP)
    return NAN;
  return lerp (from->altitude, to->altitude, step.share);
}

static void
set_altitude (Stage *stage, SubseaRecord *record)
{
  Setter *self = (Setter *) stage;
  SubseaPing *ping = record_as_ping (record);
  double altitude = ping ? find_altitude (self->given, record->time) : NAN;

  self->pings += ping != NULL;
  if (ping && isfinite (altitude)) {
    ping->altitude = MAX (altitude - transducer_drop (ping), 0);
    ping->flags |= SUBSEA_PING_BOTTOM_TRACKED;
    self->used++;
  }
  stage_emit (stage, record);
}

static void
finish_setter (Stage *stage)
{
  Setter *self = (Setter *) stage;
  g_autofree char *start = utc_to_iso (g_array_index (self->given, TimedAltitude, 0).time);
  g_autofree char *end = utc_to_iso (g_array_index (self->given, TimedAltitude, self->given->len - 1).time);

  if (self->used == 0 && self->pings > 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT, "%s: runs from %s to %s, and covers no ping. Is it this survey's?",
                self->name, start, end);
  else if (self->used < self->pings)
    notes_warn (stage->notes, "%s: covers %s of the %s pings. The bottom of the others was tracked.", self->name,
                text_count (self->used).text, text_count (self->pings).text);
}

static void
clear_setter (Stage *stage)
{
  g_array_unref (((Setter *) stage)->given);
  g_free (((Setter *) stage)->name);
}

Stage *
altitude_setter_new (GArray *given, const char *name, Notes *notes)
{
  static const StageClass klass = { .push = set_altitude, .finish = finish_setter, .clear = clear_setter };
  Setter *self = stage_new (&klass, sizeof *self, notes);

  g_assert (given->len > 0);
  self->given = given;
  self->name = text_for_display (name);
  return &self->stage;
}
