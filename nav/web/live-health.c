/* Keeps the latest health of each sensor's link on the board. */
#include "live-health.h"

#include "message.h"

#define MOST_SENSORS 64

typedef struct {
  guint64 number; /* on the board */
  gint64 time;
} Report;

struct _LiveHealth {
  Board *board;
  GHashTable *reports; /* by location */
};

LiveHealth *
live_health_new (Board *board)
{
  LiveHealth *self = g_new (LiveHealth, 1);
  *self = (LiveHealth){ board, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free) };
  return self;
}

void
live_health_free (LiveHealth *self)
{
  g_hash_table_unref (self->reports);
  g_free (self);
}

static const char *
name_sensor (const SubseaHealth *health)
{
  static const char *const names[] = {
    [SUBSEA_KIND_IMU] = "IMU",
    [SUBSEA_KIND_DVL] = "DVL",
    [SUBSEA_KIND_DEPTH] = "Depth",
    [SUBSEA_KIND_ATTITUDE] = "Attitude",
    [SUBSEA_KIND_FIX] = "Position",
    [SUBSEA_KIND_PING] = "Sonar",
    [SUBSEA_KIND_SCAN_BEAM] = "Scanning sonar",
  };

  /* This one link brings several sensors. */
  if (g_str_equal (health->protocol, "mavlink"))
    return "Autopilot";
  return health->about < G_N_ELEMENTS (names) && names[health->about] ? names[health->about] : "Sensor";
}

static GBytes *
describe (const SubseaHealth *health)
{
  static const char *const states[] = { "connecting", "good", "silent", "garbage", "down", "ended" };
  G_STATIC_ASSERT (G_N_ELEMENTS (states) == SUBSEA_HEALTH_ENDED + 1);

  GString *message = message_new ("health");
  message_time (message, "time", health->header.time);
  message_text (message, "sensor", name_sensor (health));
  message_text (message, "location", health->location);
  message_text (message, "protocol", health->protocol);
  message_text (message, "state", states[health->state]);
  message_text (message, "detail", health->detail);
  message_number (message, "rate", health->rate, 1);
  message_number (message, "silence", health->silence, 1);
  message_number (message, "records", health->records, 0);
  message_number (message, "garbage_bytes", health->garbage_bytes, 0);
  message_number (message, "reconnections", health->reconnections, 0);
  return message_end (message);
}

void
live_health_add (LiveHealth *self, const SubseaHealth *health)
{
  if (!g_hash_table_contains (self->reports, health->location) && g_hash_table_size (self->reports) < MOST_SENSORS)
    g_hash_table_insert (self->reports, g_strdup (health->location), g_new0 (Report, 1));

  Report *report = g_hash_table_lookup (self->reports, health->location);
  if (report && health->header.time >= report->time) {
    report->time = health->header.time;
    board_pin (self->board, LANE_STATUS, &report->number, describe (health));
  }
}
