/* The records of mechanically scanning sonars. */
#include "scan-beam.h"

#include "records.h"

gboolean
scanning_record_is_sound (const SubseaRecord *record)
{
  const SubseaScanBeam *beam = record_as_scan_beam (record);
  return !beam || (record->size >= sizeof *beam && beam->spacing > 0 &&
                   record_holds (record, sizeof *beam, beam->offset, beam->count, sizeof (float)));
}
