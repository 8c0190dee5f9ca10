/* What a source's produce returns. */
#pragma once

#include <glib.h>

/* The @share that is done, of a source that has more to give. It stays below 1, which would end the stream. */
static inline double
progress_before_end (double share)
{
  return MIN (share, 0.999);
}
