/* The records of cameras. */
#include "keyframe.h"

gboolean
camera_record_is_sound (const SubseaRecord *record)
{
  return record->kind != SUBSEA_KIND_KEYFRAME || record->size >= sizeof (SubseaPosed);
}
