/* The two datagrams of a .all file that hold soundings: XYZ 88, and the depth datagram of older sonars. */
#include "angle.h"
#include "kongsberg-all.h"
#include "multibeam-source.h"

#define XYZ_BEAMS_AT 40
#define XYZ_BEAM_SIZE 20
#define INVALID_DETECTION 0x80

#define DEPTH_BEAMS_AT 32
#define DEPTH_BEAM_SIZE 16
#define DEPTH_WRAP 655.36 /* m: the range of the field for the transducer's depth */

static SubseaSoundings *
start_ping (AllDatagram *datagram, RecordSlot *slot, guint count)
{
  SubseaSoundings *soundings = soundings_start (slot, datagram->time, count);
  guint heading = field_u16 (&datagram->fields, 20);

  soundings->header.sensor = datagram->head;
  soundings->number = datagram->counter;
  soundings->pose.heading = heading <= 36000 ? radians (heading / 100.0) : NAN;
  return soundings;
}

/* Metres of range for each sample. */
static double
find_spacing (Fields *fields, double sample_rate)
{
  return field_u16 (fields, 22) / 10.0 / (2 * sample_rate);
}

const char *
all_read_xyz (AllDatagram *datagram, RecordSlot *slot, double *head_depth)
{
  Fields *fields = &datagram->fields;
  guint count = field_u16 (fields, 28);
  Fields beams = fields_part (fields, XYZ_BEAMS_AT, (gsize) count * XYZ_BEAM_SIZE);
  if (fields->bytes.overrun || count > MOST_BEAMS)
    return DATAGRAM_OVERRUN;

  SubseaSoundings *soundings = start_ping (datagram, slot, count);
  double spacing = find_spacing (fields, field_f32 (fields, 32));
  *head_depth = field_f32 (fields, 24);

  for (guint i = 0; i < count; i++) {
    Fields beam = fields_part (&beams, (gsize) i * XYZ_BEAM_SIZE, XYZ_BEAM_SIZE);
    gboolean is_cleaned_out = (gint8) field_u8 (&beam, 17) < 0;
    if ((field_u8 (&beam, 16) & INVALID_DETECTION) || is_cleaned_out)
      continue;

    soundings_set (soundings, i, vec3 (field_f32 (&beam, 8), field_f32 (&beam, 4), field_f32 (&beam, 0)));
    soundings_set_echo_length (soundings, i, field_u16 (&beam, 12) * spacing);
  }
  return NULL;
}

/* It lists only the valid beams. */
const char *
all_read_depths (AllDatagram *datagram, RecordSlot *slot, double *head_depth)
{
  Fields *fields = &datagram->fields;
  guint count = field_u8 (fields, 27);
  Fields beams = fields_part (fields, DEPTH_BEAMS_AT, (gsize) count * DEPTH_BEAM_SIZE);
  gint8 wraps = field_u8 (fields, DEPTH_BEAMS_AT + beams.bytes.size);
  if (fields->bytes.overrun)
    return DATAGRAM_OVERRUN;

  /* The deep-water models have no use for a sign. The EM 3000 with two heads, models 3001 to 3008, has the
   * difference of their depths in the place of the sample rate, and numbers the second one's beams from 128. */
  gboolean is_unsigned = datagram->model == 120 || datagram->model == 300;
  gboolean is_double = datagram->model >= 3001 && datagram->model <= 3008;
  double second_head_lower = is_double ? (gint16) field_u16 (fields, 30) / 100.0 : 0;
  double spacing = is_double ? NAN : find_spacing (fields, field_u16 (fields, 30));
  double depth_unit = field_u8 (fields, 28) / 100.0, unit = field_u8 (fields, 29) / 100.0;

  SubseaSoundings *soundings = start_ping (datagram, slot, count);
  *head_depth = field_u16 (fields, 24) / 100.0 + wraps * DEPTH_WRAP;

  for (guint i = 0; i < count; i++) {
    Fields beam = fields_part (&beams, (gsize) i * DEPTH_BEAM_SIZE, DEPTH_BEAM_SIZE);
    guint16 depth = field_u16 (&beam, 0);
    double down =
        (is_unsigned ? depth : (gint16) depth) * depth_unit + (field_u8 (&beam, 15) >= 128 ? second_head_lower : 0);

    soundings_set (soundings, i,
                   vec3 ((gint16) field_u16 (&beam, 4) * unit, (gint16) field_u16 (&beam, 2) * unit, down));
    soundings_set_echo_length (soundings, i, 4 * field_u8 (&beam, 13) * spacing);
  }
  return NULL;
}
