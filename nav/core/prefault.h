/* Page faults would take a fifth of a mosaic's time if each page had its own. */
#pragma once

#include <glib.h>
#include <sys/mman.h>

/* Like g_malloc, for a block that is about to be filled: the kernel is asked for all of its pages at once. Huge
 * pages would do that too, but cost more than they save in a virtual machine. */
static inline gpointer
prefaulted_malloc (gsize size)
{
  const gsize alignment = 4096;
  guint8 *block = g_malloc (size);
  gsize before = (gsize) block % alignment;

  madvise (block - before, before + size, MADV_POPULATE_WRITE);
  return block;
}
