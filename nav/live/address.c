/* The address of a device: a tcp://, udp:// or serial:// URI with its settings. */
#include "address.h"

#include "angle.h"
#include "formats.h"
#include "serial-port.h"
#include "text.h"
#include "xtf-protocol.h"

#include <gio/gio.h>

#define DEFAULT_TIMEOUT 2 /* s: a sensor at 1 Hz may be a whole period late */
#define DEFAULT_BAUD 115200

G_GNUC_PRINTF (3, 4)
static gboolean
refuse (const Address *self, GError **error, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *cause = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *shown = text_for_display (cause);
  g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING, "%s: %s", self->name, shown);
  return FALSE;
}

static gboolean
read_protocol (Address *self, const char *name, GError **error)
{
  self->protocol = g_str_equal (name, xtf_protocol.name) ? &xtf_protocol : protocol_find (name);
  if (self->protocol)
    return TRUE;

  g_autoptr (GString) names = g_string_new (NULL);
  for (const Protocol *const *protocol = all_protocols; *protocol; protocol++)
    g_string_append_printf (names, "%s, ", (*protocol)->name);
  return refuse (self, error, "there is no protocol \"%s\". Choose from %sand %s.", name, names->str,
                 xtf_protocol.name);
}

static gboolean
read_number (const char *text, double least, double most, double *number)
{
  char *end;
  *number = g_ascii_strtod (text, &end);
  return end > text && *end == '\0' && *number >= least && *number <= most;
}

/* A width around the head's forward direction, or two bearings, clockwise from the first to the second. */
static gboolean
read_sector (DeviceSettings *settings, const char *text)
{
  g_auto (GStrv) parts = g_strsplit (text, ",", 2);
  double first, second = 0;
  if (!parts[0] || !read_number (parts[0], parts[1] ? -360 : 1, 360, &first) ||
      (parts[1] && !read_number (parts[1], -360, 360, &second)))
    return FALSE;

  settings->sector_start = radians (parts[1] ? first : -first / 2);
  settings->sector_width = radians (fmod (parts[1] ? second - first + 720 : first, 360));
  return TRUE;
}

static gboolean
read_head_setting (Address *self, const char *key, const char *value, GError **error)
{
  DeviceSettings *settings = &self->settings;

  if (g_str_equal (key, "sector"))
    return read_sector (settings, value) ||
           refuse (self, error, "sector must be a width in degrees, such as 120, or two bearings, such as 300,60.");
  if (g_str_equal (key, "gain")) {
    settings->gain = g_str_equal (value, "low") ? GAIN_LOW : g_str_equal (value, "high") ? GAIN_HIGH : GAIN_NORMAL;
    return settings->gain != GAIN_NORMAL || g_str_equal (value, "normal") ||
           refuse (self, error, "gain must be low, normal or high.");
  }

  double step;
  gboolean is_read = read_number (value, 0.2, 14, &step);
  settings->step = radians (step);
  return is_read || refuse (self, error, "step must be 0.2 to 14 degrees.");
}

static gboolean
read_setting (Address *self, const char *key, const char *value, GError **error)
{
  if (g_str_equal (key, "protocol"))
    return read_protocol (self, value, error);
  if (g_str_equal (key, "range"))
    return read_number (value, 1, 1000, &self->settings.range) ||
           refuse (self, error, "range must be 1 to 1000 metres.");
  if (g_str_equal (key, "sector") || g_str_equal (key, "step") || g_str_equal (key, "gain"))
    return read_head_setting (self, key, value, error);
  if (g_str_equal (key, "timeout"))
    return read_number (value, 0.1, 3600, &self->timeout) ||
           refuse (self, error, "timeout must be 0.1 to 3600 seconds.");

  if (g_str_equal (key, "reconnect") || g_str_equal (key, "depth")) {
    gboolean *flag = g_str_equal (key, "depth") ? &self->has_own_depth : &self->reconnects;
    *flag = g_str_equal (value, "true");
    return *flag || g_str_equal (value, "false") || refuse (self, error, "%s must be true or false.", key);
  }
  if (g_str_equal (key, "side")) {
    self->has_side = g_str_equal (value, "port") || g_str_equal (value, "starboard");
    self->side = g_str_equal (value, "port") ? SUBSEA_PORT : SUBSEA_STARBOARD;
    return self->has_side || refuse (self, error, "side must be port or starboard.");
  }
  if (g_str_equal (key, "baud") && self->scheme == ADDRESS_SERIAL) {
    double baud;
    self->baud = read_number (value, 1, 1e8, &baud) ? baud : 0;
    return serial_port_has_baud (self->baud) ||
           refuse (self, error, "baud must be a standard rate, such as 4800, 9600 or 115200.");
  }
  return refuse (self, error,
                 "there is no setting \"%s\". Use protocol, range, side, sector, step, gain, depth, timeout, "
                 "reconnect, or for a serial port baud.",
                 key);
}

static gboolean
read_settings (Address *self, const char *query, GError **error)
{
  g_auto (GStrv) settings = g_strsplit (query ? query : "", "&", -1);

  for (char **setting = settings; *setting; setting++) {
    g_auto (GStrv) halves = g_strsplit (*setting, "=", 2);
    if (halves[0] && !read_setting (self, halves[0], halves[1] ? halves[1] : "", error))
      return FALSE;
  }
  return TRUE;
}

static gboolean
read_serial_place (Address *self, const char *host, const char *path, GError **error)
{
  if (*host || !*path)
    return refuse (self, error, "names no serial port. Write it with three slashes, as serial:///dev/ttyUSB0.");

  self->place = g_strdup (path);
  if (self->baud == 0)
    self->baud = self->protocol && self->protocol->baud ? self->protocol->baud : DEFAULT_BAUD;
  return TRUE;
}

static gboolean
read_network_place (Address *self, const char *host, int port, const char *path, GError **error)
{
  gboolean is_udp = self->scheme == ADDRESS_UDP;

  self->port = port >= 0 ? port : self->protocol ? self->protocol->port : 0;
  if (self->port == 0 || (!*host && !is_udp) || (*path && !g_str_equal (path, "/")))
    return refuse (self, error, "needs a host and a port, as in tcp://192.168.2.95:16171 or udp://:14550.");

  self->place = g_strdup (!*host ? "0.0.0.0" : is_udp && g_str_equal (host, "localhost") ? "127.0.0.1" : host);
  if (is_udp && !g_hostname_is_ip_address (self->place))
    return refuse (self, error, "UDP needs an address in numbers, or none, as in udp://:14550.");

  for (const Protocol *const *protocol = all_protocols; *protocol && !self->likely; protocol++)
    if ((*protocol)->port == self->port || (*protocol)->bridge_port == self->port)
      self->likely = *protocol;
  return TRUE;
}

Address *
address_new (const char *location, GError **error)
{
  g_autoptr (Address) self = g_new0 (Address, 1);
  g_autofree char *bare = g_strndup (location, strcspn (location, "?"));
  g_autofree char *scheme = NULL, *host = NULL, *path = NULL, *query = NULL;
  int port;

  self->name = text_for_display (bare);
  self->timeout = DEFAULT_TIMEOUT;
  self->reconnects = TRUE;
  if (!g_uri_split (location, G_URI_FLAGS_NONE, &scheme, NULL, &host, &port, &path, &query, NULL, NULL) ||
      !scheme || !host) {
    refuse (self, error, "not a valid address. Write it as tcp://HOST:PORT, udp://:PORT or serial:///dev/NAME.");
    return NULL;
  }

  self->scheme = g_str_equal (scheme, "tcp")   ? ADDRESS_TCP
                 : g_str_equal (scheme, "udp") ? ADDRESS_UDP
                                               : ADDRESS_SERIAL;
  if (!read_settings (self, query, error))
    return NULL;

  self->likely = self->protocol;
  gboolean is_placed = self->scheme == ADDRESS_SERIAL ? read_serial_place (self, host, path, error)
                                                      : read_network_place (self, host, port, path, error);
  return is_placed ? g_steal_pointer (&self) : NULL;
}

void
address_free (Address *address)
{
  g_free (address->name);
  g_free (address->place);
  g_free (address);
}

gboolean
address_suits (const char *location, const char *source)
{
  g_autoptr (Address) address = address_new (location, NULL);
  if (address && address->likely)
    return protocol_find_format (address->likely, source) != NULL;

  for (const Format *const *format = all_formats; *format; format++)
    if (g_str_equal ((*format)->source, source))
      return TRUE;
  return FALSE;
}
