/* Writes pings as XTF. Offsets are those of the specification's tables 4 to 7. */
#include "xtf-writer.h"

#include "angle.h"
#include "output-file.h"
#include "packet.h"
#include "ping.h"
#include "scalar.h"
#include "text.h"
#include "xtf-samples.h"

#include <string.h>
#include <unistd.h>

/* An echo sounder's beam is the one channel of its file, and has the type of a sub-bottom profiler. */
static SubseaSide
first_side (const SubseaPing *ping)
{
  return ping->flags & SUBSEA_PING_DOWNWARD ? SUBSEA_STARBOARD : SUBSEA_PORT;
}

/* The new bytes are zero, which is what a field that is not used must be. */
static guint8 *
grow (GByteArray *out, gsize size)
{
  g_byte_array_set_size (out, out->len + size);
  return memset (out->data + out->len - size, 0, size);
}

static void
put_double (guint8 *place, double value)
{
  guint64 bits;
  value = known_or (value, 0);
  memcpy (&bits, &value, sizeof bits);
  packet_put (place, sizeof bits, bits);
}

static void
put_channel_info (guint8 *info, const SubseaPing *ping, SubseaSide side)
{
  const SubseaSwath *swath = &ping->swath[side];
  gboolean is_downward = (ping->flags & SUBSEA_PING_DOWNWARD) != 0;

  info[0] = is_downward ? 0 : side + 1;
  info[1] = side - first_side (ping);
  packet_put (info + 2, 2, ping->flags & SUBSEA_PING_GROUND_RANGE ? 2 : 1);
  packet_put (info + 4, 2, 1);
  packet_put (info + 6, 2, sizeof (guint16));
  packet_put (info + 8, 4, swath->count);
  g_strlcpy ((char *) info + 12, is_downward ? "Down" : side == SUBSEA_PORT ? "Port" : "Starboard", 16);

  const double values[] = { 5,
                            ping->frequency / 1000,
                            degrees (swath->horizontal_beam),
                            degrees (swath->tilt),
                            degrees (swath->vertical_beam),
                            swath->position[1],
                            swath->position[0],
                            swath->position[2],
                            degrees (swath->rotation[2]),
                            degrees (swath->rotation[1]),
                            degrees (swath->rotation[0]) };
  for (guint i = 0; i < G_N_ELEMENTS (values); i++)
    packet_put_float (info + 28 + 4 * i, known_or (values[i], 0));
  info[74] = 3; /* 2-byte integers */
}

/* A reader applies the offsets and the cable that it finds, so those that are done with must not be written. */
static gboolean
has_offsets_to_come (const SubseaPing *ping)
{
  return !(ping->flags & (SUBSEA_PING_GEOREFERENCED | SUBSEA_PING_AT_FISH));
}

void
xtf_write_header (GByteArray *out, const SubseaPing *first)
{
  guint8 *header = grow (out, 1024);

  header[0] = 0x7b;
  header[1] = 1;
  g_strlcpy ((char *) header + 2, XTF_OUR_NAME, 8);
  g_strlcpy ((char *) header + 10, SUBSEA_VERSION, 8);
  packet_put (header + 164, 2, 3); /* positions are degrees */
  packet_put (header + 166, 2, 2 - first_side (first));
  for (SubseaSide side = first_side (first); side <= SUBSEA_STARBOARD; side++)
    put_channel_info (header + 256 + 128 * (gsize) (side - first_side (first)), first, side);

  if (has_offsets_to_come (first)) {
    packet_put (header + 204, 4, (guint32) lround (1000 * CLAMP (known_or (first->fix_delay, 0), -1000, 1000)));
    packet_put_float (header + 216, known_or (first->antenna_forward, 0));
    packet_put_float (header + 220, known_or (first->antenna_starboard, 0));
  }
}

static void
put_time (guint8 *header, gint64 time)
{
  gint64 hundredths = (MAX (time, 0) / (SUBSEA_SECOND / 200) + 1) / 2;
  g_autoptr (GDateTime) date = g_date_time_new_from_unix_utc (hundredths / 100);

  packet_put (header + 14, 2, g_date_time_get_year (date));
  header[16] = g_date_time_get_month (date);
  header[17] = g_date_time_get_day_of_month (date);
  header[18] = g_date_time_get_hour (date);
  header[19] = g_date_time_get_minute (date);
  header[20] = g_date_time_get_second (date);
  header[21] = hundredths % 100;
  packet_put (header + 22, 2, g_date_time_get_day_of_year (date));
}

static void
put_pose (guint8 *header, const SubseaPing *ping)
{
  /* A heading of 0 would be taken for none. */
  double heading_deg = degrees (angle_wrap_positive (ping->pose.heading));

  put_double (header + 160, degrees (ping->pose.latitude));
  put_double (header + 168, degrees (ping->pose.longitude));
  packet_put_float (header + 192, known_or (ping->pose.depth, 0));
  packet_put_float (header + 196, known_or (ping->altitude, 0));
  packet_put_float (header + 204, degrees (known_or (ping->pose.pitch, 0)));
  packet_put_float (header + 208, degrees (known_or (ping->pose.roll, 0)));
  packet_put_float (header + 212, heading_deg == 0 ? 360 : known_or (heading_deg, 0));

  if (has_offsets_to_come (ping)) {
    guint cable_cm = lround (100 * CLAMP (known_or (ping->cable_out, 0), 0, G_MAXUINT16));
    packet_put (header + 182, 2, cable_cm / 100);
    header[249] = cable_cm % 100;
    packet_put_float (header + 184, known_or (ping->layback, 0));
  }
}

/* Both sides get one weight, by which our reader can tell a damaged one. */
static int
choose_weight (const SubseaPing *ping)
{
  float strongest = 0;

  FOR_EACH_SIDE (side) {
    const float *samples = subsea_ping_samples (ping, side);
    for (guint i = 0; i < ping->swath[side].count; i++)
      strongest = MAX (samples[i], strongest);
  }
  return strongest > 0 ? CLAMP (floor (log2 (G_MAXUINT16 / strongest)), -XTF_GREATEST_WEIGHT, XTF_GREATEST_WEIGHT)
                       : 0;
}

static void
write_channel (GByteArray *out, const SubseaPing *ping, SubseaSide side, int weight, double sound_speed)
{
  const SubseaSwath *swath = &ping->swath[side];
  const float *samples = subsea_ping_samples (ping, side);
  guint8 *header = grow (out, 64 + swath->count * sizeof (guint16));
  double span = swath->count * swath->spacing;

  packet_put (header, 2, side - first_side (ping));
  packet_put_float (header + 4, span);
  packet_put_float (header + 8, ping->flags & SUBSEA_PING_GROUND_RANGE ? span : 0);
  packet_put_float (header + 12, 2 * swath->start / sound_speed);
  packet_put_float (header + 16, 2 * span / sound_speed);
  packet_put (header + 26, 2, CLAMP (known_or (ping->frequency / 1000, 0), 0, G_MAXUINT16));
  packet_put (header + 42, 4, swath->count);
  packet_put (header + 58, 2, (guint16) weight);

  float scale = ldexpf (1, weight);
  for (guint i = 0; i < swath->count; i++) {
    float value = samples[side == SUBSEA_PORT ? swath->count - 1 - i : i] * scale + 0.5f;
    packet_put (header + 64 + 2 * i, 2, value > 0 ? MIN (value, G_MAXUINT16) : 0);
  }
}

void
xtf_write_ping (GByteArray *out, const SubseaPing *ping)
{
  double sound_speed = ping->sound_speed > 0 ? ping->sound_speed : USUAL_SOUND_SPEED;
  gsize start = out->len;
  int weight = choose_weight (ping);

  grow (out, 256);
  for (SubseaSide side = first_side (ping); side <= SUBSEA_STARBOARD; side++)
    write_channel (out, ping, side, weight, sound_speed);
  grow (out, -(out->len - start) % 64);

  guint8 *header = out->data + start;
  packet_put (header, 2, 0xface);
  packet_put (header + 4, 2, 2 - first_side (ping));
  packet_put (header + 10, 4, out->len - start);
  put_time (header, ping->header.time);
  packet_put (header + 28, 4, ping->number);
  packet_put_float (header + 32, sound_speed / 2); /* as the common programs write it */
  put_pose (header, ping);
}

typedef struct {
  Stage stage;
  OutputFile *file;
  GByteArray *bytes;
  guint64 pings;
  gboolean is_downward; /* the pings in the file so far */
  guint64 left_out;     /* downward pings, beside side-scan ones */
} Writer;

/* The header has described a downward beam, but side-scan has come, which matters more. */
static void
start_again (Writer *self)
{
  FILE *stream = output_file_stream (self->file);
  GError *error = NULL;

  if (fseeko (stream, 0, SEEK_SET) != 0 || ftruncate (fileno (stream), 0) != 0) {
    output_error (output_file_name (self->file), &error);
    notes_take_error (self->stage.notes, error);
  }
  self->left_out = self->pings;
  self->pings = 0;
}

static void
write_ping (Writer *self, const SubseaPing *ping)
{
  gboolean is_downward = (ping->flags & SUBSEA_PING_DOWNWARD) != 0;
  if (self->pings > 0 && is_downward && !self->is_downward) {
    self->left_out++;
    return;
  }
  if (self->is_downward && !is_downward)
    start_again (self);
  self->is_downward = is_downward;

  g_byte_array_set_size (self->bytes, 0);
  if (self->pings++ == 0)
    xtf_write_header (self->bytes, ping);
  xtf_write_ping (self->bytes, ping);
  fwrite (self->bytes->data, 1, self->bytes->len, output_file_stream (self->file));
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Writer *self = (Writer *) stage;
  const SubseaPing *ping = record_as_ping (record);

  if (ping)
    write_ping (self, ping);
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Writer *self = (Writer *) stage;
  GError *error = NULL;

  notes_figure (stage->notes, "pings", g_variant_new_uint64 (self->pings));
  if (self->left_out > 0)
    notes_unused_input (stage->notes,
                        "%s: holds side-scan, so %s ping%s of a downward beam had no place in it. "
                        "Convert their files by themselves.",
                        output_file_name (self->file), text_count (self->left_out).text,
                        text_plural (self->left_out));
  if (self->pings == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT, "%s: no pings came, so there is nothing to write. " NO_PINGS_ADVICE,
                output_file_name (self->file));
  else if (!output_file_commit (self->file, &error))
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  Writer *self = (Writer *) stage;
  g_clear_pointer (&self->file, output_file_free);
  g_byte_array_unref (self->bytes);
}

Stage *
xtf_writer_new (const char *location, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Writer *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->bytes = g_byte_array_new ();
  self->file = output_file_new (location, &error);
  if (!self->file)
    notes_take_error (notes, error);
  return &self->stage;
}
