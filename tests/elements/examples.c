/* Runs the example that each element carries, on small inputs, without the network. */
#include "examples.h"

#include <glib/gstdio.h>
#include <string.h>

#define LOG_ROWS 100

/* Settings that make an example short, repeatable, and of no concern to any other program. */
static const struct {
  const char *factory, *property, *value;
} overrides[] = {
  { "sim-src", "line-length", "15" }, { "sim-src", "crossing", "false" },   { "sim-src", "range", "20" },
  { "sim-src", "samples", "100" },    { "sim-src", "imu-rate", "10" },      { "clocksync", "sync", "false" },
  { "fakesink", "async", "false" }, /* a flush during its preroll races with the pipeline's change of state */
  { "waterfall", "width", "64" },     { "waterfall", "height", "64" },      { "rehearsal-src", "rate", "1000" },
  { "mission-src", "rate", "1000" },  { "*", "overwrite", "true" },         { "*", "port", "0" },
  { "*", "first-port", "0" },         { "sim-src", "camera-rate", "0.15" },
};

static gboolean
has_property (GstElement *element, const char *name)
{
  return g_object_class_find_property (G_OBJECT_GET_CLASS (element), name) != NULL;
}

static void
shrink_simulation (GstElement *source)
{
  guint lines;
  double rest;

  g_object_get (source, "lines", &lines, "rest", &rest, NULL);
  g_object_set (source, "lines", MIN (lines, 1), "rest", lines > 0 ? MIN (rest, 2) : rest, NULL);
}

/* Outputs go into a folder, since one example's output has the name of another's input. */
static void
adapt (GstElement *element)
{
  const char *factory = GST_OBJECT_NAME (gst_element_get_factory (element));
  g_autofree char *location = NULL;

  for (guint i = 0; i < G_N_ELEMENTS (overrides); i++)
    if (g_pattern_match_simple (overrides[i].factory, factory) && has_property (element, overrides[i].property))
      gst_util_set_object_arg (G_OBJECT (element), overrides[i].property, overrides[i].value);
  if (g_str_equal (factory, "sim-src"))
    shrink_simulation (element);

  if (has_property (element, "location") && !g_str_has_suffix (factory, "-src")) {
    g_object_get (element, "location", &location, NULL);
    g_autofree char *moved = g_build_filename ("outputs", location, NULL);
    g_object_set (element, "location", moved, NULL);
  }
}

static GstElement *
parse (const char *line)
{
  if (strstr (line, "://") || strstr (line, "address="))
    g_error ("An example may name only files, since the tests run it: %s", line);

  g_autoptr (GError) error = NULL;
  GstElement *pipeline = gst_parse_launch (line, &error);
  g_assert_no_error (error);
  for (GList *child = GST_BIN_CHILDREN (pipeline); child; child = child->next)
    adapt (child->data);
  return gst_object_ref_sink (pipeline);
}

GstElement *
example_new (GstElementFactory *factory, GstElement **element)
{
  const char *line = gst_element_factory_get_metadata (factory, "example");
  g_assert_nonnull (line);

  GstElement *pipeline = parse (line);
  *element = NULL;
  for (GList *child = GST_BIN_CHILDREN (pipeline); child; child = child->next)
    if (gst_element_get_factory (child->data) == factory)
      *element = child->data;
  g_assert_nonnull (*element);
  return pipeline;
}

char *
example_finish (GstElement *pipeline)
{
  g_autoptr (GstMessage) end = harness_await_end (pipeline);
  g_autoptr (GError) error = NULL;
  g_autofree char *details = NULL;

  if (GST_MESSAGE_TYPE (end) == GST_MESSAGE_ERROR)
    gst_message_parse_error (end, &error, &details);
  g_assert_cmpint (gst_element_set_state (pipeline, GST_STATE_NULL), ==, GST_STATE_CHANGE_SUCCESS);
  return error ? g_strjoin (" ", error->message, details, NULL) : NULL;
}

char *
example_play (GstElement *pipeline)
{
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  /* It would wait for its clients for ever, so it is ended as a user would end it. */
  for (GList *child = GST_BIN_CHILDREN (pipeline); child; child = child->next)
    if (g_str_equal (GST_OBJECT_NAME (gst_element_get_factory (child->data)), "rehearsal-src"))
      gst_element_send_event (child->data, gst_event_new_eos ());
  return example_finish (pipeline);
}

static void
write_log (const char *name, const char *columns, const char *values)
{
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_append_printf (text, "time,%s\n", columns);
  for (int row = 0; row < LOG_ROWS; row++)
    g_string_append_printf (text, "%d.%d,%s\n", 1718532000 + row / 10, row % 10, values);
  g_assert_true (g_file_set_contents (name, text->str, -1, NULL));
}

static void
simulate (const char *line, const char *name)
{
  g_autofree char *whole = g_strconcat (line, " location=", name, NULL);
  g_autofree char *written = g_build_filename ("outputs", name, NULL);
  g_autoptr (GstElement) pipeline = parse (whole);
  g_autofree char *error = example_play (pipeline);

  g_assert_cmpstr (error, ==, NULL);
  g_assert_cmpint (g_rename (written, name), ==, 0);
}

void
examples_write_inputs (void)
{
  g_autofree char *outputs = scratch_path ("outputs");
  g_autofree char *folder = g_path_get_dirname (outputs);
  g_assert_cmpint (g_mkdir (outputs, 0700), ==, 0);
  g_assert_cmpint (g_chdir (folder), ==, 0);

  simulate ("sim-src ping-pose=true ! xtf-sink", "survey.xtf");
  simulate ("sss-src location=survey.xtf share=1/1 ! cartesian-mapper ! partial-sink", "1.partial");
  simulate ("sim-src ! mission-sink", "dive.mcap");
  simulate ("sim-src ! eskf-filter ! track-sink", "track.csv");
  simulate ("videotestsrc num-buffers=3 ! movie-sink", "camera.avi");

  write_log ("imu.csv", "ax,ay,az,gx,gy,gz", "0,0,-9.82,0,0,0");
  write_log ("dvl.csv", "vx,vy,vz", "1,0,0");
  write_log ("attitude.csv", "roll_deg,pitch_deg,heading_deg", "0,0,0");
  write_log ("depth.csv", "depth", "10");
  write_log ("scan.csv", "bearing_deg,range_m,s0,s1,s2,s3,s4,s5,s6,s7,s8,s9,s10,s11,s12,s13,s14,s15",
             "0,4,0,0,0,0,0,0,0,0,0,0,200,200,0,0,0,0");
  write_log ("soundings.csv", "latitude,longitude,heading_deg,right,down", "60,9,0,1,10");
  simulate ("sim-src payload=scanning scanning-site=tank scanning-duration=8 ! octree-mapper", "tank.bt");
  write_log ("depths.csv", "latitude,longitude,depth", "60,9,4");
  write_log ("usbl.csv", "latitude,longitude", "60,9");

  g_assert_true (g_file_set_contents ("boat.nmea", "$GPRMC,100000,A,6000.0,N,00900.0,E,0,0,160624,,\n", -1, NULL));
  g_assert_true (g_file_set_contents ("empty", "", 0, NULL));
  g_assert_true (g_file_set_contents ("vehicle.ini", "[start]\nlatitude = 60\nlongitude = 9\n", -1, NULL));
  g_assert_true (g_file_set_contents (
      "in.g2o", "VERTEX_SE2 0 0 0 0\nVERTEX_SE2 1 2 0 0\nEDGE_SE2 0 1 1 0 0 1 0 0 1 0 1\n", -1, NULL));
}
