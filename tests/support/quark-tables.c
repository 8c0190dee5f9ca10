/* Keeps LeakSanitizer from reporting the old tables of quarks, which GLib abandons by design each time that it has
 * made 2,048 more. A suppression cannot name them, because GLib has no frame pointers to unwind. */
#include <dlfcn.h>
#include <execinfo.h>
#include <sanitizer/lsan_interface.h>
#include <string.h>

#define TABLE_STEP (2048 * sizeof (char *))
#define LARGEST_TABLE (7 * TABLE_STEP)
#define FRAMES 12

void __sanitizer_malloc_hook (const volatile void *block, size_t size);

/* The first table is made as the library loads, and the others for a new quark or interned string. */
static int
is_making_a_table (void)
{
  void *frames[FRAMES];

  for (int i = backtrace (frames, FRAMES) - 1; i >= 0; i--) {
    Dl_info caller = { NULL };
    const char *name = dladdr (frames[i], &caller) && caller.dli_sname ? caller.dli_sname : "";
    if (strstr (name, "g_quark_") || strstr (name, "g_intern_") ||
        (caller.dli_fname && strstr (caller.dli_fname, "/ld-")))
      return 1;
  }
  return 0;
}

void
__sanitizer_malloc_hook (const volatile void *block, size_t size)
{
  if (size > 0 && size % TABLE_STEP == 0 && size <= LARGEST_TABLE && is_making_a_table ())
    __lsan_ignore_object ((const void *) block);
}
