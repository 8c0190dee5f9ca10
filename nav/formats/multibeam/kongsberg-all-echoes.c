/* The water column datagrams of a .all or .wcd file: the amplitudes along each beam. */
#include "angle.h"
#include "kongsberg-all.h"
#include "multibeam-source.h"

#define SECTORS_AT 44
#define SECTOR_SIZE 6
#define BEAM_START_SIZE 10
#define MOST_SAMPLES (4 << 20) /* in a ping: twice what the largest sonar logs */

gboolean
water_column_ends_before (const WaterColumn *column, const AllDatagram *next)
{
  return column->start.header.time != next->time || column->start.number != next->counter ||
         column->parts >= column->wanted_parts;
}

static double
find_tilt (Fields sectors, guint number)
{
  for (gsize at = 0; at < sectors.bytes.size; at += SECTOR_SIZE)
    if (field_u8 (&sectors, at + 4) == number)
      return radians ((gint16) field_u16 (&sectors, at) / 100.0);
  return 0;
}

/* Levels are signed, in half decibels. */
static void
add_samples (GArray *samples, Cursor levels, const float amplitudes[256])
{
  guint first = samples->len;

  g_array_set_size (samples, first + levels.size);
  for (guint i = first; i < samples->len; i++)
    g_array_index (samples, float, i) = amplitudes[cursor_u8 (&levels)];
}

static void
add_beams (WaterColumn *column, Fields *fields, Fields sectors)
{
  float amplitudes[256];
  for (int level = 0; level < 256; level++)
    amplitudes[level] = powf (10, (gint8) level / 40.0f);

  gsize at = SECTORS_AT + sectors.bytes.size;
  for (guint left = field_u16 (fields, 28); left > 0 && !fields->bytes.overrun; left--) {
    Fields start = fields_part (fields, at, BEAM_START_SIZE);
    Cursor levels = fields_part (fields, at + BEAM_START_SIZE, field_u16 (&start, 4)).bytes;
    double to_port = radians ((gint16) field_u16 (&start, 0) / 100.0), tilt = find_tilt (sectors, field_u8 (&start, 8));

    SubseaBeam beam = {
      .direction = { sin (tilt), -sin (to_port) * cos (tilt), cos (to_port) * cos (tilt) },
      .start = field_u16 (&start, 2) * column->start.spacing,
      .first = column->samples->len,
      .count = levels.size,
    };
    g_array_append_val (column->beams, beam);
    add_samples (column->samples, levels, amplitudes);
    at += BEAM_START_SIZE + levels.size;
  }
}

const char *
water_column_add (WaterColumn *column, AllDatagram *datagram)
{
  Fields *fields = &datagram->fields;
  Fields sectors = fields_part (fields, SECTORS_AT, (gsize) MIN (field_u16 (fields, 24), 256) * SECTOR_SIZE);
  double sound_speed = field_u16 (fields, 30) / 10.0, sample_rate = field_u32 (fields, 32) / 100.0;
  if (!(sound_speed > 0 && sample_rate > 0))
    return "has no sound speed or sample rate";

  if (!column->beams) {
    column->beams = g_array_new (FALSE, FALSE, sizeof (SubseaBeam));
    column->samples = g_array_new (FALSE, FALSE, sizeof (float));
  }
  guint beams = column->beams->len, samples = column->samples->len;
  if (beams + field_u16 (fields, 28) > MOST_BEAMS || samples + fields->bytes.size > MOST_SAMPLES)
    return "makes its ping larger than any sonar's";

  column->start = (SubseaBeamEchoes){
    { .kind = SUBSEA_KIND_BEAM_ECHOES, .sensor = datagram->head, .time = datagram->time },
    POSE_UNKNOWN,
    .number = datagram->counter,
    .spacing = sound_speed / (2 * sample_rate),
  };
  column->wanted_parts = field_u16 (fields, 20);
  column->parts++;

  add_beams (column, fields, sectors);
  if (!fields->bytes.overrun)
    return NULL;

  g_array_set_size (column->beams, beams);
  g_array_set_size (column->samples, samples);
  return DATAGRAM_OVERRUN;
}

gboolean
water_column_take (WaterColumn *column, RecordSlot *slot)
{
  column->parts = 0;
  if (!column->beams || column->beams->len == 0)
    return FALSE;

  gsize beam_bytes = column->beams->len * sizeof (SubseaBeam), sample_bytes = column->samples->len * sizeof (float);
  gsize size = subsea_record_round_size (sizeof column->start + beam_bytes + sample_bytes);
  SubseaBeamEchoes *echoes = record_slot_reserve (slot, size);

  memset ((guint8 *) echoes + size - 8, 0, 8);
  *echoes = column->start;
  echoes->header.size = size;
  echoes->offset = sizeof *echoes;
  echoes->count = column->beams->len;
  echoes->samples_offset = echoes->offset + beam_bytes;
  echoes->samples_count = column->samples->len;
  memcpy (subsea_echoes_beam (echoes, 0), column->beams->data, beam_bytes);
  if (sample_bytes > 0)
    memcpy ((guint8 *) echoes + echoes->samples_offset, column->samples->data, sample_bytes);

  g_array_set_size (column->beams, 0);
  g_array_set_size (column->samples, 0);
  return TRUE;
}

void
water_column_clear (WaterColumn *column)
{
  g_clear_pointer (&column->beams, g_array_unref);
  g_clear_pointer (&column->samples, g_array_unref);
}
