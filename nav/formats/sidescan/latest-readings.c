/* What the sensors whose messages lie between a file's pings last said. */
#include "latest-readings.h"

#include "angle.h"
#include "sensor-settings.h"

#define SHORT_LIFE (5 * SUBSEA_SECOND)    /* several times the period of the slowest receivers */
#define CABLE_LIFE (3600 * SUBSEA_SECOND) /* some counters speak only while the winch turns */

extern const Format nmea_fix_format, nmea_attitude_format;

static const struct {
  gsize member; /* of a ping */
  double least, most;
  gint64 life;
} kinds[READING_KINDS] = {
  [READING_LATITUDE] = { offsetof (SubseaPing, pose.latitude), -G_PI / 2, G_PI / 2, SHORT_LIFE },
  [READING_LONGITUDE] = { offsetof (SubseaPing, pose.longitude), -G_PI, G_PI, SHORT_LIFE },
  [READING_DEPTH] = { offsetof (SubseaPing, pose.depth), -100, 12000, SHORT_LIFE },
  [READING_ROLL] = { offsetof (SubseaPing, pose.roll), -G_PI, G_PI, SHORT_LIFE },
  [READING_PITCH] = { offsetof (SubseaPing, pose.pitch), -G_PI / 2, G_PI / 2, SHORT_LIFE },
  [READING_HEADING] = { offsetof (SubseaPing, pose.heading), -2 * G_PI, 2 * G_PI, SHORT_LIFE },
  [READING_ALTITUDE] = { offsetof (SubseaPing, altitude), 0.01, 12000, SHORT_LIFE },
  [READING_CABLE_OUT] = { offsetof (SubseaPing, cable_out), 0, 20000, CABLE_LIFE },
};

void
latest_readings_set (LatestReadings *self, ReadingKind kind, double value)
{
  if (value >= kinds[kind].least && value <= kinds[kind].most) {
    self->all[kind].value = kind == READING_HEADING ? angle_wrap (value) : value;
    self->all[kind].is_set = TRUE;
    self->all[kind].is_stamped = FALSE;
  }
}

void
latest_readings_set_position (LatestReadings *self, double latitude_deg, double longitude_deg)
{
  if (position_is_fix ((GeoPoint){ radians (latitude_deg), radians (longitude_deg) })) {
    latest_readings_set (self, READING_LATITUDE, radians (latitude_deg));
    latest_readings_set (self, READING_LONGITUDE, angle_wrap (radians (longitude_deg)));
  }
}

static void
take_record (SubseaRecord *record, gpointer data)
{
  if (record->kind == SUBSEA_KIND_FIX) {
    const SubseaFix *fix = (const SubseaFix *) record;
    latest_readings_set_position (data, degrees (fix->latitude), degrees (fix->longitude));
  } else if (record->kind == SUBSEA_KIND_ATTITUDE) {
    const SubseaAttitude *attitude = (const SubseaAttitude *) record;
    latest_readings_set (data, READING_ROLL, attitude->roll);
    latest_readings_set (data, READING_PITCH, attitude->pitch);
    latest_readings_set (data, READING_HEADING, attitude->heading);
  }
}

void
latest_readings_take_nmea (LatestReadings *self, Cursor text, const Vehicle *vehicle)
{
  if (!self->unheard) {
    self->unheard = notes_new (NULL, NULL);
    ParserSetup setup = { "", NULL, vehicle, self->unheard, take_record, self, .is_live = TRUE };
    self->nmea[0] = parser_new (&nmea_fix_format, &setup);
    self->nmea[1] = parser_new (&nmea_attitude_format, &setup);
  }

  for (guint i = 0; i < G_N_ELEMENTS (self->nmea); i++) {
    parser_feed (self->nmea[i], text.data + text.position, cursor_left (&text));
    parser_feed (self->nmea[i], (const guint8 *) "\n", 1);
  }
}

void
latest_readings_apply (LatestReadings *self, SubseaPing *ping)
{
  for (ReadingKind kind = 0; kind < READING_KINDS; kind++) {
    double *member = &G_STRUCT_MEMBER (double, ping, kinds[kind].member);

    if (!self->all[kind].is_stamped)
      self->all[kind].time = ping->header.time;
    self->all[kind].is_stamped = TRUE;
    if (isnan (*member) && self->all[kind].is_set && ping->header.time - self->all[kind].time <= kinds[kind].life)
      *member = self->all[kind].value;
  }
}

void
latest_readings_clear (LatestReadings *self)
{
  for (guint i = 0; i < G_N_ELEMENTS (self->nmea); i++)
    g_clear_pointer (&self->nmea[i], parser_free);
  g_clear_pointer (&self->unheard, notes_free);
}
