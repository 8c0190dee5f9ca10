/* Cuts the pings into lines, and maps each by itself. */
#include "line-mosaics.h"

#include "angle.h"
#include "output-file.h"
#include "ping.h"
#include "turns.h"

#include <glib/gstdio.h>

#define NAME_PATTERN "lines/line-%03u.tif"
#define LONGEST_PAUSE (10 * SUBSEA_SECOND)
#define TURN_VEER (15 * DEGREE) /* off the line's heading, at which a turn has ended it; a swerve stays below */
#define MOST_VEER (45 * DEGREE) /* at which even a slow curve has */
#define LEAST_RANGES 1.0        /* times the sonar's range; a shorter stretch is part of a turn */

typedef struct {
  Stage stage;
  MapperOptions mapper;
  MosaicOptions mosaic;
  ResultFolder *folder;
  GArray *lines;
  Notes *unheard; /* the whole mosaic has told of the pings' faults */
  Stage *turns;

  /* The line that is being drawn, if there is a chain. */
  Stage *chain;
  SurveyLine line;
  Vec2 bows;
  GeoPoint position;
  double range;
} LineMosaics;

static void
keep_line (LineMosaics *self)
{
  stage_finish (self->chain);
  if (!g_file_test (self->mosaic.location, G_FILE_TEST_EXISTS))
    return; /* it failed, or its pings covered no cell */

  GError *error = NULL;
  self->line.heading = angle_wrap_positive (vec2_angle (self->bows));
  g_snprintf (self->line.name, sizeof self->line.name, NAME_PATTERN, self->lines->len + 1);
  g_array_append_val (self->lines, self->line);
  if (g_rename (self->mosaic.location, result_folder_add (self->folder, self->line.name)) != 0 &&
      !output_error (self->line.name, &error))
    notes_take_error (self->stage.notes, error);
}

static void
end_line (LineMosaics *self)
{
  if (self->chain && self->line.length >= LEAST_RANGES * self->range)
    keep_line (self);
  g_clear_pointer (&self->chain, stage_free);
}

static void
begin_line (LineMosaics *self, const SubseaPing *ping)
{
  self->chain = stage_chain (mapper_new (&self->mapper, self->unheard),
                             mosaic_writer_new (&self->mosaic, self->unheard), NULL);
  self->line = (SurveyLine){ .first = ping->header.time };
  self->bows = vec2 (0, 0);
  self->position = pose_position (&ping->pose);
  self->range = ping_range (ping);
}

static gboolean
leaves_line (const LineMosaics *self, const SubseaPing *ping)
{
  double veer = fabs (angle_wrap (ping->pose.heading - vec2_angle (self->bows)));
  return ABS (ping->header.time - self->line.last) > LONGEST_PAUSE ||
         veer > (ping->flags & SUBSEA_PING_TURNING ? TURN_VEER : MOST_VEER);
}

static void
take_ping (SubseaRecord *record, gpointer data)
{
  LineMosaics *self = data;
  const SubseaPing *ping = record_as_sidescan_ping (record);
  if (!ping || !pose_has_position (&ping->pose) || !isfinite (ping->pose.heading) || !(ping_range (ping) > 0))
    return;

  if (self->chain && leaves_line (self, ping))
    end_line (self);
  if (!self->chain && ping->flags & SUBSEA_PING_TURNING)
    return;
  if (!self->chain)
    begin_line (self, ping);

  self->line.last = record->time;
  self->line.length += vec2_norm (geo_offset (self->position, pose_position (&ping->pose)));
  self->position = pose_position (&ping->pose);
  self->bows = vec2_add (self->bows, vec2_from_angle (ping->pose.heading));
  stage_push (self->chain, record);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  stage_push (((LineMosaics *) stage)->turns, record);
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  LineMosaics *self = (LineMosaics *) stage;

  stage_finish (self->turns);
  end_line (self);
  if (notes_error (self->unheard))
    notes_take_error (stage->notes, g_error_copy (notes_error (self->unheard)));
  notes_figure (stage->notes, "lines", g_variant_new_uint64 (self->lines->len));
}

static void
clear (Stage *stage)
{
  LineMosaics *self = (LineMosaics *) stage;

  stage_free (self->chain);
  stage_free (self->turns);
  notes_free (self->unheard);
  g_free (self->mosaic.location);
}

Stage *
line_mosaics_new (const SlamResultsOptions *options, const SlamDrafts *drafts, GArray *lines, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  LineMosaics *self = stage_new (&klass, sizeof *self, notes);

  self->mapper = options->mapper;
  self->mapper.crs = (char *) drafts->crs;
  self->mapper.resolution = options->mapper.resolution > 0 ? options->mapper.resolution : drafts->resolution;
  self->mapper.is_optional = TRUE;
  self->mosaic = options->mosaic;
  self->mosaic.location = g_strconcat (drafts->mosaic, ".line.tif", NULL);
  self->mosaic.is_optional = TRUE;

  self->folder = drafts->folder;
  self->lines = lines;
  self->unheard = notes_new (NULL, NULL);
  self->turns = stage_chain (turns_new (&turn_defaults, self->unheard),
                             stage_new_callback (take_ping, self, self->unheard), NULL);
  return &self->stage;
}

void
line_mosaics_remove_stale (const char *folder, guint count)
{
  for (gboolean was_there = TRUE; was_there;) {
    g_autofree char *path = g_strdup_printf ("%s/" NAME_PATTERN, folder, ++count);
    was_there = g_unlink (path) == 0;
  }
}
