/* Rising orders of plain values, for qsort, g_array_sort, g_ptr_array_sort and GTree. */
#pragma once

#include <glib.h>
#include <string.h>

/* -1, 0 or 1 as @a is less than, equal to or greater than @b. It evaluates each twice. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static inline int
compare_doubles (const void *a, const void *b)
{
  return COMPARE (*(const double *) a, *(const double *) b);
}

static inline int
compare_floats (const void *a, const void *b)
{
  return COMPARE (*(const float *) a, *(const float *) b);
}

/* Byte by byte, whatever the locale. */
static inline int
compare_strings (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

/* For a GTree whose keys are numbers made with GUINT_TO_POINTER. */
static inline int
compare_uint_keys (const void *a, const void *b, void *unused)
{
  return COMPARE (GPOINTER_TO_UINT (a), GPOINTER_TO_UINT (b));
}
