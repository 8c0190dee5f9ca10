/* Chooses the kernels for this processor. */
#include "kernels.h"

const Kernels *
kernels_at (guint rank)
{
#ifdef __x86_64__
  extern const Kernels kernels_avx512, kernels_avx2;

  /* VBMI2 marks the processors that keep their clock rate under 512-bit work. All have the parts that are used. */
  if (__builtin_cpu_supports ("avx512vbmi2") && rank-- == 0)
    return &kernels_avx512;
  if (__builtin_cpu_supports ("avx2") && rank-- == 0)
    return &kernels_avx2;
#endif
  return &kernels_portable;
}
