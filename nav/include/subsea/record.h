/* The records that flow between Subsea elements.
 *
 * A buffer with the caps "application/x-subsea, version=1" is a run of records in the machine's byte order. Each
 * starts with a SubseaRecord, is 8-byte aligned, holds no pointers and never spans buffers. A layout only ever
 * grows at its end, so data of variable length is found through an offset. Pass on the kinds that you do not know.
 *
 * Units are SI and angles are radians. The world is north-east-down and the body is forward-right-down. A value
 * that is not known is NaN.
 */
#pragma once

#include <subsea/records/base.h>
#include <subsea/records/cameras.h>
#include <subsea/records/estimates.h>
#include <subsea/records/health.h>
#include <subsea/records/landmarks.h>
#include <subsea/records/maps.h>
#include <subsea/records/multibeam.h>
#include <subsea/records/navigation.h>
#include <subsea/records/scanning.h>
#include <subsea/records/sidescan.h>
#include <subsea/records/submaps.h>
