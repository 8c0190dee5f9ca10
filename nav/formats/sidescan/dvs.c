/* DeepVision's DVS, version 1, as the writer in the maker's OEM kit lays it out: a header, and then pings of one
 * size, each a position followed by the port and the starboard samples. The file holds no time. */
#include "angle.h"
#include "sensor-settings.h"
#include "sonar-file.h"
#include "utc.h"

#define HEADER_SIZE 20
#define POSITION_SIZE 24
#define MOST_SAMPLES (1 << 16)
#define LEVEL_RATIO 1.025 /* of the amplitudes that two successive sample values stand for */
#define NEARBY 1e-4       /* rad, or 600 m: the furthest from the last position at which pings are found again */
#define LONGEST_LOG 1e8   /* s */

typedef struct {
  double spacing, ping_rate;
  guint count;
  gboolean has_side[2];
} Header;

typedef struct {
  SonarFile file;
  Header header;
  gsize ping_size;
  float amplitudes[256];
  GeoPoint previous, trusted; /* the last position, and the last that lay near the one before it */
} Dvs;

static gboolean
read_fields (Cursor bytes, Header *header)
{
  guint32 version = cursor_u32le (&bytes);
  header->spacing = cursor_f32le (&bytes);
  header->ping_rate = cursor_f32le (&bytes);
  header->count = cursor_u32le (&bytes);
  if (header->ping_rate == 0) /* some writers leave it out; the maker's own pings as fast as the range allows */
    header->ping_rate = USUAL_SOUND_SPEED / (2 * header->spacing * MAX (header->count, 1));
  guint8 left = cursor_u8 (&bytes), right = cursor_u8 (&bytes);
  header->has_side[SUBSEA_PORT] = left;
  header->has_side[SUBSEA_STARBOARD] = right;

  return version == 1 && header->spacing >= 1e-4 && header->spacing <= 10 && header->ping_rate >= 0.01 &&
         header->ping_rate <= 1e4 && header->count > 0 && header->count <= MOST_SAMPLES && (left | right) == 1 &&
         bytes.size >= HEADER_SIZE;
}

static void
read_header (SonarFile *file, Cursor bytes)
{
  Dvs *self = (Dvs *) file;
  if (!read_fields (bytes, &self->header)) {
    parser_refuse (&file->parser, "%s: its header is damaged. Copy the file again.", file->parser.setup.name);
    return;
  }

  guint sides = self->header.has_side[SUBSEA_PORT] + self->header.has_side[SUBSEA_STARBOARD];
  self->ping_size = POSITION_SIZE + (gsize) sides * self->header.count;
  self->previous = self->trusted = (GeoPoint){ NAN, NAN };
  for (guint level = 0; level < G_N_ELEMENTS (self->amplitudes); level++)
    self->amplitudes[level] = pow (LEVEL_RATIO, level);
}

static GeoPoint
read_position (Cursor *bytes)
{
  double latitude = cursor_f64le (bytes);
  return (GeoPoint){ latitude, cursor_f64le (bytes) };
}

static gboolean
lies_near (GeoPoint a, GeoPoint b)
{
  return fabs (a.latitude - b.latitude) < NEARBY && fabs (a.longitude - b.longitude) < NEARBY;
}

/* Samples, read as a floating-point number, are nearly always huge or tiny. */
static gboolean
could_be_angle (double value)
{
  return value == 0 || isnan (value) || (fabs (value) > 1e-9 && fabs (value) <= 360);
}

/* Nothing marks a ping's start. It is where the count of bytes says or, behind a gap, where a position is. */
static gsize
measure (gconstpointer reader, Cursor head, guint64 offset)
{
  const Dvs *self = reader;
  GeoPoint position = read_position (&head);
  if (self->ping_size == 0 || head.size < POSITION_SIZE)
    return 0;

  guint64 last = MAX (self->file.finder.frames.latest_at, HEADER_SIZE);
  gboolean is_in_step = (offset - last) % self->ping_size == 0;
  gboolean is_plausible = could_be_angle (position.latitude) && could_be_angle (position.longitude);
  return (is_in_step && is_plausible) || lies_near (position, self->trusted) ? self->ping_size : 0;
}

static gboolean
identify (const SonarFile *file, Cursor frame, Beam *beam)
{
  const gboolean *has_side = ((const Dvs *) file)->header.has_side;
  BeamSide side = !has_side[SUBSEA_PORT]       ? BEAM_STARBOARD
                  : has_side[SUBSEA_STARBOARD] ? BEAM_BOTH_SIDES
                                               : BEAM_PORT;

  *beam = (Beam){ 0, side, "side-scan", NAN, 8 };
  return TRUE;
}

static void
read_pose (Dvs *self, Cursor *frame, SubseaPose *pose)
{
  GeoPoint position = read_position (frame);
  double heading = cursor_f32le (cursor_at (frame, 20));

  if (fabs (heading) < 4 * G_PI)
    pose->heading = angle_wrap (heading);
  if (!position_is_fix (position))
    return;

  pose_set_position (pose, (GeoPoint){ position.latitude, angle_wrap (position.longitude) });
  if (lies_near (position, self->previous))
    self->trusted = position;
  self->previous = position;
}

static void
read_ping (SonarFile *file, Cursor frame, const Beam *beam)
{
  Dvs *self = (Dvs *) file;
  const Header *header = &self->header;
  guint64 number = (file->finder.frames.latest_at - HEADER_SIZE + self->ping_size - 1) / self->ping_size;

  SubseaPing model = sonar_ping_model (beam);
  model.number = number;
  model.header.time =
      sonar_file_assume_start (file) + utc_from_seconds (MIN (number / header->ping_rate, LONGEST_LOG));
  read_pose (self, &frame, &model.pose);
  FOR_EACH_SIDE (side)
    if (header->has_side[side])
      sonar_ping_set_swath (&model, (BeamSide) side, header->count, 0, header->spacing);

  SubseaPing *ping = sonar_file_build (file, &model);
  if (!ping)
    return;

  FOR_EACH_SIDE (side) {
    Cursor levels = cursor_take (&frame, ping->swath[side].count);
    float *samples = subsea_ping_samples (ping, side);
    for (gsize i = 0; i < levels.size; i++)
      samples[i] = self->amplitudes[levels.data[i]];
  }
  sonar_file_emit (file, ping);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  static const SonarLayout layout = {
    { "ping", POSITION_SIZE, measure }, HEADER_SIZE, read_header, identify, NULL, read_ping,
  };
  return sonar_file_parse (parser, &layout, data, size, at_end);
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  Header header;
  return read_fields (cursor_new (head, size), &header);
}

const Format dvs_format = {
  .name = "DVS",
  .source = "sss-src",
  .extension = ".dvs",
  .kind = SUBSEA_KIND_PING,
  .recognise = recognise,
  .parser_size = sizeof (Dvs),
  .parse = parse,
  .clear = sonar_file_clear,
};
