/* The logs of navigation sensors, as tables. Each source gives records whose times rise strictly. */
#pragma once

#include "file-source.h"
#include "fix-source.h"

typedef struct {
  Locations locations;
  FixChoice fix_choice;
  char *topic; /* of a ROS bag, or the entity of an IMC log; NULL chooses the likeliest */
} LogOptions;

extern const Format imu_log_format, dvl_log_format, depth_log_format, attitude_log_format, fix_log_format;

/* Reads logs in @format, which is one of those above. @options and @vehicle must outlive it. */
Stage *log_source_new (const Format *format, const LogOptions *options, const Vehicle *vehicle, Notes *notes);
