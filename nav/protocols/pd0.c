/* The bottom track in Teledyne's binary PD0 ensembles, by the Pathfinder and WorkHorse guides. Those count bytes
 * from 1, and the offsets here count from 0. */
#include "angle.h"
#include "cursor.h"
#include "packet.h"
#include "scalar.h"
#include "sensor-settings.h"
#include "teledyne.h"

#define START_BYTE 0x7f
#define HEADER_SIZE 6
#define BAD_VELOCITY G_MININT16

enum {
  ID_FIXED_LEADER = 0x0000,
  ID_VARIABLE_LEADER = 0x0080,
  ID_BOTTOM_TRACK = 0x0600
};
enum {
  FIXED_CONFIGURATION = 4,
  FIXED_BEAMS = 8,
  FIXED_TRANSFORM = 25,
  FIXED_ALIGNMENT = 26,
  FIXED_SIZE = 58
};
enum {
  VARIABLE_NUMBER = 2,
  VARIABLE_CLOCK = 4,
  VARIABLE_SOUND_SPEED = 14,
  VARIABLE_HEADING = 18,
  VARIABLE_SIZE = 60
};
enum {
  BOTTOM_RANGE = 16,
  BOTTOM_VELOCITY = 24,
  BOTTOM_RANGE_HIGH = 77,
  BOTTOM_SIZE = 81
};

/* In the configuration. */
enum {
  CONVEX = 1 << 3,
  FACES_UP = 1 << 7,
  ANGLE_SHIFT = 8,
  ANGLE_30_DEG = 2,
  FOUR_BEAMS = 4 << 12
};
/* In the transform. */
enum {
  USES_TILTS = 1 << 2,
  AXES_SHIFT = 3
};
typedef enum {
  AXES_BEAM,
  AXES_INSTRUMENT,
  AXES_SHIP,
  AXES_EARTH
} Pd0Axes;

typedef struct {
  Pd0Axes axes;
  gboolean is_convex, faces_up, uses_tilts;
  double beam_angle;
  double alignment; /* of beam 3, clockwise from the bow */
} Setup;

/* The data of the type @id, up to the next type; an overrun cursor if the ensemble has none. */
static Cursor
find_section (Cursor ensemble, guint16 id)
{
  guint count = cursor_u8 (cursor_at (&ensemble, 5));

  for (guint i = 0; i < count; i++) {
    gsize start = cursor_u16le (cursor_at (&ensemble, HEADER_SIZE + 2 * i));
    gsize end = i + 1 < count ? cursor_u16le (&ensemble) : ensemble.size;
    if (cursor_u16le (cursor_at (&ensemble, start)) == id && !ensemble.overrun)
      return cursor_take (cursor_at (&ensemble, start), end > start ? end - start : ensemble.size - start);
  }
  return (Cursor){ .data = ensemble.data, .overrun = TRUE };
}

static double
read_angle (Cursor *cursor)
{
  return radians ((gint16) cursor_u16le (cursor) * 0.01);
}

static Setup
read_setup (Cursor *leader, const Vehicle *vehicle)
{
  static const double angles_deg[] = { 15, 20, 30, NAN };
  guint16 configuration = cursor_u16le (cursor_at (leader, FIXED_CONFIGURATION));
  guint8 transform = cursor_u8 (cursor_at (leader, FIXED_TRANSFORM));

  return (Setup){
    .axes = transform >> AXES_SHIFT & 3,
    .is_convex = (configuration & CONVEX) != 0,
    .faces_up = (configuration & FACES_UP) != 0,
    .uses_tilts = (transform & USES_TILTS) != 0,
    .beam_angle = known_or (radians (angles_deg[configuration >> ANGLE_SHIFT & 3]), vehicle->dvl.beam_angle),
    .alignment = read_angle (cursor_at (leader, FIXED_ALIGNMENT)),
  };
}

/* From speeds toward each transducer to X, Y and Z. Beams 1 and 2 add up to the same as 3 and 4, which gives any
 * one of them from the other three. */
static Vec3
combine_beams (double beams[4], const Setup *setup)
{
  for (int i = 0; i < 4; i++)
    beams[i] = known_or (beams[i], beams[i ^ 2] + beams[i ^ 3] - beams[i ^ 1]);

  double across = (setup->is_convex ? 1 : -1) / (2 * sin (setup->beam_angle));
  return vec3 ((beams[0] - beams[1]) * across, (beams[3] - beams[2]) * across,
               (beams[0] + beams[1] + beams[2] + beams[3]) / (4 * cos (setup->beam_angle)));
}

/* The rotation that the DVL applied to make ship or earth axes. */
static Quat
find_output_from_instrument (Cursor *leader, const Setup *setup)
{
  double heading = radians (cursor_u16le (cursor_at (leader, VARIABLE_HEADING)) * 0.01);
  double pitch = read_angle (leader), roll = read_angle (leader);

  if (setup->axes < AXES_SHIP)
    return QUAT_IDENTITY;
  return quat_from_euler ((Euler){
      .roll = (setup->uses_tilts ? roll : 0) + (setup->faces_up ? G_PI : 0),
      .pitch = setup->uses_tilts ? pitch : 0,
      .yaw = setup->alignment + (setup->axes == AXES_EARTH ? heading : 0),
  });
}

/* PD0 gives the bottom's motion past the instrument, which is the opposite of ours. */
static Vec3
read_velocity (Cursor *bottom, const Setup *setup, Quat output_from_instrument)
{
  double values[4];
  cursor_at (bottom, BOTTOM_VELOCITY);
  for (int i = 0; i < 4; i++) {
    gint16 millimetres = cursor_u16le (bottom);
    values[i] = millimetres == BAD_VELOCITY ? NAN : millimetres * 1e-3;
  }

  Vec3 of_bottom = setup->axes == AXES_BEAM ? combine_beams (values, setup) : vec3_load (values);
  return vec3_scale (quat_unrotate (output_from_instrument, teledyne_swap_axes (of_bottom)), -1);
}

/* They are given along the instrument's axis, not along the beams. */
static void
read_ranges (Cursor bottom, const Setup *setup, SubseaDvl *dvl)
{
  double sum = 0, count = 0;

  for (int i = 0; i < 4; i++) {
    guint32 centimetres = cursor_u16le (cursor_at (&bottom, BOTTOM_RANGE + 2 * i));
    centimetres |= cursor_u8 (cursor_at (&bottom, BOTTOM_RANGE_HIGH + i)) << 16;
    dvl->beam_range[i] = centimetres * 0.01 / cos (setup->beam_angle);
    sum += centimetres * 0.01;
    count += centimetres > 0;
  }
  dvl->altitude = count > 0 ? sum / count : NAN;
}

static void
read_ensemble (DeviceParser *self, Cursor ensemble)
{
  Cursor fixed = find_section (ensemble, ID_FIXED_LEADER), variable = find_section (ensemble, ID_VARIABLE_LEADER);
  Cursor bottom = find_section (ensemble, ID_BOTTOM_TRACK);
  Setup setup = read_setup (&fixed, self->vehicle);
  SubseaDvl dvl = dvl_unknown (0);

  TeledyneClock clock;
  for (guint i = 0; i < sizeof clock.parts; i++)
    clock.parts[i] = cursor_u8 (cursor_at (&variable, VARIABLE_CLOCK + i));
  vec3_store (read_velocity (&bottom, &setup, find_output_from_instrument (&variable, &setup)), dvl.velocity);
  read_ranges (bottom, &setup, &dvl);

  if (fixed.overrun || variable.overrun || bottom.overrun) {
    device_reject (self, "the ensemble has no bottom track, which the DVL's BP command turns on");
  } else if (setup.axes == AXES_BEAM && !(setup.beam_angle > 0)) {
    device_reject (self,
                   "neither the DVL nor beam-angle-deg under [dvl] in the vehicle file gives the beams' angle");
  } else {
    if (setup.alignment != 0 && self->vehicle->dvl.mount.body_from_sensor.w == 1 && self->counts.readings == 0)
      device_warn (self, "the DVL's EA setting says that beam 3 does not point forward. Give the same angle as "
                         "the yaw of its mount, under [dvl] in the vehicle file.");
    device_emit_dvl (self, &dvl, teledyne_read_clock (clock, &dvl.header));
  }
}

static gssize
read_message (DeviceParser *self, const guint8 *data, gsize size, gboolean at_end)
{
  Cursor bytes = cursor_new (data, size);
  guint8 source = cursor_u8 (cursor_at (&bytes, 1));
  gsize length = cursor_u16le (&bytes), count = cursor_u8 (cursor_at (&bytes, 5));
  gsize first_offset = cursor_u16le (&bytes);
  if (bytes.overrun)
    return MESSAGE_INCOMPLETE;

  /* The header is checked first, so that a false start does not hold up the stream while its length comes in. */
  if (source != START_BYTE || count == 0 || first_offset != HEADER_SIZE + 2 * count || length <= first_offset)
    return MESSAGE_NONE;
  guint16 checksum = cursor_u16le (cursor_at (&bytes, length));
  if (bytes.overrun)
    return MESSAGE_INCOMPLETE;
  if (checksum != packet_sum (data, length))
    return MESSAGE_NONE;

  read_ensemble (self, cursor_new (data, length));
  return bytes.position;
}

static const Framing framing = { { START_BYTE, START_BYTE, START_BYTE }, .read = read_message };

DEFINE_DEVICE_FORMAT (pd0_format, DeviceParser, framing, .name = "Teledyne PD0", .source = "dvl-src",
                      .extension = ".pd0", .kind = SUBSEA_KIND_DVL);

static void
fill_bottom_track (guint8 *bottom, const SubseaDvl *dvl)
{
  double of_bottom[4] = { 0 };
  vec3_store (teledyne_swap_axes (vec3_scale (vec3_load (dvl->velocity), -1e3)), of_bottom);
  gboolean has_beams = isfinite (
      fmax (fmax (dvl->beam_range[0], dvl->beam_range[1]), fmax (dvl->beam_range[2], dvl->beam_range[3])));

  packet_put (bottom, 2, ID_BOTTOM_TRACK);
  for (gsize i = 0; i < 4; i++) {
    double range = has_beams ? dvl->beam_range[i] * cos (30 * DEGREE) : dvl->altitude;
    guint32 centimetres = packet_round (range * 100, 0, 0xffffff, 0);
    packet_put (bottom + BOTTOM_RANGE + 2 * i, 2, centimetres);
    bottom[BOTTOM_RANGE_HIGH + i] = centimetres >> 16;
    packet_put (bottom + BOTTOM_VELOCITY + 2 * i, 2,
                packet_round (of_bottom[i], -G_MAXINT16, G_MAXINT16, BAD_VELOCITY));
  }
}

/* As a DVL with beams at 30 degrees that gives instrument axes. */
static void
write_record (DeviceWriter *writer, const SubseaRecord *record, GByteArray *out)
{
  enum {
    FIXED = HEADER_SIZE + 3 * 2,
    VARIABLE = FIXED + FIXED_SIZE,
    BOTTOM = VARIABLE + VARIABLE_SIZE
  };
  guint8 ensemble[BOTTOM + BOTTOM_SIZE + 2] = { START_BYTE, START_BYTE, sizeof ensemble, 0, 0,     3,
                                                FIXED,      0,          VARIABLE,        0, BOTTOM };
  if (record->kind != SUBSEA_KIND_DVL)
    return;

  packet_put (ensemble + FIXED + FIXED_CONFIGURATION, 2, CONVEX | ANGLE_30_DEG << ANGLE_SHIFT | FOUR_BEAMS);
  ensemble[FIXED + FIXED_BEAMS] = 4;
  ensemble[FIXED + FIXED_TRANSFORM] = AXES_INSTRUMENT << AXES_SHIFT;

  TeledyneClock clock = teledyne_make_clock (record->time);
  packet_put (ensemble + VARIABLE, 2, ID_VARIABLE_LEADER);
  packet_put (ensemble + VARIABLE + VARIABLE_NUMBER, 2, ++writer->sequence);
  memcpy (ensemble + VARIABLE + VARIABLE_CLOCK, clock.parts, sizeof clock.parts);
  packet_put (ensemble + VARIABLE + VARIABLE_SOUND_SPEED, 2,
              packet_round (writer->vehicle->dvl.sound_speed, 0, 2000, USUAL_SOUND_SPEED));

  SubseaDvl dvl = *(const SubseaDvl *) record;
  dvl_undo_settings (&dvl, writer->vehicle);
  fill_bottom_track (ensemble + BOTTOM, &dvl);

  g_byte_array_append (out, ensemble, sizeof ensemble);
  packet_append_sum (out, out->len - sizeof ensemble);
}

const Protocol pd0_protocol = {
  .name = "pd0",
  .port = 1034,
  .baud = 115200,
  .formats = (const Format *const[]){ &pd0_format, NULL },
  .wake = teledyne_wake,
  .write = write_record,
};
