/* Writes the messages that viewers get. */
#include "message.h"

#include "angle.h"
#include "utc.h"

#include <string.h>

GString *
message_new (const char *type)
{
  GString *message = g_string_new ("{\"type\":\"");
  return g_string_append_c (g_string_append (message, type), '"');
}

void
message_json (GString *message, const char *name, const char *json)
{
  g_string_append (message, ",\"");
  g_string_append (message, name);
  g_string_append (message, "\":");
  g_string_append (message, json);
}

void
message_number (GString *message, const char *name, double value, int decimals)
{
  message_json (message, name, "");
  json_append_number (message, value, decimals);
}

void
message_text (GString *message, const char *name, const char *text)
{
  message_json (message, name, "");
  json_append_text (message, text);
}

void
message_time (GString *message, const char *name, gint64 time)
{
  message_number (message, name, utc_to_seconds (time), TIME_DECIMALS);
}

void
message_place (GString *message, GeoPoint place)
{
  message_number (message, "latitude", degrees (place.latitude), POSITION_DECIMALS);
  message_number (message, "longitude", degrees (place.longitude), POSITION_DECIMALS);
}

GBytes *
message_end (GString *message)
{
  g_autoptr (GString) json = g_string_append_c (message, '}');
  return g_bytes_new (json->str, json->len);
}

GBytes *
message_end_binary (GString *message, const guint8 *data, gsize size)
{
  g_autoptr (GString) json = g_string_append_c (message, '}');
  guint32 length = GUINT32_TO_LE (json->len);
  gsize total = sizeof length + json->len + size;
  guint8 *bytes = g_malloc (total);

  memcpy (bytes, &length, sizeof length);
  memcpy (bytes + sizeof length, json->str, json->len);
  memcpy (bytes + sizeof length + json->len, data, size);
  return g_bytes_new_take (bytes, total);
}
