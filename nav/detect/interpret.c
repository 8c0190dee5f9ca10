/* A cluster is one object if any of its marks is both large and convincing. Otherwise each shadow is an object of
 * its own, and if there is none, the echoes may be one. */
#include "interpret.h"

#include "evidence.h"
#include "faint-shadow.h"
#include "relief.h"
#include "ripples.h"
#include "scalar.h"

#define FOLD_SHARE 0.15         /* of a cell in each row: a beam that moves slower is turning back on itself */
#define STRETCH 2.5             /* a beam that moves this much faster than the vehicle skips ground */
#define CONVINCING 0.5          /* the confidence of a large mark that makes its neighbours its parts */
#define LEAST_PART 0.1          /* the confidence of a mark that counts toward a large object's footprint */
#define WHOLE_HEIGHT_SHARE 0.25 /* the sigma of a large object's height: its shadow falls partly on itself */

#define MIRROR_RANGE 0.8  /* altitudes from nadir */
#define FEW_MARKS 3       /* of one simple object: a shadow, an echo and one to spare */
#define CHAIN_LINKS 4     /* like shadows that nearly touch: scattered rocks seldom do */
#define PLAIN_OBJECT 0.95 /* a confidence */
#define LIKE_SHADOW 0.7   /* of the darkest one's contrast */

/* A smaller finding this near to a larger one is part of it. */
#define PART_ROWS 3
#define PART_RANGE 0.3 /* metres */

typedef struct {
  const Ribbon *ribbon;
  const DetectorOptions *options;
  GArray *findings;
} Reading;

/* Near nadir, a smooth seabed is a mirror. */
static double
echo_confidence (const Reading *reading, const Mark *mark)
{
  double altitude = ribbon_row (reading->ribbon, mark->first_row)->altitude;
  gboolean mirrored = mark->bounds.far * reading->ribbon->cell < MIRROR_RANGE * altitude;
  return mirrored ? 0 : evidence_of_lone_echo (mark, reading->options);
}

/* With SUBSEA_CLASS_UNKNOWN, the mark's own echoes decide. */
static Finding
measure_mark (const Reading *reading, const Mark *mark, SubseaLandmarkClass classification)
{
  if (mark->tone == TONE_DARK) {
    g_autoptr (GArray) profiles = profiles_find (mark, reading->ribbon, reading->options);
    return relief_measure (profiles, classification, mark, reading->ribbon);
  }

  Finding finding = finding_new (mark->bounds);
  finding.confidence = echo_confidence (reading, mark);
  finding.flags = mark_is_cut (mark, reading->ribbon) ? SUBSEA_LANDMARK_CUT : 0;
  for (gint64 row = mark->first_row; row <= mark->last_row; row++) {
    Span span = mark_span (mark, row);
    finding_add_slice (&finding,
                       (Slice){ row, span.near * reading->ribbon->cell, span.far * reading->ribbon->cell });
  }
  return finding;
}

/* How much faster than the vehicle the beam moves over @mark. */
static double
find_stretch (const Ribbon *ribbon, const Mark *mark)
{
  double sweep = ribbon_sweep (ribbon, mark->first_row, mark->last_row, mark->bounds.near * ribbon->cell);
  return fabs (sweep) /
         fmax (fabs (ribbon_sweep (ribbon, mark->first_row, mark->last_row, 0)), FOLD_SHARE * ribbon->cell);
}

/* A shadow's length across the track tells of height, not of size. On the outside of a turn, a few rows of ripples
 * span many metres, so the stretch earns no credit. */
static gboolean
is_large (const Reading *reading, const Mark *mark)
{
  const Ribbon *ribbon = reading->ribbon;
  double step = fabs (ribbon_sweep (ribbon, mark->first_row, mark->last_row, 0));
  double along = mark_count_rows (mark) * step * fmin (find_stretch (ribbon, mark), 1);
  double across = mark->tone == TONE_BRIGHT ? span_cells (mark->bounds) * ribbon->cell : 0;
  return fmax (along, across) > reading->options->point_size;
}

static gboolean
holds_large_object (const Reading *reading, const GPtrArray *marks)
{
  for (guint i = 0; i < marks->len; i++) {
    if (!is_large (reading, marks->pdata[i]))
      continue;

    g_auto (Finding) part = measure_mark (reading, marks->pdata[i], SUBSEA_CLASS_UNKNOWN);
    if (part.confidence >= CONVINCING)
      return TRUE;
  }
  return FALSE;
}

/* Whether the marks are a row of like shadows that are not plainly objects, as a pipe with joints gives. */
static gboolean
is_chain (const Reading *reading, const GPtrArray *marks)
{
  double darkest = 0;
  int links = 0;

  for (guint i = 0; i < marks->len; i++)
    if (((Mark *) marks->pdata[i])->tone == TONE_DARK)
      darkest = fmax (darkest, mark_contrast (marks->pdata[i]));

  for (guint i = 0; i < marks->len && marks->len >= CHAIN_LINKS; i++) {
    const Mark *mark = marks->pdata[i];
    if (mark->tone == TONE_DARK && mark_contrast (mark) > LIKE_SHADOW * darkest) {
      g_auto (Finding) alone = measure_mark (reading, mark, SUBSEA_CLASS_UNKNOWN);
      links += alone.confidence < PLAIN_OBJECT;
    }
  }
  return links >= CHAIN_LINKS;
}

/* A wreck is full of hollows, so only a cluster of a few marks can be a pit. */
static SubseaLandmarkClass
class_of_whole (const GPtrArray *marks)
{
  return marks->len > FEW_MARKS ? SUBSEA_CLASS_RAISED : SUBSEA_CLASS_UNKNOWN;
}

/* All the marks as one object. Its footprint is that of its echoes and of what casts its shadows, and its height is
 * that of its largest shadow. With no shadow it has no height that can be seen. */
static Finding
measure_whole (const Reading *reading, const GPtrArray *marks)
{
  SubseaLandmarkClass classification = class_of_whole (marks);
  Finding whole = finding_new ((Span){ G_MAXINT, 0 });
  gboolean chain = is_chain (reading, marks);
  int largest = 0;
  whole.height_sigma = NAN;

  for (guint i = 0; i < marks->len; i++) {
    const Mark *mark = marks->pdata[i];
    g_auto (Finding) part = measure_mark (reading, mark, classification);
    if (part.confidence < fmin (LEAST_PART, reading->options->min_confidence))
      continue;

    for (guint k = 0; k < part.slices->len; k++)
      finding_add_slice (&whole, g_array_index (part.slices, Slice, k));
    whole.bounds = span_union (whole.bounds, part.bounds);
    whole.flags |= part.flags;
    if (mark->tone == TONE_DARK && fabs (part.height) < reading->options->min_height)
      continue;

    if (mark->tone == TONE_BRIGHT || chain || is_large (reading, mark))
      whole.confidence = fmax (whole.confidence, part.confidence);

    if (mark->tone == TONE_DARK && mark->cells > largest) {
      largest = mark->cells;
      whole.classification = part.classification;
      whole.height = part.height;
      whole.height_sigma = fmax (part.height_sigma, WHOLE_HEIGHT_SHARE * fabs (part.height));
    }
  }
  return whole;
}

/* Where the beam stood still or turned back, the picture shows an unknown part of an object, and stretches each
 * ripple into a shadow. */
static gboolean
is_sound (const Reading *reading, const Finding *finding)
{
  const DetectorOptions *options = reading->options;
  const Ribbon *ribbon = reading->ribbon;
  if (finding->slices->len == 0 || finding->confidence < options->min_confidence ||
      (finding->classification != SUBSEA_CLASS_UNKNOWN && fabs (finding->height) < options->min_height))
    return FALSE;

  gint64 first = finding->first_row, last = finding->last_row;
  double range = g_array_index (finding->slices, Slice, finding->slices->len / 2).near;
  double entering = ribbon_sweep (ribbon, first, first, range), leaving = ribbon_sweep (ribbon, last, last, range);
  double length = fabs (ribbon_sweep (ribbon, first, last, range)) * (double) (last - first + 1);
  gboolean folded = entering * leaving < 0 || fmin (fabs (entering), fabs (leaving)) < FOLD_SHARE * ribbon->cell;

  return length >= options->min_size && (!folded || length > options->point_size);
}

/* As is the sliver of shadow along a box's side. */
static gboolean
is_part_of (const Finding *part, const Finding *whole)
{
  double range = g_array_index (part->slices, Slice, part->slices->len / 2).far;
  const Slice *middle = &g_array_index (whole->slices, Slice, whole->slices->len / 2);

  return part->first_row >= whole->first_row - PART_ROWS && part->last_row <= whole->last_row + PART_ROWS &&
         range > middle->near - PART_RANGE && range < middle->far + PART_RANGE;
}

/* Takes over @finding. */
static void
keep_if_sound (const Reading *reading, Finding finding)
{
  gboolean wanted = is_sound (reading, &finding);
  for (guint i = 0; wanted && i < reading->findings->len; i++)
    wanted = !is_part_of (&finding, &g_array_index (reading->findings, Finding, i));

  if (wanted)
    g_array_append_val (reading->findings, finding);
  else
    finding_clear (&finding);
}

static void
read_shadows (const Reading *reading, const Mark *mark)
{
  g_autoptr (GPtrArray) hidden = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autoptr (GPtrArray) shadows = profiles_find_each (mark, reading->ribbon, reading->options, hidden);

  for (guint i = 0; i < shadows->len; i++)
    keep_if_sound (reading, relief_measure (shadows->pdata[i], SUBSEA_CLASS_UNKNOWN, mark, reading->ribbon));

  for (guint i = 0; i < hidden->len; i++) {
    Finding finding = relief_measure (hidden->pdata[i], SUBSEA_CLASS_RAISED, mark, reading->ribbon);
    finding.flags |= SUBSEA_LANDMARK_CUT;
    keep_if_sound (reading, finding);
  }
}

/* A faint shadow proves little, so the confidence rests on the echo. */
static void
read_echo (const Reading *reading, const Mark *echo)
{
  const Ribbon *ribbon = reading->ribbon;
  g_autoptr (Mark) shadow = faint_shadow_find (echo, ribbon, reading->options);
  if (!shadow)
    return;

  g_autoptr (GArray) profiles = profiles_find (shadow, ribbon, reading->options);
  gboolean behind = shadow->bounds.far > echo->bounds.far;
  Finding finding = relief_measure (profiles, behind ? SUBSEA_CLASS_RAISED : SUBSEA_CLASS_SUNKEN, shadow, ribbon);

  if (finding.slices->len > 0)
    finding.confidence =
        evidence_of_echo_and_faint_shadow (echo, shadow) * ripples_rule_out (profiles, shadow, ribbon);
  keep_if_sound (reading, finding);
}

static int
largest_first (gconstpointer a, gconstpointer b)
{
  return (*(Mark *const *) b)->cells - (*(Mark *const *) a)->cells;
}

GArray *
interpret_cluster (GPtrArray *marks, const Ribbon *ribbon, const DetectorOptions *options)
{
  Reading reading = { ribbon, options, g_array_new (FALSE, FALSE, sizeof (Finding)) };
  g_array_set_clear_func (reading.findings, (GDestroyNotify) finding_clear);
  g_ptr_array_sort (marks, largest_first);

  gboolean stretched = FALSE;
  for (guint i = 0; i < marks->len; i++)
    stretched = stretched || find_stretch (ribbon, marks->pdata[i]) > STRETCH;

  gboolean large = (!stretched && is_chain (&reading, marks)) || holds_large_object (&reading, marks);
  for (guint i = 0; i < marks->len && !large; i++) {
    const Mark *mark = marks->pdata[i];
    if (mark->tone == TONE_DARK)
      read_shadows (&reading, mark);
  }

  if (!large && reading.findings->len == 0 && marks->len <= FEW_MARKS)
    for (guint i = 0; i < marks->len; i++)
      if (((Mark *) marks->pdata[i])->tone == TONE_BRIGHT)
        read_echo (&reading, marks->pdata[i]);

  if (large || (reading.findings->len == 0 && !stretched))
    keep_if_sound (&reading, measure_whole (&reading, marks));
  return reading.findings;
}
