/* Building pings, and the geometry of their swaths. */
#pragma once

#include "pose.h"
#include "records.h"
#include "units.h"

/* Ends the error of a stage that got no pings. */
#define NO_PINGS_ADVICE "That needs a side-scan sonar, its files, or a recording with its pings."

/* The ping in @record, or NULL if it is of another kind or is an echo sounder's. */
static inline SubseaPing *
record_as_sidescan_ping (const SubseaRecord *record)
{
  SubseaPing *ping = record_as_ping (record);
  return ping && !(ping->flags & SUBSEA_PING_DOWNWARD) ? ping : NULL;
}

#define FOR_EACH_SIDE(side) for (SubseaSide side = SUBSEA_PORT; side <= SUBSEA_STARBOARD; side++)

/* Makes a ping in @slot that is @model, with unfilled room for the samples that its swaths count. */
SubseaPing *ping_build (RecordSlot *slot, const SubseaPing *model);

static inline double
swath_end (const SubseaSwath *swath)
{
  return swath->start + swath->count * swath->spacing;
}

/* The first sample that starts beyond the blind zone, to within half a sample; the count if there is none. */
static inline guint
swath_first_seabed (const SubseaSwath *swath)
{
  double index = (swath->blind_range - swath->start) / swath->spacing + 0.5;
  return index > 0 ? MIN (index, swath->count) : 0;
}

/* The furthest range of either side. */
double ping_range (const SubseaPing *ping);

/* The line that a swath draws on a flat seabed, in metres north and east of the ping's position. */
typedef struct {
  Vec2 origin; /* at a ground range of zero: under the transducer, but ahead when the nose is up, and up a slope */
  Vec2 direction; /* of growing ground range; a unit vector */
} SwathLine;

SwathLine ping_swath_line (const SubseaPing *ping, SubseaSide side);

/* The slant range to the origin of that line, where the first bottom return comes from. */
double ping_nadir_range (const SubseaPing *ping, SubseaSide side);

/* The reverse: the altitude at which both sides, on average, would have this nadir range. */
double ping_altitude_from_nadir_range (const SubseaPing *ping, double range);
