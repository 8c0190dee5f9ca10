/* The coarse search: correlates the slopes of two surfaces at every shift that the navigation allows. */
#pragma once

#include "covariance2.h"
#include "rigid.h"
#include "surface.h"

typedef struct {
  Vec2 shift;      /* to add to the guess's position */
  double mismatch; /* 0 if the slopes are the same, and 1 if they are unrelated */
  double surprise; /* the square of the shift in sigmas */
} Shift;

/* The local minima that fit about as well as the best, the least surprising first. There is none if nothing fits.
 * @guess is the later surface's frame in the earlier's, and @doubt is the covariance of the shift. */
GArray *shift_search (const Surface *earlier, const Surface *later, Pose2 guess, Covariance2 doubt);
