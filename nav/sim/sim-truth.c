/* Writes the truth as CSV, with the vehicle file that matches the records. */
#include "sim-truth.h"

#include "angle.h"
#include "output-file.h"
#include "sim-payload.h"
#include "sim-vehicle.h"
#include "text.h"

#define TRACK_STEP (SUBSEA_SECOND / 10)

static ShortText
format_time (gint64 time)
{
  ShortText seconds;
  g_snprintf (seconds.text, sizeof seconds.text, "%" G_GINT64_FORMAT ".%06d", time / SUBSEA_SECOND,
              (int) (time % SUBSEA_SECOND / 1000));
  return seconds;
}

static ShortText
format_degrees (double angle, int decimals)
{
  return text_number (degrees (angle), decimals);
}

static void
write_track (FILE *stream, const SimSurvey *survey)
{
  fputs ("time,latitude,longitude,depth,roll_deg,pitch_deg,heading_deg\n", stream);

  for (gint64 step = SIM_START_TIME; step < survey->end_time + TRACK_STEP; step += TRACK_STEP) {
    gint64 time = MIN (step, survey->end_time);
    SubseaPose pose = sim_survey_pose (survey, time);
    fprintf (stream, "%s,%s,%s,%s,%s,%s,%s\n", format_time (time).text, format_degrees (pose.latitude, 9).text,
             format_degrees (pose.longitude, 9).text, text_number (pose.depth, 3).text,
             format_degrees (pose.roll, 3).text, format_degrees (pose.pitch, 3).text,
             format_degrees (angle_wrap_positive (pose.heading), 3).text);
  }
}

static void
write_altitudes (FILE *stream, const SimSurvey *survey)
{
  fputs ("time,altitude\n", stream);

  gint64 time;
  for (guint64 ping = 0; (time = sim_reading_time (ping, survey->options.ping_rate)) <= survey->end_time; ping++)
    fprintf (stream, "%s,%s\n", format_time (time).text, text_number (sim_survey_altitude (survey, time), 3).text);
}

static void
write_objects (FILE *stream, const SimSurvey *survey)
{
  fputs ("latitude,longitude,height,length,width,kind,clear_passes\n", stream);

  for (guint i = 0; i < survey->objects->len; i++) {
    const SimObject *object = &g_array_index (survey->objects, SimObject, i);
    GeoPoint point = local_plane_to_geo (&survey->plane, object->place);
    fprintf (stream, "%s,%s,%s,%s,%s,%s,%zu\n", format_degrees (point.latitude, 9).text,
             format_degrees (point.longitude, 9).text, text_number (object->height, 2).text,
             text_number (object->length, 2).text, text_number (object->width, 2).text,
             sim_object_kind_name (object->kind), object->clear_passes);
  }
}

gboolean
sim_truth_write (const SimSurvey *survey, const char *folder, GError **error)
{
  static const char *const names[] = { "track.csv", "altitude.csv", "objects.csv", "vehicle.ini" };

  if (g_mkdir_with_parents (folder, 0777) != 0) {
    g_autofree char *name = text_for_display (folder);
    return output_error (name, error);
  }

  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func ((GDestroyNotify) output_file_free);
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = g_build_filename (folder, names[i], NULL);
    OutputFile *file = output_file_new (path, error);
    if (!file)
      return FALSE;
    g_ptr_array_add (files, file);
  }

  write_track (output_file_stream (files->pdata[0]), survey);
  write_altitudes (output_file_stream (files->pdata[1]), survey);
  write_objects (output_file_stream (files->pdata[2]), survey);

  g_autofree char *vehicle = sim_vehicle_text (survey);
  fputs (vehicle, output_file_stream (files->pdata[3]));

  const SimPayload *payload = sim_payload_for (&survey->options);
  if (payload->write_truth && !payload->write_truth (survey, folder, error))
    return FALSE;

  for (guint i = 0; i < files->len; i++)
    if (!output_file_commit (files->pdata[i], error))
      return FALSE;
  return TRUE;
}
