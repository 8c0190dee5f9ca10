/* The recordings of Humminbird's fish finders. The maker publishes no layout. This follows "DAT & SON Binary
 * Structure" in PINGMapper's manual, and real files where they differ from it. */
#include "angle.h"
#include "humminbird-files.h"
#include "humminbird-son.h"
#include "kernels.h"
#include "sonar-file.h"

#define STEP_SIZE (64 << 10) /* bytes that are read in one turn */

/* Positions are in a Mercator projection of the geocentric latitude on the International ellipsoid of 1924. */
#define MERCATOR_RADIUS 6378388.0
#define AXIS_RATIO_SQUARED 1.0067642927

/* No range is stated. Samples are 26 µs apart, the value of a field that every model writes, and the unit assumes
 * one of two speeds of sound. That puts the seabed at the unit's own depth, and 2,103 samples in its 40 m. */
#define USUAL_PERIOD_US 26
#define LEAST_PERIOD_US 4
#define GREATEST_PERIOD_US 500
#define FRESH_SOUND_SPEED 1463.0

#define SHORT_SUMMARY_SIZE 64 /* of the big-endian DAT; that of the Solix and its successors is little-endian */
#define LONG_SUMMARY_SIZE 96
#define LEAST_ONIX_SUMMARY_SIZE 256
#define EARLIEST_DATE 946684800 /* s: 2000 */

typedef struct {
  SonarFile file;
  GPtrArray *sons; /* of the chosen beams */
  gint64 start;
  double sound_speed;
} Humminbird;

/* The DAT file. That of the Onix is mostly text, and has no date. */

static gboolean
is_summary (const guint8 *head, gsize size)
{
  gboolean has_known_size =
      size == SHORT_SUMMARY_SIZE || size == LONG_SUMMARY_SIZE || size == LONG_SUMMARY_SIZE + 4;
  return has_known_size && head[0] >= 0xc1 && head[0] <= 0xc3;
}

static void
read_summary (Humminbird *self, const char *path)
{
  g_autoptr (InputFile) file = path ? input_file_new (path, NULL) : NULL;
  gboolean is_dated = file && file->head_size >= SHORT_SUMMARY_SIZE && file->head_size < LEAST_ONIX_SUMMARY_SIZE;
  Cursor bytes = is_dated ? cursor_new (file->head, file->head_size) : cursor_new (NULL, 0);
  gboolean is_long = bytes.size >= LONG_SUMMARY_SIZE;

  guint water = cursor_u8 (cursor_at (&bytes, 1)), fresh = is_long ? 1 : 0;
  self->sound_speed = water > fresh ? USUAL_SOUND_SPEED : FRESH_SOUND_SPEED;

  guint32 stored = cursor_u32le (cursor_at (&bytes, 20));
  gint32 date = is_long ? stored : GUINT32_SWAP_LE_BE (stored);
  self->start = date >= EARLIEST_DATE ? date * SUBSEA_SECOND : sonar_file_assume_start (&self->file);
}

/* The recording. */

static void
open_recording (Humminbird *self)
{
  Parser *parser = &self->file.parser;
  g_auto (HumminbirdFiles) files = humminbird_files_find (parser->setup.path);
  if (files.beams->len == 0 && !files.summary)
    g_ptr_array_add (files.beams, g_strdup (parser->setup.path));

  self->sons = g_ptr_array_new_with_free_func (son_file_free);
  for (guint i = 0; i < files.beams->len; i++) {
    SonFile *son = son_file_open (files.beams->pdata[i], parser->setup.notes);
    if (son) {
      beam_list_add (&self->file.beams, &son->beam);
      g_ptr_array_add (self->sons, son);
    }
  }

  for (guint i = self->sons->len; i-- > 0;) {
    SonFile *son = self->sons->pdata[i];
    if (beam_list_wants (&self->file.beams, &son->beam, parser))
      son_file_advance (son, parser);
    else
      g_ptr_array_remove_index (self->sons, i);
  }

  if (self->sons->len > 0)
    read_summary (self, files.summary);
  else
    parser_refuse (parser,
                   "%s: has no pings. A Humminbird keeps them in SON files, in a folder that has the DAT file's "
                   "name and lies beside it. Copy both from the card.",
                   parser->setup.name);
}

static void
read_pose (const SonHeader *header, SubseaPose *pose)
{
  double east = (gint32) header->fields[TAG_EAST] / MERCATOR_RADIUS;
  double north = (gint32) header->fields[TAG_NORTH] / MERCATOR_RADIUS;
  double heading_deg = (header->fields[TAG_HEADING] & G_MAXUINT16) / 10.0;

  if ((east != 0 || north != 0) && fabs (east) <= 2 * G_PI)
    pose_set_position (pose, (GeoPoint){ atan (sinh (north) * AXIS_RATIO_SQUARED), angle_wrap (east) });
  if (header->fields[TAG_HEADING] > G_MAXUINT16 && heading_deg <= 360)
    pose->heading = angle_wrap (radians (heading_deg));
  pose->depth = 0;
}

static void
read_ping (Humminbird *self, const SonFile *son)
{
  const guint32 *fields = son->header.fields;
  guint period_us = fields[TAG_PERIOD_US];
  if (period_us < LEAST_PERIOD_US || period_us > GREATEST_PERIOD_US)
    period_us = USUAL_PERIOD_US;

  SubseaPing model = sonar_ping_model (&son->beam);
  model.header.time = self->start + fields[TAG_ELAPSED_MS] * (SUBSEA_SECOND / 1000);
  model.number = fields[TAG_NUMBER];
  model.frequency = son_identify (&son->header).frequency;
  model.sound_speed = self->sound_speed;
  model.altitude =
      fields[TAG_DEPTH_DM] > 0 && fields[TAG_DEPTH_DM] <= G_MAXUINT16 ? fields[TAG_DEPTH_DM] / 10.0 : NAN;
  read_pose (&son->header, &model.pose);
  SubseaSide side =
      sonar_ping_set_swath (&model, son->beam.side, fields[TAG_COUNT], 0, period_us * 1e-6 * self->sound_speed / 2);

  SubseaPing *ping = sonar_file_build (&self->file, &model);
  if (ping) {
    kernels ()->decode_u8 (son->record.data + son->header.size, subsea_ping_samples (ping, side), fields[TAG_COUNT],
                           1);
    sonar_file_emit (&self->file, ping);
  }
}

static SonFile *
find_earliest (const Humminbird *self)
{
  SonFile *earliest = NULL;

  for (guint i = 0; i < self->sons->len; i++) {
    SonFile *son = self->sons->pdata[i];
    if (son->record.size > 0 &&
        (!earliest || son->header.fields[TAG_ELAPSED_MS] < earliest->header.fields[TAG_ELAPSED_MS]))
      earliest = son;
  }
  return earliest;
}

static gboolean
pull (Parser *parser)
{
  Humminbird *self = (Humminbird *) parser;
  if (!self->sons)
    open_recording (self);

  for (guint64 goal = parser->offset + STEP_SIZE; parser->offset < goal && !parser->error;) {
    SonFile *son = find_earliest (self);
    if (!son) {
      sonar_file_finish (&self->file);
      return FALSE;
    }
    read_ping (self, son);
    beam_list_add (&self->file.beams, &son->beam)->pings++;
    son_file_advance (son, parser);
  }
  return !parser->error;
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  g_auto (HumminbirdFiles) files = humminbird_files_find (path ? path : "");
  SonHeader first;

  return files.beams->len > 0 || (files.summary && is_summary (head, size)) ||
         son_read_header (cursor_new (head, size), &first);
}

static void
clear (Parser *parser)
{
  g_clear_pointer (&((Humminbird *) parser)->sons, g_ptr_array_unref);
  sonar_file_clear (parser);
}

const Format humminbird_format = {
  .name = "Humminbird",
  .source = "sss-src",
  .extension = ".son",
  .kind = SUBSEA_KIND_PING,
  .recognise = recognise,
  .parser_size = sizeof (Humminbird),
  .pull = pull,
  .is_file_set = TRUE,
  .clear = clear,
};
