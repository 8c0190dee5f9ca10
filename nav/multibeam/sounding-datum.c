/* Settles what soundings are measured from. */
#include "sounding-datum.h"

#include "soundings.h"
#include "tide.h"

typedef struct {
  Stage stage;
  DatumOptions options;
  Tide *tide;
} Datum;

/* A sonar reads its motion sensor at the instant of the ping, which no track that was thinned or smoothed can
 * match. */
static void
restore_motion (SubseaSoundings *soundings)
{
  if (soundings->flags & SUBSEA_SOUNDINGS_LEVELLED) {
    soundings->pose.roll = known_or (soundings->motion.roll, 0);
    soundings->pose.pitch = known_or (soundings->motion.pitch, 0);
  }
  if (soundings->flags & SUBSEA_SOUNDINGS_HEAVED)
    soundings->pose.depth = soundings->motion.depth;
}

static void
apply_tide (Datum *self, SubseaSoundings *soundings)
{
  if (soundings->flags & SUBSEA_SOUNDINGS_REDUCED)
    notes_count (self->stage.notes,
                 "A ping's file has the tide in its depths already, so the tide file was not applied to it.");
  else
    soundings->water_level = tide_find_level (self->tide, soundings->header.time);
  soundings->flags |= SUBSEA_SOUNDINGS_REDUCED;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Datum *self = (Datum *) stage;
  SubseaSoundings *soundings = record_as_soundings (record);

  if (soundings && !(soundings->flags & SUBSEA_SOUNDINGS_FILTERED)) {
    if (self->options.motion == MOTION_SONAR)
      restore_motion (soundings);
    soundings->pose.depth = known_or (soundings->pose.depth, 0) + self->options.draft;
    if (self->tide)
      apply_tide (self, soundings);
  }
  stage_emit (stage, record);
}

static void
clear (Stage *stage)
{
  g_clear_pointer (&((Datum *) stage)->tide, tide_free);
}

Stage *
sounding_datum_new (const DatumOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .clear = clear };
  Tide *tide = options->tide ? tide_read (options->tide, notes) : NULL;
  if (options->tide && !tide)
    return NULL;

  Datum *self = stage_new (&klass, sizeof *self, notes);
  self->options = *options;
  self->tide = tide;
  return &self->stage;
}
