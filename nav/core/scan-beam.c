/* The records of mechanically scanning sonars. */
#include "scan-beam.h"

#include "pose.h"

SubseaScanBeam *
scan_beam_build (RecordSlot *slot, gint64 time, double bearing, double spacing, guint count)
{
  gsize size = subsea_record_round_size (sizeof (SubseaScanBeam) + count * sizeof (float));
  SubseaScanBeam *beam = record_slot_reserve (slot, size);

  memset ((guint8 *) beam + size - sizeof (float), 0, sizeof (float));
  *beam = (SubseaScanBeam){
    .header = { .size = size, .kind = SUBSEA_KIND_SCAN_BEAM, .time = time },
    .pose = POSE_UNKNOWN,
    .bearing = bearing,
    .vertical_beam = NAN,
    .horizontal_beam = NAN,
    .spacing = spacing,
    .offset = sizeof *beam,
    .count = count,
    .echo_range = { NAN, NAN, NAN, NAN },
    .echo_strength = { NAN, NAN, NAN, NAN },
    .clear_range = NAN,
  };
  return beam;
}
