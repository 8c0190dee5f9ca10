/* From what a sensor says to a record, by the vehicle file's axes, declination, density and sound speed; and back,
 * for those who write a sensor's messages. */
#pragma once

#include "geodesy.h"
#include "records.h"
#include "vehicle.h"

#define ATMOSPHERE 101325.0        /* Pa */
#define LEAST_AIR_PRESSURE 70000.0 /* Pa, on a lake 3 km up: a lower reading cannot be absolute */
#define HIGHEST_DEPTH (-2.0)       /* m: waves and the weather do not lift a reading further above the surface */
#define FASTEST_DVL 50.0           /* m/s; no DVL measures more */
#define KNOT (1852.0 / 3600)       /* m/s */

/* The word for the sensor of records of @kind in messages, figures and flags. */
const char *sensor_word (SubseaKind kind);

/* What the vehicle file says must be added to the time of @record. */
gint64 sensor_clock_offset (const SubseaRecord *record, const Vehicle *vehicle);

/* Whether it lies on the Earth, and is not the 0 N 0 E that receivers give while they have no fix. */
static inline gboolean
position_is_fix (GeoPoint position)
{
  return fabs (position.latitude) <= G_PI / 2 && fabs (position.longitude) <= 2 * G_PI &&
         (position.latitude != 0 || position.longitude != 0);
}

/* Both vectors are along the sensor's own axes. */
SubseaImu imu_from_vectors (gint64 time, Vec3 specific_force, Vec3 rate, const Vehicle *vehicle);

/* A record in which every value is NaN. */
SubseaDvl dvl_unknown (gint64 time);

/* From the upper triangle @matrix, or if that is not filled in from one @sigma for all axes, or else NaN. */
void dvl_set_covariance (SubseaDvl *dvl, const double matrix[6], double sigma);

void dvl_apply_settings (SubseaDvl *dvl, const Vehicle *vehicle);
void dvl_undo_settings (SubseaDvl *dvl, const Vehicle *vehicle);

/* @angles are the sensor's roll, pitch and yaw. */
SubseaAttitude attitude_from_angles (gint64 time, Vec3 angles, const Vehicle *vehicle);
Vec3 attitude_to_angles (const SubseaAttitude *attitude, const Vehicle *vehicle);

/* Pressures are those above the air's. */
double depth_from_pressure (double pascals, const Vehicle *vehicle);
double depth_to_pressure (double depth, const Vehicle *vehicle);

/* The axes that undo @axes. */
Axes axes_invert (const Axes *axes);
