/* Reads the record in which a particle filter says how far it can be believed. */
#pragma once

#include <subsea/record.h>

static inline const SubseaScanBelief *
record_as_scan_belief (const SubseaRecord *record)
{
  gboolean is_one = record->kind == SUBSEA_KIND_SCAN_BELIEF && record->size >= sizeof (SubseaScanBelief);
  return is_one ? (const SubseaScanBelief *) record : NULL;
}
