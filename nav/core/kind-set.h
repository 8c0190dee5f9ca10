/* A set of kinds of record. It holds those of sensors and results; the kinds from 64 up are left out. */
#pragma once

#include <subsea/record.h>

typedef guint64 KindSet; /* bit n stands for kind n */

static inline KindSet
kind_set_of (guint kind)
{
  return kind < 64 ? (KindSet) 1 << kind : 0;
}

static inline gboolean
kind_set_has (KindSet set, guint kind)
{
  return (set & kind_set_of (kind)) != 0;
}

/* Whether it has the readings of any navigation sensor. */
static inline gboolean
kind_set_has_navigation (KindSet set)
{
  for (guint kind = SUBSEA_KIND_IMU; kind <= SUBSEA_KIND_FIX; kind++)
    if (kind_set_has (set, kind))
      return TRUE;
  return FALSE;
}
