/* The libFuzzer program. SUBSEA_FUZZ_TARGET names its target, and SUBSEA_FUZZ_SCRATCH a file that it may write.
 * Without them it lists the targets. */
#include "targets.h"

#include <stdlib.h>

int LLVMFuzzerInitialize (int *count, char ***arguments);
int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

int
LLVMFuzzerInitialize (int *count, char ***arguments)
{
  if (g_getenv ("SUBSEA_FUZZ_TARGET") && g_getenv ("SUBSEA_FUZZ_SCRATCH"))
    return 0;

  g_auto (GStrv) targets = fuzz_list_targets ();
  for (char **target = targets; *target; target++)
    g_print ("%s\n", *target);
  exit (0);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  fuzz_run_target (g_getenv ("SUBSEA_FUZZ_TARGET"), data, size, g_getenv ("SUBSEA_FUZZ_SCRATCH"));
  return 0;
}
