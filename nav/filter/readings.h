/* Picks the usable readings out of a stream of records, and turns them into the body's axes.
 *
 * Each record_as function gives NULL for a record of another kind, a late one, or one with no believable value.
 */
#pragma once

#include "motion.h"
#include "vehicle.h"

#include <subsea/record.h>

const SubseaImu *record_as_imu (const SubseaRecord *record);
const SubseaDvl *record_as_dvl (const SubseaRecord *record);
const SubseaDepth *record_as_depth (const SubseaRecord *record);
const SubseaAttitude *record_as_attitude (const SubseaRecord *record);
const SubseaFix *record_as_fix (const SubseaRecord *record);

/* Whether it is any of those. */
gboolean record_is_reading (const SubseaRecord *record);

/* Whether the record tells how the vehicle is turned or turning, without which there is no track. */
gboolean record_tells_attitude (const SubseaRecord *record);

/* Whether it is a speed or a fix, without which a position is of no use after a few seconds. */
gboolean record_holds_position (const SubseaRecord *record);

/* Whether it is a ping with a position of its own. Scan SLAM and visual SLAM see to their records themselves. */
gboolean record_is_placed_ping (const SubseaRecord *record);

Inertial imu_in_body (const SubseaImu *imu, const Mount *mount);

/* Roll and pitch, or the yaw, are NaN if the sensor did not give them. */
Euler attitude_of_body (const SubseaAttitude *attitude, const Mount *mount);

/* The roll and pitch at which gravity points along @down in the body's axes. */
Euler tilt_from_down (Vec3 down);

/* Without bottom lock, some DVLs report zeros. A true reading is hardly ever exactly that. */
gboolean dvl_reads_zero (const SubseaDvl *dvl);

/* Of the antenna or the transponder, from the reference point. */
Vec3 fix_mount_position (const SubseaFix *fix, const Vehicle *vehicle);

/* The fix's own figure if it has one, or else the vehicle file's. */
double fix_sigma (const SubseaFix *fix, const Vehicle *vehicle);

/* The sigma of its slow error, as a multiple of that. */
double fix_wander (const SubseaFix *fix, const Vehicle *vehicle);
