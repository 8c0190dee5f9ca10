/* Whether the positions in an input are from GNSS or from acoustic tracking. */
#include "fix-source.h"

#include "log-parser.h"

#include <string.h>

/* Whether the vehicle file says anything of the sensor whose @size bytes start at @offset. */
static gboolean
is_described (const Vehicle *vehicle, gsize offset, gsize size)
{
  g_autoptr (Vehicle) plain = vehicle_new (NULL, "", NULL);
  return memcmp (G_STRUCT_MEMBER_P (vehicle, offset), G_STRUCT_MEMBER_P (plain, offset), size) != 0;
}

static FixChoice
infer (const char *name, const Vehicle *vehicle)
{
  if (log_is_named (name, "usbl ssbl lbl ugps"))
    return FIX_CHOICE_USBL;
  if (log_is_named (name, "gnss gps"))
    return FIX_CHOICE_GNSS;

  gboolean has_gnss = is_described (vehicle, offsetof (Vehicle, gnss), sizeof vehicle->gnss);
  gboolean has_usbl = is_described (vehicle, offsetof (Vehicle, usbl), sizeof vehicle->usbl);
  return has_gnss == has_usbl ? FIX_CHOICE_AUTO : has_usbl ? FIX_CHOICE_USBL : FIX_CHOICE_GNSS;
}

SubseaFixSource
fix_source_find (FixChoice choice, const char *name, const Vehicle *vehicle, gboolean *is_guessed)
{
  if (choice == FIX_CHOICE_AUTO)
    choice = infer (name, vehicle);
  if (is_guessed)
    *is_guessed = choice == FIX_CHOICE_AUTO;
  return choice == FIX_CHOICE_USBL ? SUBSEA_FIX_USBL : SUBSEA_FIX_GNSS;
}
