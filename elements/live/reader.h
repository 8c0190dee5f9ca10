/* Gives a source element the stage that reads its locations, when those are devices. */
#pragma once

#include "live-source.h"
#include "sensor-log.h"

#include <subsea/source.h>

/* Makes @element a live source if its locations are devices, and returns their reader; for files, NULL. */
Stage *device_reader_new (GstElement *element, const Locations *locations, gconstpointer options,
                          const Vehicle *vehicle, Notes *notes);

/* The reader of a navigation sensor: of devices, or of logs in @format. */
Stage *sensor_reader_new (GstElement *element, const Format *format, const LogOptions *options,
                          const Vehicle *vehicle, Notes *notes);
