/* Side-scan recordings of any format as one stream of pings. */
#pragma once

#include "file-source.h"
#include "sonar-options.h"

/* Reads the files, and applies what is the same for all formats: the order of the port samples, the sound speed,
 * and the vehicle file's mounts. @options and @vehicle must outlive it. */
Stage *sonar_source_new (const Locations *locations, Division division, const SonarOptions *options,
                         const Vehicle *vehicle, Notes *notes);

/* The same for the pings of @reader, a live source, which it takes over. */
Stage *sonar_source_from_devices (Stage *reader, const SonarOptions *options, const Vehicle *vehicle, Notes *notes);

/* The last stage of both: gives pings the vehicle's mounts, and the speed of sound; 0 takes the vehicle's. */
Stage *sonar_corrector_new (const double *sound_speed, const Vehicle *vehicle, Notes *notes);
