/* NMEA 0183, against the examples in gpsd's "NMEA Revealed". */
#include "angle.h"
#include "wire.h"

#define LIVE ((Wire){ .is_live = TRUE })
#define GGA "$GNGGA,001043.00,4404.14036,N,12118.85961,W,1,12,0.98,1113.0,M,-21.3,M,,*47\r\n"
#define GLL "$GNGLL,4404.14012,N,12118.85993,W,001037.00,A,A*67\r\n"
#define RMC "$GNRMC,001031.00,A,4404.13993,N,12118.86023,W,0.146,,100117,,,A*7B\r\n"
#define HDT "$GPHDT,274.07,T*03\r\n"
#define DBT "$SDDBT,7.8,f,2.4,M,1.3,F*0D\r\n"

static void
test_positions (void)
{
  g_autoptr (Capture) capture = wire_read_text (&nmea_fix_format, (Wire){ 0 }, RMC GLL HDT GGA GGA);
  const SubseaFix *fix = capture_record (capture, 2);

  g_assert_cmpuint (capture->records->len, ==, 3);
  g_assert_cmpstr (capture->warnings->str, ==, "");
  g_assert_cmpint (fix->header.time, ==, wire_time ("2017-01-10T00:10:43Z"));
  assert_near (degrees (fix->latitude), 44 + 4.14036 / 60, 1e-10);
  assert_near (degrees (fix->longitude), -121 - 18.85961 / 60, 1e-10);
}

static void
test_dates (void)
{
  const char *text = "$GPGGA,235959,3330.0,S,15115.0,E,1,,,-4.5,M\n$GPGGA,000001,3330.0,S,15115.0,E,1,,,,M\n";
  g_autofree char *dated = g_strconcat (text, "$GPZDA,000002,01,01,2025,,\n", NULL);

  g_autoptr (Capture) later = wire_read_text (&nmea_fix_format, (Wire){ 0 }, dated);
  g_assert_cmpint (((SubseaRecord *) capture_record (later, 0))->time, ==, wire_time ("2024-12-31T23:59:59Z"));

  g_autoptr (Capture) given =
      wire_read_text (&nmea_fix_format, (Wire){ "[start]\ntime=2024-12-31T00:00:00Z" }, text);
  g_assert_cmpint (((SubseaRecord *) capture_record (given, 1))->time, ==, wire_time ("2025-01-01T00:00:01Z"));

  g_autoptr (Capture) missing = wire_read_text (&nmea_fix_format, (Wire){ "[usbl]\nsigma=3" }, text);
  assert_holds (missing->warnings->str, "gives the date");
  assert_near (((SubseaFix *) capture_record (missing, 0))->depth, 4.5, 0);

  g_autoptr (Capture) live = wire_read_text (&nmea_fix_format, LIVE, text);
  g_assert_cmpint (((SubseaRecord *) capture_record (live, 1))->sensor, ==, PARSER_CLOCK_DEVICE);
}

static void
test_no_fix (void)
{
  g_autoptr (Capture) capture =
      wire_read_text (&nmea_fix_format, LIVE,
                      "$GPGGA,000001,3330.0,S,15115.0,E,0,,,,M\n$GPGGA,000002,3330.0,S,15115.0,E,6,,,,M\n"
                      "$GPRMC,000003,V,3330.0,S,15115.0,E,,,060180,,\n$GPGNS,000004,3330.0,S,15115.0,E,NN,,,,\n"
                      "$GPGGA,000005,3399.0,S,15115.0,E,1,,,,M\n$GPGGA,000006,3330.0,,15115.0,E,1,,,,M\n"
                      "$GPRMC,1e99,A,1e300,S,nan,E,,,1e300,,\n");

  g_assert_cmpuint (capture->records->len, ==, 0);
  g_assert_cmpfloat (summary_figure (capture->notes, "fix_invalid"), ==, 7);
}

static double
read_heading (const char *vehicle, const char *text)
{
  g_autoptr (Capture) capture = wire_read_text (&nmea_attitude_format, (Wire){ vehicle, TRUE }, text);
  return degrees (angle_wrap_positive (((SubseaAttitude *) capture_record (capture, 0))->heading));
}

static void
test_headings (void)
{
  const char *vehicle = "[attitude]\ndeclination-deg=5";

  assert_near (read_heading (vehicle, HDT), 274.07, 1e-9);
  assert_near (read_heading (vehicle, "$HCHDM,358.0,M\n"), 3, 1e-9);
  assert_near (read_heading (vehicle, "$HCHDG,100.0,1.0,W,12.0,E\n"), 104, 1e-9);
  assert_near (read_heading (NULL, "$HCHDG,100.0,1.0,W,12.0,E\n"), 111, 1e-9);

  g_autoptr (Capture) capture =
      wire_read_text (&nmea_attitude_format, LIVE,
                      "$PASHR,085335.000,224.19,T,-01.26,+00.83,+00.00,0.101,0.113,0.267,1,0*06\r\n" HDT);
  const SubseaAttitude *attitude = capture_record (capture, 0);
  g_assert_cmpuint (capture->records->len, ==, 1);
  assert_near (degrees (attitude->roll), -1.26, 1e-9);
  assert_near (degrees (attitude->pitch), 0.83, 1e-9);
}

static void
test_depths (void)
{
  g_autoptr (Capture) capture =
      wire_read_text (&nmea_depth_format, LIVE, "$YXDBT,10,f,,M,,F\n" DBT "$INDPT,2.3,0.0*46\r\n");
  assert_near (((SubseaDepth *) capture_record (capture, 0))->depth, 3.048, 1e-9);
  assert_near (((SubseaDepth *) capture_record (capture, 1))->depth, 2.4, 0);
  assert_near (((SubseaDepth *) capture_record (capture, 2))->depth, 2.3, 0);

  const guint8 boat[] = RMC DBT;
  g_assert_false (nmea_depth_format.recognise (boat, sizeof boat - 1, "boat.nmea", NULL));
  g_assert_true (nmea_depth_format.recognise (boat, sizeof boat - 1, "depth.nmea", NULL));
}

static void
test_utf16 (void)
{
  static const char *const charsets[] = { "UTF-16LE", "UTF-16BE" };

  for (guint i = 0; i < G_N_ELEMENTS (charsets); i++) {
    gsize size;
    g_autofree char *text = g_convert ("\xef\xbb\xbf" RMC GGA, -1, charsets[i], "UTF-8", NULL, &size, NULL);
    g_autoptr (Capture) capture = wire_read (&nmea_fix_format, (Wire){ 0 }, text, size);

    g_assert_cmpuint (capture->records->len, ==, 2);
    g_assert_cmpstr (capture->warnings->str, ==, "");
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/nmea/gives-one-fix-for-each-time", test_positions);
  g_test_add_func ("/nmea/finds-the-date-across-midnight", test_dates);
  g_test_add_func ("/nmea/leaves-out-what-is-no-fix", test_no_fix);
  g_test_add_func ("/nmea/adds-declination-only-to-magnetic-headings", test_headings);
  g_test_add_func ("/nmea/does-not-take-a-boats-sounding-for-its-depth", test_depths);
  g_test_add_func ("/nmea/reads-a-capture-in-utf-16", test_utf16);
  return g_test_run ();
}
