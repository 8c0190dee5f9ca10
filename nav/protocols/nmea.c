/* NMEA 0183 from any talker: position, heading and depth. */
#include "angle.h"
#include "bare-ping.h"
#include "census.h"
#include "log-parser.h"
#include "log-parts.h"
#include "nmea-writer.h"
#include "scalar.h"
#include "sensor-settings.h"
#include "sentence.h"
#include "utc.h"

#include <string.h>

#define SIGMA_LIFE (5 * SUBSEA_SECOND) /* GST follows the fix that it describes, so it serves for the next ones */
#define LONGEST_FIX_STEP (10 * SUBSEA_SECOND) /* over which an echo sounder's depths are still spread */
#define MOST_WAITING_DEPTHS 256

enum {
  RANK_HDM,
  RANK_HDG,
  RANK_HDT,
  RANK_PASHR
};
enum {
  RANK_DBT,
  RANK_DPT,
  RANK_DBS
};

typedef struct {
  double transducer_depth, range;
} Echo;

typedef struct {
  DeviceParser device;
  gboolean has_checksums; /* once one has come, a sentence without is a damaged one */
  gboolean has_date;
  gint64 near_time; /* a time of day is taken to be the one nearest to this */
  gint64 fix_time;  /* of the latest fix, which the receiver repeats in several types of sentence */
  gint64 sigma_time;
  double sigma;

  /* An echo sounder's depths have no times, so they wait for the next fix. */
  Echo echoes[MOST_WAITING_DEPTHS];
  guint echo_count;
  SubseaFix last_fix; /* zeros if there is none */
} NmeaParser;

/* From hhmmss.ss to nanoseconds since midnight, or NO_TIME. */
static gint64
read_time_of_day (const Sentence *sentence, guint index)
{
  double value = sentence_number (sentence, index);
  double hours = floor (value / 1e4), minutes = floor (fmod (value, 1e4) / 100), seconds = fmod (value, 100);
  if (!(value >= 0 && hours < 24 && minutes < 60 && seconds < 61))
    return NO_TIME;
  return llround ((hours * 3600 + minutes * 60 + seconds) * 1e6) * MICROSECOND;
}

static void
set_date (NmeaParser *self, double year, double month, double day, gint64 time_of_day)
{
  gint64 midnight;
  if (time_of_day != NO_TIME && fabs (year) + fabs (month) + fabs (day) < 1e4 &&
      utc_from_calendar (year, month, day, 0, 0, 0, &midnight)) {
    self->near_time = self->device.link_time = midnight + time_of_day;
    self->has_date = TRUE;
  }
}

static gint64
read_time (NmeaParser *self, const Sentence *sentence, guint index)
{
  gint64 time_of_day = read_time_of_day (sentence, index);
  if (time_of_day == NO_TIME)
    return NO_TIME;

  gint64 near = self->near_time ? self->near_time : self->device.vehicle->start_time;
  gint64 days = llround ((double) (near - time_of_day) / DAY);
  if (!self->near_time && near % DAY == 0)
    days = near / DAY;
  return self->near_time = self->device.link_time = MAX (days, 0) * DAY + time_of_day;
}

static void
emit (NmeaParser *self, SubseaRecord *record)
{
  DeviceParser *device = &self->device;
  gboolean is_live = device->parser.setup.is_live;

  if (!is_live && !self->has_date && !device->vehicle->start_time && device->counts.readings == 0)
    device_warn (device, "no RMC or ZDA sentence gives the date. Set time under [start] in the vehicle file.");
  device_emit (device, record,
               record->time == NO_TIME      ? PARSER_CLOCK_NONE
               : self->has_date || !is_live ? PARSER_CLOCK_UTC
                                            : PARSER_CLOCK_DEVICE);
}

/* 1 or -1 by which of the two @letters the field is, or else NaN. */
static double
read_sign (const Sentence *sentence, guint index, const char letters[2])
{
  char letter = sentence->fields[index][0];
  return letter == letters[0] ? 1 : letter == letters[1] ? -1 : NAN;
}

/* From degrees and minutes run together, and the hemisphere in the next field. */
static double
read_coordinate (const Sentence *sentence, guint index, const char letters[2], double limit_deg)
{
  double value = sentence_number (sentence, index), minutes = fmod (value, 100);
  double angle_deg = floor (value / 100) + minutes / 60;
  gboolean is_sound = value >= 0 && minutes <= 60 && angle_deg <= limit_deg;
  return is_sound ? radians (angle_deg) * read_sign (sentence, index + 1, letters) : NAN;
}

/* Spreads the waiting depths evenly from the last fix toward @next. Without one, only the first has a place. */
static void
place_echoes (NmeaParser *self, const SubseaFix *next)
{
  const SubseaFix *last = &self->last_fix;
  gint64 step = next ? next->header.time - last->header.time : 0;
  gboolean is_bridged = step > 0 && step <= LONGEST_FIX_STEP;

  for (guint i = 0; i < self->echo_count; i++) {
    if (last->header.size == 0 || (i > 0 && !is_bridged)) {
      device_reject (&self->device, "a depth came without a position");
      continue;
    }

    GeoPoint from = { last->latitude, last->longitude };
    double share = (double) i / self->echo_count;
    Vec2 way = is_bridged ? geo_offset (from, (GeoPoint){ next->latitude, next->longitude }) : vec2 (0, 0);
    SubseaPing ping =
        sounder_ping (last->header.time + llround (share * step), geo_move (from, vec2_scale (way, share)),
                      self->echoes[i].transducer_depth, self->echoes[i].range);
    emit (self, &ping.header);
  }
  self->echo_count = 0;
  self->last_fix = next ? *next : (SubseaFix){ 0 };
}

static void
take_fix (NmeaParser *self, const Sentence *sentence, guint index, gint64 time, gboolean is_valid, double altitude)
{
  gboolean is_sounder = device_wants (&self->device, SUBSEA_KIND_PING);
  if (!(is_sounder || device_wants (&self->device, SUBSEA_KIND_FIX)) || (time != NO_TIME && time == self->fix_time))
    return;

  gboolean has_sigma = time != NO_TIME && ABS (time - self->sigma_time) <= SIGMA_LIFE && self->sigma > 0;
  SubseaFix fix = {
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, time),
    .latitude = read_coordinate (sentence, index, "NS", 90),
    .longitude = read_coordinate (sentence, index + 2, "EW", 180),
    .depth = self->device.fix_source == SUBSEA_FIX_USBL && altitude < 0 ? -altitude : NAN,
    .sigma = has_sigma ? self->sigma : NAN,
    .source = self->device.fix_source,
  };

  self->fix_time = time;
  is_valid &= fabs (fix.latitude) + fabs (fix.longitude) > 0;
  if (is_sounder)
    place_echoes (self, is_valid && time != NO_TIME ? &fix : NULL);
  else if (is_valid)
    emit (self, &fix.header);
  else
    device_reject (&self->device, "the receiver had no fix");
}

/* A position that is reckoned (E), typed in (M) or missing (N) is no measurement. Old receivers give no mode. */
static gboolean
is_measured (const char *modes)
{
  return !*modes || strpbrk (modes, "ADFPRS");
}

static void
read_gga (NmeaParser *self, const Sentence *sentence)
{
  double quality = sentence_number (sentence, 6);
  take_fix (self, sentence, 2, read_time (self, sentence, 1), quality > 0 && quality != 6 && quality != 7,
            sentence_number (sentence, 9));
}

static void
read_gns (NmeaParser *self, const Sentence *sentence)
{
  take_fix (self, sentence, 2, read_time (self, sentence, 1), is_measured (sentence->fields[6]),
            sentence_number (sentence, 9));
}

static void
read_gll (NmeaParser *self, const Sentence *sentence)
{
  gboolean is_valid = !sentence_is (sentence, 6, "V") && is_measured (sentence->fields[7]);
  take_fix (self, sentence, 1, read_time (self, sentence, 5), is_valid, NAN);
}

/* Without a fix, a receiver gives the date on which it was made. */
static void
read_rmc (NmeaParser *self, const Sentence *sentence)
{
  double date = sentence_number (sentence, 9);
  gboolean is_valid = sentence_is (sentence, 2, "A");

  if (is_valid && date > 0)
    set_date (self, full_year (fmod (date, 100)), fmod (floor (date / 100), 100), floor (date / 1e4),
              read_time_of_day (sentence, 1));
  take_fix (self, sentence, 3, read_time (self, sentence, 1), is_valid && is_measured (sentence->fields[12]), NAN);
}

static void
read_zda (NmeaParser *self, const Sentence *sentence)
{
  set_date (self, sentence_number (sentence, 4), sentence_number (sentence, 3), sentence_number (sentence, 2),
            read_time_of_day (sentence, 1));
}

static void
read_gst (NmeaParser *self, const Sentence *sentence)
{
  gint64 time = read_time (self, sentence, 1);
  self->sigma_time = MAX (time, 0);
  self->sigma = hypot (sentence_number (sentence, 6), sentence_number (sentence, 7)) / G_SQRT2;
}

/* @variation is what the sentence says must be added to its heading, or NaN to leave that to the vehicle file. */
static void
take_attitude (NmeaParser *self, int rank, gint64 time, Vec3 angles_deg, double variation)
{
  DeviceParser *device = &self->device;
  if (!device_wants (device, SUBSEA_KIND_ATTITUDE))
    return;

  double declination = device->vehicle->attitude.declination;
  SubseaAttitude attitude = attitude_from_angles (time, vec3_scale (angles_deg, DEGREE), device->vehicle);
  attitude.heading = angle_wrap (attitude.heading + known_or (variation - declination, 0));

  if (isnan (attitude.heading) && isnan (attitude.roll)) {
    device_reject (device, "the compass gave no heading");
  } else if (device_prefers (device, rank)) {
    if (isnan (variation) && declination == 0 && device->counts.readings == device->counts.invalid)
      device_warn (device, "the heading is magnetic, but was taken as true. Set declination-deg under [attitude] "
                           "in the vehicle file.");
    emit (self, &attitude.header);
  }
}

static void
read_hdt (NmeaParser *self, const Sentence *sentence)
{
  take_attitude (self, RANK_HDT, NO_TIME, vec3 (NAN, NAN, sentence_number (sentence, 1)), 0);
}

static void
read_hdm (NmeaParser *self, const Sentence *sentence)
{
  take_attitude (self, RANK_HDM, NO_TIME, vec3 (NAN, NAN, sentence_number (sentence, 1)), NAN);
}

static void
read_hdg (NmeaParser *self, const Sentence *sentence)
{
  double deviation_deg = known_or (sentence_number (sentence, 2) * read_sign (sentence, 3, "EW"), 0);
  double variation = radians (sentence_number (sentence, 4)) * read_sign (sentence, 5, "EW");
  take_attitude (self, RANK_HDG, NO_TIME, vec3 (NAN, NAN, sentence_number (sentence, 1) + deviation_deg),
                 self->device.vehicle->attitude.declination == 0 ? variation : NAN);
}

/* Ashtech's receivers use the same name for other sentences, which have a word in place of the time. */
static void
read_pashr (NmeaParser *self, const Sentence *sentence)
{
  Vec3 angles_deg =
      vec3 (sentence_number (sentence, 4), sentence_number (sentence, 5), sentence_number (sentence, 2));
  if (sentence_is (sentence, 3, "T"))
    take_attitude (self, RANK_PASHR, read_time (self, sentence, 1), angles_deg, 0);
}

/* An empty depth is kept, since it tells that the bottom was lost. */
static void
take_echo (NmeaParser *self, int rank, Echo echo)
{
  if (isfinite (echo.range) ? !device_prefers (&self->device, rank) : rank != self->device.best_rank)
    return;
  if (self->echo_count == MOST_WAITING_DEPTHS)
    place_echoes (self, NULL);
  self->echoes[self->echo_count++] = echo;
}

static void
take_depth (NmeaParser *self, const Sentence *sentence, int rank, double metres)
{
  DeviceParser *device = &self->device;
  SubseaDepth depth = { RECORD_HEADER (SubseaDepth, SUBSEA_KIND_DEPTH, NO_TIME), metres, NAN };

  /* DPT's offset is up to the water line if it is positive, and otherwise down to the keel. */
  if (device_wants (device, SUBSEA_KIND_PING))
    take_echo (self, rank, (Echo){ rank == RANK_DPT ? fmax (sentence_number (sentence, 2), 0) : 0, metres });
  if (!device_wants (device, SUBSEA_KIND_DEPTH))
    return;

  if (!(metres >= HIGHEST_DEPTH)) {
    device_reject (device, "the sensor gave no depth");
  } else if (device_prefers (device, rank)) {
    if (g_str_has_prefix (sentence->fields[0], "SD") && device->counts.readings == device->counts.invalid)
      device_warn (device, "the talker is an echo sounder, but its depth was taken as the vehicle's own. If it is "
                           "the seabed's, do not give it to depth-src.");
    emit (self, &depth.header);
  }
}

/* DBS and DBT have the same fields: feet, metres and fathoms, of which any may be left out. */
static void
read_depth_below (NmeaParser *self, const Sentence *sentence)
{
  double metres = known_or (sentence_number (sentence, 3),
                            known_or (sentence_number (sentence, 1), 6 * sentence_number (sentence, 5)) * FOOT);
  take_depth (self, sentence, g_str_has_suffix (sentence->fields[0], "DBS") ? RANK_DBS : RANK_DBT, metres);
}

static void
read_dpt (NmeaParser *self, const Sentence *sentence)
{
  take_depth (self, sentence, RANK_DPT, sentence_number (sentence, 1));
}

static const struct {
  const char *type;
  guint least_fields;
  void (*read) (NmeaParser *self, const Sentence *sentence);
} readers[] = {
  { "GGA", 10, read_gga },    { "GNS", 10, read_gns },        { "GLL", 5, read_gll },
  { "RMC", 10, read_rmc },    { "ZDA", 5, read_zda },         { "GST", 8, read_gst },
  { "HDT", 3, read_hdt },     { "HDM", 3, read_hdm },         { "HDG", 4, read_hdg },
  { "PASHR", 6, read_pashr }, { "DBS", 5, read_depth_below }, { "DBT", 5, read_depth_below },
  { "DPT", 3, read_dpt },
};

/* Returns whether the sentence is of a type that we read, and has its fields. */
static gboolean
read_sentence (NmeaParser *self, const Sentence *sentence)
{
  const char *address = sentence->fields[0];
  Census *census =
      device_wants (&self->device, SUBSEA_KIND_POSE) ? (Census *) self->device.parser.setup.options : NULL;
  if (census && !self->device.is_previewing)
    census_add (census, address, 1);
  if (strlen (address) != 5)
    return FALSE;

  const char *type = address[0] == 'P' ? address : address + 2;
  for (guint i = 0; i < G_N_ELEMENTS (readers); i++)
    if (g_str_equal (type, readers[i].type) && sentence->count >= readers[i].least_fields) {
      readers[i].read (self, sentence);
      return TRUE;
    }
  return FALSE;
}

static gboolean
has_address (const Sentence *sentence)
{
  const char *address = sentence->fields[0];
  gsize length = strspn (address, G_CSET_A_2_Z G_CSET_DIGITS);
  return length >= 4 && !address[length] && g_ascii_isupper (address[0]) && sentence->count > 1;
}

static gssize
read_message (DeviceParser *device, const guint8 *data, gsize size, gboolean at_end)
{
  NmeaParser *self = (NmeaParser *) device;
  gssize end = sentence_measure (data, size, "*$", at_end);
  if (end <= 0)
    return end;

  Sentence sentence;
  sentence_split (&sentence, data + 1, end - 1, ",");
  if (!has_address (&sentence))
    return MESSAGE_NONE;

  gboolean ends_line = (gsize) end < size && g_ascii_isspace (data[end]);
  if (ends_line && !self->has_checksums)
    return read_sentence (self, &sentence) || device->counts.messages.sound > 0 ? end : MESSAGE_NONE;

  gssize length = sentence_check (data, size, end, nmea_checksum (data + 1, end - 1));
  if (length > 0) {
    self->has_checksums = TRUE;
    device->parser.other_messages += !read_sentence (self, &sentence);
  }
  return length;
}

static void
finish (DeviceParser *device)
{
  NmeaParser *self = (NmeaParser *) device;
  place_echoes (self, NULL);
  self->fix_time = NO_TIME;
  self->sigma = NAN;
  self->near_time = self->has_date ? self->near_time : 0;
}

static const Framing framing = {
  { '$', '!', '!' }, .is_text = TRUE, .is_shared = TRUE, .read = read_message, .finish = finish,
};

DEFINE_DEVICE_FORMAT (nmea_fix_format, NmeaParser, framing, .name = "NMEA 0183", .source = "fix-src",
                      .kind = SUBSEA_KIND_FIX);
DEFINE_DEVICE_FORMAT (nmea_attitude_format, NmeaParser, framing, .name = "NMEA 0183", .source = "attitude-src",
                      .kind = SUBSEA_KIND_ATTITUDE);
DEFINE_DEVICE_FORMAT (nmea_sounder_format, NmeaParser, framing, .name = "NMEA 0183", .source = "sounder-src",
                      .kind = SUBSEA_KIND_PING);
DEFINE_DEVICE_FORMAT (nmea_census_format, NmeaParser, framing, .name = "NMEA 0183", .kind = SUBSEA_KIND_POSE);

/* Beside positions, a depth is nearly always the seabed's, from a boat's echo sounder. */
static gboolean
recognise_depth (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return device_recognise_file (&nmea_depth_format, head, size) &&
         (log_is_named (path, "depth pressure") || !device_recognise_file (&nmea_fix_format, head, size));
}

const Format nmea_depth_format = {
  .name = "NMEA 0183",
  .source = "depth-src",
  .kind = SUBSEA_KIND_DEPTH,
  .recognise = recognise_depth,
  .parser_size = sizeof (NmeaParser),
  .parse = nmea_fix_format_parse,
  .clear = device_parser_clear,
};

const Protocol nmea_protocol = {
  .name = "nmea",
  .port = 10110,
  .baud = 4800,
  .formats = (const Format *const[]){ &nmea_fix_format, &nmea_attitude_format, &nmea_depth_format, NULL },
  .write = nmea_write,
};
