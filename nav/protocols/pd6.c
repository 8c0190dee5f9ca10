/* Teledyne's PD6 text, which Water Linked also sends: a group of lines for each ping, with no checksum. */
#include "packet.h"
#include "scalar.h"
#include "sensor-settings.h"
#include "sentence.h"
#include "teledyne.h"

typedef struct {
  DeviceParser device;
  gboolean is_waterlinked;

  /* The group so far. */
  SubseaRecord stamp;
  gboolean has_stamp, has_velocity;
  Vec3 velocity;
} Pd6Parser;

static void
end_group (Pd6Parser *self, double altitude)
{
  SubseaDvl dvl = dvl_unknown (self->stamp.time);
  vec3_store (self->is_waterlinked ? self->velocity : teledyne_swap_axes (self->velocity), dvl.velocity);
  dvl.altitude = vec3_is_finite (self->velocity) ? altitude : NAN;

  if (self->has_velocity && self->has_stamp)
    device_emit_dvl (&self->device, &dvl, PARSER_CLOCK_UTC);
  else if (self->has_velocity)
    device_reject (&self->device, "the :TS line, which gives the time, is missing");
  self->has_stamp = self->has_velocity = FALSE;
}

/* :TS,YYMMDDHHmmsshh,salinity,temperature,depth,sound speed,test result */
static gboolean
read_timing (Pd6Parser *self, const Sentence *sentence)
{
  const char *digits = sentence->fields[1];
  TeledyneClock clock;

  end_group (self, NAN);
  if (sentence->count != 7 || strlen (digits) != 2 * sizeof clock.parts || digits[strspn (digits, G_CSET_DIGITS)])
    return FALSE;
  for (gsize i = 0; i < sizeof clock.parts; i++)
    clock.parts[i] = 10 * g_ascii_digit_value (digits[2 * i]) + g_ascii_digit_value (digits[2 * i + 1]);

  /* Water Linked gives :BI in its own axes, and is known by the three values that it leaves at zero. */
  self->is_waterlinked = sentence_number (sentence, 2) == 0 && sentence_number (sentence, 3) == 0 &&
                         sentence_number (sentence, 4) == 0;
  self->has_stamp = teledyne_read_clock (clock, &self->stamp) == PARSER_CLOCK_UTC;
  return self->has_stamp;
}

/* :BI,X,Y,Z,error,status in mm/s. The lines in ship and earth axes follow from it. */
static gboolean
read_velocity (Pd6Parser *self, const Sentence *sentence)
{
  Vec3 millimetres =
      vec3 (sentence_number (sentence, 1), sentence_number (sentence, 2), sentence_number (sentence, 3));
  gboolean is_good = sentence_is (sentence, 5, "A");

  if (self->has_velocity)
    end_group (self, NAN);
  if (sentence->count != 6 || !vec3_is_finite (millimetres) || !(is_good || sentence_is (sentence, 5, "V")))
    return FALSE;
  self->velocity = vec3_scale (millimetres, is_good ? 1e-3 : NAN);
  self->has_velocity = TRUE;
  return TRUE;
}

static gssize
read_message (DeviceParser *device, const guint8 *data, gsize size, gboolean at_end)
{
  Pd6Parser *self = (Pd6Parser *) device;
  if (size < 4)
    return MESSAGE_INCOMPLETE;
  if (!g_ascii_isupper (data[1]) || !g_ascii_isupper (data[2]) || data[3] != ',')
    return MESSAGE_NONE;

  gssize length = sentence_measure (data, size, ":", at_end);
  if (length <= 0)
    return length;

  Sentence sentence;
  sentence_split (&sentence, data, length, ",");
  gboolean is_sound = sentence.count >= 4;

  /* :SA opens a group, and :BD,east,north,up,range to the bottom,age closes it. */
  if (sentence_is (&sentence, 0, ":TS"))
    is_sound = read_timing (self, &sentence);
  else if (sentence_is (&sentence, 0, ":BI"))
    is_sound = read_velocity (self, &sentence);
  else if (sentence_is (&sentence, 0, ":BD") || sentence_is (&sentence, 0, ":SA"))
    end_group (self, sentence.count == 6 ? sentence_number (&sentence, 4) : NAN);
  return is_sound ? length : MESSAGE_NONE;
}

static void
finish (DeviceParser *device)
{
  end_group ((Pd6Parser *) device, NAN);
}

static const Framing framing = { { ':', ':', ':' }, .is_text = TRUE, .read = read_message, .finish = finish };

DEFINE_DEVICE_FORMAT (pd6_format, Pd6Parser, framing, .name = "Teledyne PD6", .source = "dvl-src",
                      .kind = SUBSEA_KIND_DVL);

/* Without a checksum, a line that only looks like one of these proves little. */
static gboolean
recognise (const guint8 *head, gsize size)
{
  return device_try (&pd6_format, head, size).readings > 0;
}

/* As a level Teledyne DVL in sea water that heads north. */
static void
write_record (DeviceWriter *writer, const SubseaRecord *record, GByteArray *out)
{
  if (record->kind != SUBSEA_KIND_DVL)
    return;
  SubseaDvl dvl = *(const SubseaDvl *) record;
  dvl_undo_settings (&dvl, writer->vehicle);

  TeledyneClock clock = teledyne_make_clock (record->time);
  sentence_append (out, ":SA, +0.00, +0.00,  0.00\r\n:TS,");
  for (gsize i = 0; i < sizeof clock.parts; i++)
    sentence_append (out, "%02d", clock.parts[i]);
  sentence_append (out, ",35.0,+10.0,   0.0,%s,  0\r\n",
                   text_number (known_or (writer->vehicle->dvl.sound_speed, USUAL_SOUND_SPEED), 1).text);

  double millimetres[3];
  Vec3 velocity = teledyne_swap_axes (vec3_load (dvl.velocity));
  vec3_store (vec3_scale (velocity, 1e3), millimetres);
  for (const char *axes = "ISE"; *axes; axes++) {
    sentence_append (out, ":B%c", *axes);
    for (int i = 0; i < 3; i++)
      sentence_append (out, ",%+6d", (int) packet_round (millimetres[i], -G_MAXINT16, G_MAXINT16, G_MININT16));
    sentence_append (out, "%s,%c\r\n", *axes == 'I' ? ",    +0" : "", vec3_is_finite (velocity) ? 'A' : 'V');
  }
  sentence_append (out, ":BD,       +0.00,       +0.00,       +0.00,%7s,  0.00\r\n",
                   text_number (known_or (dvl.altitude, 0), 2).text);
}

const Protocol pd6_protocol = {
  .name = "pd6",
  .port = 1037,
  .baud = 115200,
  .formats = (const Format *const[]){ &pd6_format, NULL },
  .recognise = recognise,
  .wake = teledyne_wake,
  .write = write_record,
};
