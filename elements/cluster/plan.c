/* The plan of a mosaic: a digest of all that decides what its shares hold. */
#include "plan.h"

#include "humminbird-files.h"
#include "input-file.h"
#include "location.h"

#include <glib/gstdio.h>
#include <subsea/processor.h>

typedef struct {
  Plan plan;
  GChecksum *checksum;
  Vehicle *vehicle; /* which may name the logs in a folder */
} Planner;

static void
add_text (Planner *planner, const char *text)
{
  g_checksum_update (planner->checksum, (const guchar *) text, strlen (text) + 1);
}

static void
add_file (Planner *planner, const char *factory, const char *path)
{
  GStatBuf status = { 0 };
  guint64 recording_size = 0;
  g_free (humminbird_files_find_main (path, &recording_size));
  g_stat (path, &status);

  guint64 size = MAX ((guint64) status.st_size, recording_size);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *facts = g_strdup_printf ("%" G_GUINT64_FORMAT " %" G_GINT64_FORMAT ".%09ld", size,
                                            (gint64) status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
  add_text (planner, name);
  add_text (planner, facts);

  if (g_str_equal (factory, "sss-src")) {
    planner->plan.files++;
    planner->plan.bytes += size;
  }
}

/* What cannot be read is reported by the element that tries to. */
static void
add_location (Planner *planner, const char *factory, const char *location)
{
  g_autoptr (GPtrArray) paths = location ? input_location_list (location, factory, planner->vehicle, NULL) : NULL;

  for (guint i = 0; paths && i < paths->len; i++)
    add_file (planner, factory, paths->pdata[i]);
}

static char *
load_vehicle_text (GstElement *element)
{
  g_autofree char *location = NULL;
  if (g_object_class_find_property (G_OBJECT_GET_CLASS (element), "vehicle"))
    g_object_get (element, "vehicle", &location, NULL);
  return location ? vehicle_load_text (location, NULL) : NULL;
}

static void
add_setting (Planner *planner, GstElement *element, const char *factory, GParamSpec *spec)
{
  g_auto (GValue) value = G_VALUE_INIT;
  g_object_get_property (G_OBJECT (element), spec->name, &value);
  add_text (planner, spec->name);

  if (g_str_equal (spec->name, "vehicle")) {
    g_autofree char *text = load_vehicle_text (element);
    add_text (planner, text ? text : "");
  } else if (!(spec->flags & SUBSEA_PARAM_LOCATION)) {
    g_autofree char *text = gst_value_serialize (&value);
    add_text (planner, text ? text : "");
  } else if (G_VALUE_HOLDS_STRING (&value)) {
    add_location (planner, factory, g_value_get_string (&value));
  } else {
    for (guint i = 0; i < gst_value_array_get_size (&value); i++)
      add_location (planner, factory, g_value_get_string (gst_value_array_get_value (&value, i)));
  }
}

/* Those of GStreamer's own classes, such as names and the sizes of queues, do not change the result. */
static void
add_element (Planner *planner, GstElement *element)
{
  const char *factory = GST_OBJECT_NAME (gst_element_get_factory (element));
  guint count;
  g_autofree GParamSpec **specs = g_object_class_list_properties (G_OBJECT_GET_CLASS (element), &count);

  add_text (planner, factory);
  for (guint i = 0; i < count; i++)
    if (g_str_has_prefix (g_type_name (specs[i]->owner_type), "Subsea") && !g_str_equal (specs[i]->name, "share") &&
        (specs[i]->flags & G_PARAM_READWRITE) == G_PARAM_READWRITE)
      add_setting (planner, element, factory, specs[i]);
}

static Vehicle *
find_vehicle (GstBin *pipeline)
{
  for (GList *child = GST_BIN_CHILDREN (pipeline); child; child = child->next) {
    g_autofree char *text = load_vehicle_text (child->data);
    Vehicle *vehicle = text ? vehicle_new (text, "", NULL) : NULL;
    if (vehicle)
      return vehicle;
  }
  return vehicle_new (NULL, "", NULL);
}

Plan
plan_of_pipeline (GstBin *pipeline)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  g_autoptr (Vehicle) vehicle = find_vehicle (pipeline);
  Planner planner = { .checksum = checksum, .vehicle = vehicle };
  gsize size = PLAN_SIZE;

  add_text (&planner, SUBSEA_VERSION);
  for (GList *child = GST_BIN_CHILDREN (pipeline); child; child = child->next)
    if (!GST_OBJECT_FLAG_IS_SET (child->data, GST_ELEMENT_FLAG_SINK) && gst_element_get_factory (child->data))
      add_element (&planner, child->data);

  g_checksum_get_digest (checksum, planner.plan.digest, &size);
  return planner.plan;
}
