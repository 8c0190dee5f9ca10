/* What a source says of the inputs that it takes, when a description has several sources to choose from. */
#pragma once

#include <glib-object.h>

/* An input goes to the sources with the strongest claim among those that read it. So a folder of sonar files or of
 * recordings is only that, whatever logs lie beside them. */
typedef enum {
  CLAIM_SHARED, /* with all that read it, as the sensors of one vehicle's log are */
  CLAIM_VIDEO,
  CLAIM_RECORDING,
  CLAIM_SIDESCAN,
} InputClaim;

/* All zeros suit a source that reads formats or devices of its own. */
typedef struct {
  gboolean (*reads) (const char *location); /* stands in for subsea_source_reads */
  InputClaim claim;
  gboolean reads_claimed_files; /* also those that go to another, since a log holds much beside its pings */
  gboolean overrules_sidescan;  /* in a folder that it reads, if it is the description's first source */
} InputRule;

/* The key of the rule among the data of the element's GType. */
#define INPUT_RULE_QUARK g_quark_from_static_string ("subsea-input-rule")
