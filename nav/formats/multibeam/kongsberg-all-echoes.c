/* The water column datagrams of a .all or .wcd file: the amplitudes along each beam. */
#include "angle.h"
#include "kongsberg-all.h"
#include "multibeam-source.h"

#define SECTORS_AT 44
#define SECTOR_SIZE 6
#define BEAM_START_SIZE 10
#define MOST_SAMPLES (4 << 20) /* in a ping: twice what the largest sonar logs */
#define MOST_PADDING 32        /* times the mean beam's length that the longest may have */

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

typedef struct {
  SubseaBeam beam;
  guint first, count; /* of its levels */
} StoredBeam;

/* Returns the most samples that any of them has. */
static guint
add_beams (WaterColumn *column, Fields *fields, Fields sectors)
{
  gsize at = SECTORS_AT + sectors.bytes.size;
  guint longest = 0;

  for (guint left = field_u16 (fields, 28); left > 0 && !fields->bytes.overrun; left--) {
    Fields start = fields_part (fields, at, BEAM_START_SIZE);
    Cursor levels = fields_part (fields, at + BEAM_START_SIZE, field_u16 (&start, 4)).bytes;
    double to_port = radians ((gint16) field_u16 (&start, 0) / 100.0),
           tilt = find_tilt (sectors, field_u8 (&start, 8));

    SubseaBeam beam = {
      .direction = { sin (tilt), -sin (to_port) * cos (tilt), cos (to_port) * cos (tilt) },
      .start = field_u16 (&start, 2) * column->start.spacing,
    };
    g_array_append_vals (column->beams, &(StoredBeam){ beam, column->levels->len, levels.size }, 1);
    g_byte_array_append (column->levels, levels.data, levels.size);
    longest = MAX (longest, levels.size);
    at += BEAM_START_SIZE + levels.size;
  }
  return longest;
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
    column->beams = g_array_new (FALSE, FALSE, sizeof (StoredBeam));
    column->levels = g_byte_array_new ();
  }
  guint beams = column->beams->len, levels = column->levels->len;
  guint length = beams > 0 ? column->start.length : 0;

  column->start = (SubseaBeamEchoes){
    { .kind = SUBSEA_KIND_BEAM_ECHOES, .sensor = datagram->head, .time = datagram->time },
    POSE_UNKNOWN,
    .number = datagram->counter,
    .spacing = sound_speed / (2 * sample_rate),
    .length = length,
  };
  column->wanted_parts = field_u16 (fields, 20);
  column->parts++;

  guint longest = add_beams (column, fields, sectors);
  length = MAX (length, longest);
  gsize samples = (gsize) length * column->beams->len;
  if (!fields->bytes.overrun && column->beams->len <= MOST_BEAMS &&
      samples <= MIN (MOST_SAMPLES, MOST_PADDING * (gsize) column->levels->len)) {
    column->start.length = length;
    return NULL;
  }

  g_array_set_size (column->beams, beams);
  g_byte_array_set_size (column->levels, levels);
  return fields->bytes.overrun ? DATAGRAM_OVERRUN : "makes its ping larger than any sonar's";
}

/* Levels are signed, in half decibels. */
static void
unpack_beams (const WaterColumn *column, SubseaBeamEchoes *echoes)
{
  float amplitudes[256];
  for (int level = 0; level < 256; level++)
    amplitudes[level] = powf (10, (gint8) level / 40.0f);

  for (guint i = 0; i < echoes->count; i++) {
    const StoredBeam *stored = &g_array_index (column->beams, StoredBeam, i);
    float *samples = subsea_echoes_samples (echoes, i);

    *subsea_echoes_beam (echoes, i) = stored->beam;
    for (guint j = 0; j < stored->count; j++)
      samples[j] = amplitudes[column->levels->data[stored->first + j]];
  }
}

gboolean
water_column_take (WaterColumn *column, RecordSlot *slot)
{
  guint count = column->beams ? column->beams->len : 0;
  column->parts = 0;
  if (count == 0)
    return FALSE;

  gsize samples_offset = sizeof column->start + count * sizeof (SubseaBeam);
  gsize size = subsea_record_round_size (samples_offset + (gsize) count * column->start.length * sizeof (float));
  SubseaBeamEchoes *echoes = memset (record_slot_reserve (slot, size), 0, size);

  *echoes = column->start;
  echoes->header.size = size;
  echoes->offset = sizeof *echoes;
  echoes->count = count;
  echoes->samples_offset = samples_offset;
  unpack_beams (column, echoes);

  g_array_set_size (column->beams, 0);
  g_byte_array_set_size (column->levels, 0);
  return TRUE;
}

void
water_column_clear (WaterColumn *column)
{
  g_clear_pointer (&column->beams, g_array_unref);
  g_clear_pointer (&column->levels, g_byte_array_unref);
}
