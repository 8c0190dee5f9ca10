/* The geometry of shadows (Haraldstad 6.5 to 6.7). A ribbon's ranges assume a flat seabed, which an object is not,
 * so each edge goes back to its slant range and from there to its true place. */
#include "relief.h"

#include "evidence.h"
#include "median.h"
#include "ripples.h"
#include "scalar.h"

#define TOP_SHARE 0.85F /* the quantile of the rows' heights that is taken as the top */

#define STEEPEST_VIEW 1.3 /* altitude over range: nearer, an echo lies over the water column or over its shadow */

/* The class is in doubt unless one echo passes the other by so many spreads, and the other is below this share of
 * it. */
#define CLEAR_ECHO 1.5
#define RIVAL_ECHO 0.6

/* The mean of the rows' heights over the top: an ellipse gives less than a box. */
static const Ramp box_fullness = { 0.85, 0.95 };
static const Ramp outline_rows = { 2, 6 }; /* that it takes to tell */

#define RIM_SHARE 0.2 /* of a pit's width: a shadow that ends nearer to the rim tells no more of its depth */

#define HEIGHT_SIGMA_SHARE 0.07 /* for the seabed's own shape under the shadow */
#define DEPTH_SIGMA_SHARE 0.3   /* a pit's floor is in shadow, so its depth is inferred */
#define CUT_SIGMA_SHARE 0.5     /* a cut shadow gives only a least height */

/* Of a point that shows at @flat_range, but lies @height above the seabed. */
static double
true_range (double flat_range, double altitude, double height)
{
  return sqrt (fmax (square (flat_range) + square (altitude) - square (altitude - height), 0));
}

/* The slant range to the far end of the shadow, over that to its near end. */
static double
shadow_ratio (const Profile *profile, const Ribbon *ribbon)
{
  double altitude = ribbon_row (ribbon, profile->row)->altitude;
  return hypot (profile->shadow.far * ribbon->cell, altitude) /
         hypot (profile->shadow.near * ribbon->cell, altitude);
}

/* The height of the edge that casts the shadow (6.3). */
static double
edge_height (const Profile *profile, const Ribbon *ribbon)
{
  return ribbon_row (ribbon, profile->row)->altitude * (1 - 1 / shadow_ratio (profile, ribbon));
}

/* From 0 for a box to 1 for a dome, by the outline of the shadow. Too few rows tell nothing. */
static double
find_roundness (const GArray *profiles, const Ribbon *ribbon)
{
  float heights[MARK_MOST_ROWS];
  double sum = 0;
  int count = 0;

  for (guint i = 0; i < profiles->len; i++) {
    double height = edge_height (&g_array_index (profiles, Profile, i), ribbon);
    count = sorted_insert (heights, count, (float) height);
    sum += height;
  }

  double fullness = sum / count / sorted_quantile (heights, count, TOP_SHARE);
  return lerp (0.5, 1 - ramp_at (box_fullness, fullness), ramp_at (outline_rows, count));
}

/* A box is seen up to its far edge. A dome is grazed short of its far side, and a little below its top: for half an
 * ellipse, of which a depth v is lit and whose shadow is s long, that is v² / (2v + s) beyond its middle. */
static Slice
slice_raised (const Profile *profile, const Ribbon *ribbon, double roundness, double *height)
{
  double altitude = ribbon_row (ribbon, profile->row)->altitude, shadow_end = profile->shadow.far * ribbon->cell;
  double grazed_height = edge_height (profile, ribbon), grazed = shadow_end / shadow_ratio (profile, ribbon);

  /* The first echo is from a box's top edge, or from where a dome faces the sonar squarely. */
  double steepness = altitude / hypot (shadow_end, altitude);
  double first_echo = (profile->shadow.near - profile->before.cells) * ribbon->cell;
  double front =
      fmin (true_range (first_echo, altitude, grazed_height * lerp (1, steepness / 2, roundness)), grazed);

  double lit = grazed - front, past_middle = square (lit) / (2 * lit + shadow_end - grazed);
  *height = sqrt (grazed_height * (grazed_height + roundness * past_middle * altitude / shadow_end));
  return (Slice){ profile->row, front, grazed + roundness * (lit - 2 * past_middle) };
}

/* A pit lies between the start of its shadow and the end of its echo. The shadow ends on the floor (6.5), a share f
 * of the way across, where a bowl has 4 f (1 - f) of its depth. */
static Slice
slice_sunken (const Profile *profile, const Ribbon *ribbon, double *height)
{
  Slice slice = { profile->row, profile->shadow.near * ribbon->cell,
                  (profile->shadow.far + profile->after.cells) * ribbon->cell };
  double stretch = shadow_ratio (profile, ribbon) - 1;
  double share = CLAMP (stretch * slice.near / (slice.far - slice.near), RIM_SHARE, 1 - RIM_SHARE);

  *height = ribbon_row (ribbon, profile->row)->altitude * stretch / (4 * share * (1 - share));
  return slice;
}

static void
measure_body (Finding *finding, const GArray *profiles, const Ribbon *ribbon)
{
  gboolean raised = finding->classification == SUBSEA_CLASS_RAISED;
  finding->roundness = raised ? find_roundness (profiles, ribbon) : 1;
  float heights[MARK_MOST_ROWS];
  int count = 0;

  for (guint i = 0; i < profiles->len; i++) {
    const Profile *profile = &g_array_index (profiles, Profile, i);
    double height = 0;
    Slice slice = raised ? slice_raised (profile, ribbon, finding->roundness, &height)
                         : slice_sunken (profile, ribbon, &height);
    Span echo = { profile->shadow.near - (raised ? profile->before.cells : 0),
                  profile->shadow.far + (raised ? 0 : profile->after.cells) };

    finding_add_slice (finding, slice);
    finding->bounds = span_union (finding->bounds, echo);
    count = sorted_insert (heights, count, (float) height);
  }

  double height = sorted_quantile (heights, count, TOP_SHARE);
  finding->height = raised ? height : -height;
}

/* The mean strength of the echoes before the shadow, and after it. */
static void
weigh_echoes (const GArray *profiles, double *before, double *after)
{
  *before = *after = 0;
  for (guint i = 0; i < profiles->len; i++) {
    *before += g_array_index (profiles, Profile, i).before.strength / profiles->len;
    *after += g_array_index (profiles, Profile, i).after.strength / profiles->len;
  }
}

/* Whether the picture's edge takes part of the echo, or the view is too steep to read. */
static gboolean
is_out_of_view (const Finding *finding, const Profile *middle, const Ribbon *ribbon)
{
  const RibbonRow *row = ribbon_row (ribbon, middle->row);
  return finding->bounds.near <= row->first + 1 || finding->bounds.far >= row->end - 1 ||
         row->altitude > STEEPEST_VIEW * middle->shadow.near * ribbon->cell;
}

Finding
relief_measure (const GArray *profiles, SubseaLandmarkClass classification, const Mark *shadow,
                const Ribbon *ribbon)
{
  if (profiles->len < 2)
    return finding_new (shadow->bounds);

  double before = 0, after = 0;
  weigh_echoes (profiles, &before, &after);
  if (classification == SUBSEA_CLASS_UNKNOWN)
    classification = after > before ? SUBSEA_CLASS_SUNKEN : SUBSEA_CLASS_RAISED;

  const Profile *middle = &g_array_index (profiles, Profile, profiles->len / 2);
  Finding finding = finding_new (middle->shadow);
  finding.classification = classification;
  finding.confidence =
      evidence_of_shadow (shadow, fmax (before, after)) * ripples_rule_out (profiles, shadow, ribbon);
  measure_body (&finding, profiles, ribbon);

  gboolean unclear = fabs (before - after) < CLEAR_ECHO * mark_spread (shadow) ||
                     fmin (before, after) > RIVAL_ECHO * fmax (before, after);
  gboolean cut = unclear || mark_is_cut (shadow, ribbon) || is_out_of_view (&finding, middle, ribbon);
  double share = classification == SUBSEA_CLASS_RAISED ? HEIGHT_SIGMA_SHARE : DEPTH_SIGMA_SHARE;
  double height_of_a_cell = ribbon_row (ribbon, middle->row)->altitude / middle->shadow.far;
  finding.flags = cut ? SUBSEA_LANDMARK_CUT : 0;
  finding.height_sigma = hypot ((cut ? CUT_SIGMA_SHARE : share) * finding.height, height_of_a_cell / 2);
  return finding;
}
