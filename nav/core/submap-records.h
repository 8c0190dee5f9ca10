/* Words for the records of sub-map SLAM. */
#pragma once

#include <subsea/record.h>

static inline const char *
link_verdict_text (SubseaLinkVerdict verdict)
{
  static const char *const texts[] = { "accepted", "too little overlap", "ambiguous", "poor fit", "contradicted" };
  return verdict < G_N_ELEMENTS (texts) ? texts[verdict] : "refused";
}
