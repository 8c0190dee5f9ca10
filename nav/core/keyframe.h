/* The records of cameras. */
#pragma once

#include <subsea/record.h>

/* TRUE for records of other kinds. */
gboolean camera_record_is_sound (const SubseaRecord *record);
