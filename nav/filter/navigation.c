/* The chain of stages that navigates. */
#include "navigation.h"

#include "cross-check.h"
#include "log-watch.h"
#include "navigator.h"
#include "smoother.h"
#include "starter.h"
#include "track-summary.h"

Stage *
navigation_new (const Vehicle *vehicle, const NavigationOptions *options, Notes *notes)
{
  Stage *smoother = options->smooth ? smoother_new (notes) : NULL;
  Stage *navigator = navigator_new (vehicle, options, smoother, notes);

  /* The cross-check is first, so that a wrong axis or unit is named before all that follows from it. */
  return stage_chain (cross_check_new (vehicle, notes), log_watch_new (options->is_optional, notes),
                      starter_new (vehicle, options, navigator, notes), stage_chain (navigator, smoother, NULL),
                      track_summary_new (notes), NULL);
}
