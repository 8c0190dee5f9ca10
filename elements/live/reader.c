/* Gives a source element the stage that reads its locations, when those are devices. */
#include "reader.h"

#include "pipeline-data.h"

static gpointer
new_rig (void)
{
  return rig_new ();
}

Stage *
device_reader_new (GstElement *element, const Locations *locations, gconstpointer options, const Vehicle *vehicle,
                   Notes *notes)
{
  gboolean is_live = locations_are_live (locations);

  gst_base_src_set_live (GST_BASE_SRC (element), is_live);
  if (!is_live)
    return NULL;

  g_autoptr (Rig) rig = pipeline_data_acquire (element, "subsea-rig", new_rig, (GDestroyNotify) rig_unref);
  DecoderSetup setup = { GST_OBJECT_NAME (gst_element_get_factory (element)), options, vehicle, notes };
  return live_source_new (locations, &setup, rig, subsea_source_get_cancellable (SUBSEA_SOURCE (element)));
}

Stage *
sensor_reader_new (GstElement *element, const Format *format, const LogOptions *options, const Vehicle *vehicle,
                   Notes *notes)
{
  Stage *devices = device_reader_new (element, &options->locations, options, vehicle, notes);
  return devices ? devices : log_source_new (format, options, vehicle, notes);
}
