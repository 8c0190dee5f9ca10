/* Reads a run's summary, for the tests and for the benchmarks' programs. */
#pragma once

#include "notes.h"

#include <math.h>

/* A figure that is a number or a switch, or NaN. */
static inline double
summary_figure (const Notes *notes, const char *name)
{
  g_autoptr (GVariant) summary = g_variant_ref_sink (notes_summary (notes));
  g_autoptr (GVariant) value = g_variant_lookup_value (summary, name, NULL);

  switch (value ? g_variant_classify (value) : G_VARIANT_CLASS_MAYBE) {
  case G_VARIANT_CLASS_DOUBLE:
    return g_variant_get_double (value);
  case G_VARIANT_CLASS_UINT32:
    return g_variant_get_uint32 (value);
  case G_VARIANT_CLASS_UINT64:
    return (double) g_variant_get_uint64 (value);
  case G_VARIANT_CLASS_BOOLEAN:
    return g_variant_get_boolean (value);
  default:
    return NAN;
  }
}
