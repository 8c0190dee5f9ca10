/* Readings are recorded with the declination and the speed of sound of their vehicle file in them. This makes them
 * what another vehicle file would have made them. */
#pragma once

#include "notes.h"
#include "vehicle.h"

#include <subsea/record.h>

typedef struct {
  double turn;      /* of compass headings */
  double dvl_scale; /* of speeds and ranges */
} VehicleChange;

/* Warns of the differences that cannot be made good. @name is the recording's. */
VehicleChange vehicle_change_find (const Vehicle *recorded, const Vehicle *given, const char *name, Notes *notes);

void vehicle_change_apply (VehicleChange change, SubseaRecord *record);

/* The vehicle file for a stream that starts in the middle, and so not where the dive began. */
char *vehicle_text_without_start (const char *text);
