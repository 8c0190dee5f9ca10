/* The addresses of devices, and the sources that they go to. */
#include "address.h"
#include "support.h"

static void
reads_place_and_settings (void)
{
  g_autoptr (Address) sonar =
      address_new ("tcp://[::1]?protocol=omniscan&range=40&timeout=0.5&reconnect=false", NULL);
  g_assert_cmpstr (sonar->name, ==, "tcp://[::1]");
  g_assert_cmpstr (sonar->place, ==, "::1");
  g_assert_cmpuint (sonar->port, ==, 51200);
  g_assert_true (sonar->settings.range == 40 && sonar->timeout == 0.5 && !sonar->reconnects);

  g_autoptr (Address) autopilot = address_new ("udp://:14550", NULL);
  g_assert_cmpstr (autopilot->place, ==, "0.0.0.0");
  g_assert_cmpstr (autopilot->likely->name, ==, "mavlink");
  g_assert_null (autopilot->protocol);

  g_autoptr (Address) receiver = address_new ("serial:///dev/my%20gnss?baud=4800", NULL);
  g_assert_cmpstr (receiver->place, ==, "/dev/my gnss");
  g_assert_cmpuint (receiver->baud, ==, 4800);
}

static void
says_what_is_wrong (void)
{
  static const char *const cases[][2] = {
    { "tcp://", "needs a host and a port" },
    { "tcp://dvl", "needs a host and a port" },
    { "tcp://dvl:0", "needs a host and a port" },
    { "tcp://dvl:1/xtf", "needs a host and a port" },
    { "tcp://dvl:65536", "not a valid address" },
    { "udp://dvl:1", "in numbers" },
    { "serial://dev/ttyUSB0", "three slashes" },
    { "serial:///dev/ttyUSB0?baud=9601", "standard rate" },
    { "tcp://dvl:1?baud=9600", "no setting \"baud\"" },
    { "tcp://dvl:1?protocol=morse", "mavlink" },
    { "tcp://dvl:1?range=nan", "range must be" },
    { "tcp://dvl:1?sector=300,", "sector must be" },
    { "tcp://dvl:1?timeout", "timeout must be" },
    { "tcp://dvl:1?reconnect=never", "true or false" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GError) error = NULL;
    g_assert_null (address_new (cases[i][0], &error));
    g_assert_error (error, NAV_ERROR, NAV_ERROR_SETTING);
    assert_holds (error->message, cases[i][1]);
  }
}

static void
goes_to_the_sources_of_its_protocol (void)
{
  g_assert_true (address_suits ("tcp://dvl:16171", "dvl-src"));
  g_assert_false (address_suits ("tcp://dvl:16171", "sss-src"));
  g_assert_true (address_suits ("tcp://dvl:16171?protocol=xtf", "sss-src"));
  g_assert_true (address_suits ("udp://:14550", "imu-src") && address_suits ("udp://:14550", "depth-src"));
  g_assert_true (address_suits ("tcp://unknown:7", "sss-src") && address_suits ("tcp://unknown:7", "fix-src"));
  g_assert_false (address_suits ("tcp://unknown:7", "mission-src"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/address/reads-place-and-settings", reads_place_and_settings);
  g_test_add_func ("/address/says-what-is-wrong", says_what_is_wrong);
  g_test_add_func ("/address/goes-to-the-sources-of-its-protocol", goes_to_the_sources_of_its_protocol);
  return g_test_run ();
}
