/* Whether the positions in an input are from GNSS or from acoustic tracking. */
#pragma once

#include "vehicle.h"

#include <subsea/record.h>

typedef enum {
  FIX_CHOICE_AUTO, /* by the input's name, or else by which of the two the vehicle file describes */
  FIX_CHOICE_GNSS,
  FIX_CHOICE_USBL,
} FixChoice;

/* For the file or topic @name. If nothing tells, it is GNSS, and @is_guessed, which may be NULL, says so. */
SubseaFixSource fix_source_find (FixChoice choice, const char *name, const Vehicle *vehicle, gboolean *is_guessed);
