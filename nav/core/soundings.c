/* The records of multibeam sonars. */
#include "soundings.h"

#include "records.h"

gboolean
multibeam_record_is_sound (const SubseaRecord *record)
{
  const SubseaSoundings *soundings = record_as_soundings (record);
  return !soundings || (record->size >= sizeof *soundings &&
                        record_holds (record, sizeof *soundings, soundings->offset,
                                      (guint64) soundings->count * SUBSEA_SOUNDING_LAYERS, sizeof (float)));
}
