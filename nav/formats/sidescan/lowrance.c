/* SL2 and SL3, the logs of Lowrance, Simrad and B&G fish finders. The maker publishes no layout. This follows the
 * description in opensounder/sounder-log-formats, and real files where they differ from it. */
#include "angle.h"
#include "kernels.h"
#include "latest-readings.h"
#include "sensor-settings.h"
#include "sonar-file.h"
#include "units.h"

#define FILE_HEADER_SIZE 8
#define SHORT_HEADER_SIZE 128 /* of SL3's channels 7 and 8, which hold no echoes */
#define CHANNEL_LIMIT 32
#define GREATEST_SPAN 1e5            /* feet, from the upper limit of a ping to the lower */
#define MERCATOR_RADIUS 6356752.3142 /* m; the projection's sphere has the polar radius of WGS 84 */
#define LEAST_COURSE_SPEED 0.25      /* m/s; slower, the receiver's course is noise */
#define EARLIEST_DATE 1104537600     /* s: 2005. What is less counts milliseconds since the unit was switched on */

enum {
  HAS_POSITION = 0x0010,
  HAS_HEADING = 0x0100
};

/* The two formats have the same fields in different places. */
typedef struct {
  gsize header_size;
  gsize size, channel, count, number, limits, frequency, date, depth, speed, place, course, heading, flags, elapsed;
} Fields;

static const Fields sl2_fields = { 144, 28, 32, 34, 36, 40, 53, 60, 64, 100, 108, 120, 128, 132, 140 };
static const Fields sl3_fields = { 168, 8, 12, 44, 16, 20, 33, 40, 48, 84, 92, 104, 112, 116, 124 };

typedef struct {
  SonarFile file;
  const Fields *fields;
  gint64 start;
  guint16 flags_seen;
  guint64 last_place;
  LatestReadings latest; /* each channel flags a position only now and then, and some have no depth */
} Lowrance;

/* A frame states its own place in the file. Behind a gap that is wrong, and its other fields must agree instead. */
static gsize
measure_frame (const Fields *fields, Cursor head, guint64 offset)
{
  gsize size = cursor_u16le (cursor_at (&head, fields->size));
  if (size < SHORT_HEADER_SIZE)
    return 0;
  if (cursor_u32le (cursor_at (&head, 0)) == (guint32) offset)
    return head.overrun ? 0 : size;

  gsize header_size = size - cursor_u16le (cursor_at (&head, fields->count));
  double upper = cursor_f32le (cursor_at (&head, fields->limits)), span = cursor_f32le (&head) - upper;
  gboolean fits = header_size == fields->header_size || header_size == SHORT_HEADER_SIZE;
  gboolean has_channel = cursor_u16le (cursor_at (&head, fields->channel)) < CHANNEL_LIMIT;
  return fits && has_channel && header_size < size && span >= 1 && span < GREATEST_SPAN && !head.overrun ? size : 0;
}

static gsize
measure (gconstpointer reader, Cursor head, guint64 offset)
{
  return measure_frame (((const Lowrance *) reader)->fields, head, offset);
}

static gboolean
identify (const SonarFile *file, Cursor frame, Beam *beam)
{
  static const Beam channels[] = {
    { 0, BEAM_DOWNWARD, "primary" }, { 1, BEAM_DOWNWARD, "secondary" }, { 2, BEAM_DOWNWARD, "DownScan" },
    { 1, BEAM_PORT, "left" },        { 1, BEAM_STARBOARD, "right" },    { 0, BEAM_BOTH_SIDES, "SideScan" },
  };
  static const double frequencies_khz[] = { 200, 50, 83, 455, 800, 38, 28, 170, 120, 50, 35 }; /* chirps' middles */

  const Fields *fields = ((const Lowrance *) file)->fields;
  guint channel = cursor_u16le (cursor_at (&frame, fields->channel));
  guint code = cursor_u8 (cursor_at (&frame, fields->frequency));
  if (channel >= G_N_ELEMENTS (channels) || frame.size <= fields->header_size)
    return FALSE;

  /* The code 0 also stands for a frequency that is not stated. */
  gboolean is_stated = code < G_N_ELEMENTS (frequencies_khz) && (code > 0 || channel < 2);
  *beam = channels[channel];
  beam->frequency = is_stated ? 1000 * frequencies_khz[code] : NAN;
  beam->bits = 8;
  return TRUE;
}

static void
read_position (Lowrance *self, Cursor frame)
{
  double east = (gint32) cursor_u32le (cursor_at (&frame, self->fields->place)) / MERCATOR_RADIUS;
  double north = (gint32) cursor_u32le (&frame) / MERCATOR_RADIUS;
  latest_readings_set_position (&self->latest, degrees (atan (sinh (north))), degrees (east));
}

/* Only the first frame has the date, and only if the receiver had a fix by then. */
static void
observe (SonarFile *file, Cursor frame)
{
  Lowrance *self = (Lowrance *) file;
  const Fields *fields = self->fields;
  guint16 flags = cursor_u16le (cursor_at (&frame, fields->flags));
  gint32 date = cursor_u32le (cursor_at (&frame, fields->date));

  if (file->finder.frames.sound == 1)
    self->start = date >= EARLIEST_DATE ? date * SUBSEA_SECOND : sonar_file_assume_start (file);

  /* Without a fix, the unit repeats the last position that it knew. Converters may set no flags at all. */
  guint64 place = cursor_unsigned_le (cursor_at (&frame, fields->place), 8);
  gboolean has_moved = file->finder.frames.sound > 1 && place != self->last_place;
  self->last_place = place;
  self->flags_seen |= flags;
  if (flags & HAS_POSITION || has_moved || self->flags_seen == 0)
    read_position (self, frame);
  latest_readings_set (&self->latest, READING_ALTITUDE, cursor_f32le (cursor_at (&frame, fields->depth)) * FOOT);
}

/* Units without a compass may still flag their heading, which is then zero. */
static void
read_heading (const Lowrance *self, Cursor frame, SubseaPose *pose)
{
  const Fields *fields = self->fields;
  double heading = cursor_f32le (cursor_at (&frame, fields->heading));
  double course = cursor_f32le (cursor_at (&frame, fields->course));
  double speed = cursor_f32le (cursor_at (&frame, fields->speed)) * KNOT;

  if (self->flags_seen & HAS_HEADING && heading != 0 && fabs (heading) < 4 * G_PI) {
    pose->heading = angle_wrap (heading);
  } else if (speed >= LEAST_COURSE_SPEED && fabs (course) < 4 * G_PI) {
    pose->heading = angle_wrap (course);
    pose->flags |= SUBSEA_POSE_COURSE;
  }
}

/* The samples run evenly from the upper limit to the lower. Those at negative ranges are port's. */
static void
set_swaths (SubseaPing *model, BeamSide side, guint count, double upper, double lower)
{
  double spacing = (lower - upper) / count;
  if (side == BEAM_DOWNWARD || !(upper < 0 && spacing > 0 && isfinite (spacing))) {
    sonar_ping_set_swath (model, side, count, MAX (upper, 0), spacing);
    return;
  }

  guint port_count = MIN (round (-upper / spacing), count);
  sonar_ping_set_swath (model, BEAM_PORT, port_count, MAX (-lower, 0), spacing);
  sonar_ping_set_swath (model, BEAM_STARBOARD, count - port_count, 0, spacing);
}

static void
read_ping (SonarFile *file, Cursor frame, const Beam *beam)
{
  Lowrance *self = (Lowrance *) file;
  const Fields *fields = self->fields;
  gint32 elapsed_ms = cursor_u32le (cursor_at (&frame, fields->elapsed));
  guint stated_count = cursor_u16le (cursor_at (&frame, fields->count));
  double upper = cursor_f32le (cursor_at (&frame, fields->limits)) * FOOT, lower = cursor_f32le (&frame) * FOOT;

  SubseaPing model = sonar_ping_model (beam);
  model.header.time = self->start + elapsed_ms * (SUBSEA_SECOND / 1000);
  model.number = cursor_u32le (cursor_at (&frame, fields->number));
  model.pose.depth = 0;
  latest_readings_apply (&self->latest, &model);
  read_heading (self, frame, &model.pose);
  set_swaths (&model, beam->side, MIN (stated_count, frame.size - fields->header_size), upper, lower);

  SubseaPing *ping = sonar_file_build (file, &model);
  if (!ping)
    return;

  cursor_at (&frame, fields->header_size);
  FOR_EACH_SIDE (side) {
    Cursor samples = cursor_take (&frame, ping->swath[side].count);
    kernels ()->decode_u8 (samples.data, subsea_ping_samples (ping, side), samples.size, 1);
  }
  file->is_port_far_first = upper < 0;
  if (file->is_port_far_first)
    kernels ()->reverse (subsea_ping_samples (ping, SUBSEA_PORT), ping->swath[SUBSEA_PORT].count);
  sonar_file_emit (file, ping);
}

static void
read_header (SonarFile *file, Cursor header)
{
  ((Lowrance *) file)->fields = cursor_u16le (&header) == 3 ? &sl3_fields : &sl2_fields;
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  static const SonarLayout layout = {
    { "frame", SHORT_HEADER_SIZE, measure }, FILE_HEADER_SIZE, read_header, identify, observe, read_ping,
  };
  return sonar_file_parse (parser, &layout, data, size, at_end);
}

/* The header is only a few small numbers, so a frame must follow, unless the file ends before one could. */
static gboolean
starts_log (Cursor head, guint format, const Fields *fields)
{
  if (cursor_u16le (&head) != format || cursor_u16le (&head) > G_MAXUINT8 || head.size < FILE_HEADER_SIZE)
    return FALSE;

  for (gsize offset = FILE_HEADER_SIZE; offset + SHORT_HEADER_SIZE <= head.size; offset++)
    if (measure_frame (fields, cursor_take (cursor_at (&head, offset), SHORT_HEADER_SIZE), offset) > 0)
      return TRUE;
  return head.size < FILE_HEADER_SIZE + SHORT_HEADER_SIZE;
}

static gboolean
recognise_sl2 (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return starts_log (cursor_new (head, size), 2, &sl2_fields);
}

static gboolean
recognise_sl3 (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return starts_log (cursor_new (head, size), 3, &sl3_fields);
}

const Format sl2_format = {
  .name = "SL2",
  .source = "sss-src",
  .extension = ".sl2",
  .kind = SUBSEA_KIND_PING,
  .recognise = recognise_sl2,
  .parser_size = sizeof (Lowrance),
  .parse = parse,
  .clear = sonar_file_clear,
};

const Format sl3_format = {
  .name = "SL3",
  .source = "sss-src",
  .extension = ".sl3",
  .kind = SUBSEA_KIND_PING,
  .recognise = recognise_sl3,
  .parser_size = sizeof (Lowrance),
  .parse = parse,
  .clear = sonar_file_clear,
};
