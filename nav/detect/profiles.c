/* Edges are found in the unsmoothed rows, as the ends of the run of cells with the greatest sum past a threshold.
 * That bridges speckle without blurring the edge. */
#include "profiles.h"

#include "median.h"

#define SHADOW_EDGE 0.55      /* of a mark's mean contrast, which smoothing makes too small: so about half */
#define EDGE_PLAY 2           /* cells by which smoothing can move an edge */
#define LEAST_ECHO 0.1F       /* contrast that an echo must keep up, besides one spread */
#define DARKEST_FACET 0.1F    /* the contrast at which an object's dim parts stop counting against its echo */
#define STEP_CELLS 3          /* on each side of an echo's outer edge, whose difference shows how sharp it is */
#define WALL_GAP 2.0          /* a pit's wall is one bright run: a dip of this much, summed, ends it */
#define NEXT_SHADOW 1.5       /* metres: an echo with a shadow so close behind it belongs to that shadow */
#define NEXT_SHADOW_SPREADS 4 /* that such a shadow stands out */
#define BORROWED_ECHO 0.1     /* the weight that is left to such an echo */
#define LONGEST_ECHO 1.6F     /* times the median of the rows */
#define LONGEST_JUMP 1.5      /* metres from row to row in one shadow's near edge */
#define SEABED_GAP 2          /* rows between a mark and the seabed that it is compared with */
#define SEABED_ROWS 4
#define SEABED_SAMPLES 8 /* in each of those rows */

typedef struct {
  const Mark *mark;
  const Ribbon *ribbon;
  int reach;        /* the most cells in an echo */
  double threshold; /* of the shadow */
} Context;

/* It stops at an echo, which is another object's. */
static Span
find_shadow (const Context *context, const RibbonRow *row, Span within)
{
  Span best = { 0, 0 };
  double best_sum = 0, sum = 0;
  int near = MAX (within.near, row->first);

  for (int i = near; i < MIN (within.far, row->end); i++) {
    if (best_sum > 0 && row->contrast[i] > row->spread[i])
      break;

    sum += context->threshold - row->level[i];
    if (!(sum > 0)) {
      sum = 0;
      near = i + 1;
    } else if (sum > best_sum) {
      best_sum = sum;
      best = (Span){ near, i + 1 };
    }
  }
  return best;
}

/* The level of the seabed just before and after the mark, in the columns where an echo from @from by @step would
 * lie. The background is too coarse for this: a patch of gravel would pass for an echo. */
static float
find_local_seabed (const Context *context, int from, int step)
{
  float sorted[2 * SEABED_ROWS * SEABED_SAMPLES];
  int count = 0;

  for (int i = 0; i < 2 * SEABED_ROWS; i++) {
    int away = SEABED_GAP + i / 2;
    gint64 row = i % 2 ? context->mark->last_row + away : context->mark->first_row - away;
    const RibbonRow *seen = ribbon_row (context->ribbon, ribbon_clamp_row (context->ribbon, row));

    for (int sample = 0; sample < SEABED_SAMPLES; sample++) {
      int column = from + step * sample * context->reach / SEABED_SAMPLES;
      if (column >= seen->first && column < seen->end)
        count = sorted_insert (sorted, count, seen->contrast[column]);
    }
  }
  return count > 0 ? sorted_quantile (sorted, count, 0.5F) : 0;
}

static float
level_over (const RibbonRow *row, int column, float seabed)
{
  return column >= row->first && column < row->end ? fmaxf (row->level[column] - seabed, -DARKEST_FACET) : 0;
}

/* The bright run from column @from on, by @step. A sharp outer edge counts too, for a box shows a bright rim and
 * then a top that is hardly brighter than the seabed. */
static Echo
find_echo (const Context *context, const RibbonRow *row, int from, int step, int most, float seabed)
{
  float threshold = fmaxf (LEAST_ECHO, row->spread[from - step]);
  Echo best = { 0 };
  double sum = 0, peak = 0, best_score = 0;

  for (int cells = 1, i = from; cells <= most && i >= row->first && i < row->end; cells++, i += step) {
    sum += level_over (row, i, seabed) - threshold;
    peak = fmax (peak, sum);
    if (step > 0 && sum < peak - WALL_GAP)
      break;

    double edge = 0;
    for (int k = 0; k < STEP_CELLS; k++)
      edge += level_over (row, i - k * step, seabed) - level_over (row, i + (k + 1) * step, seabed) - threshold;
    if (sum + edge > best_score) {
      best_score = sum + edge;
      best = (Echo){ cells, fmax (sum, 0) / sqrt (cells) };
    }
  }
  return best;
}

static gboolean
has_shadow_behind (const Context *context, const RibbonRow *row, int from)
{
  int end = MIN (from + (int) (NEXT_SHADOW / context->ribbon->cell), row->end);
  for (int i = from; i < end; i++)
    if (row->contrast[i] < fmin (context->threshold, -NEXT_SHADOW_SPREADS * row->spread[i]))
      return TRUE;
  return FALSE;
}

/* One row's echo can run on into speckle, so those that are far longer than the rest are found again, shorter. */
static void
find_echoes_on_side (const Context *context, GArray *profiles, int step)
{
  Span middle = g_array_index (profiles, Profile, profiles->len / 2).shadow;
  float seabed = find_local_seabed (context, step < 0 ? middle.near : middle.far, step);
  float lengths[MARK_MOST_ROWS];
  int most = context->reach;

  for (int pass = 0; pass < 2; pass++) {
    int count = 0;
    for (guint i = 0; i < profiles->len; i++) {
      Profile *profile = &g_array_index (profiles, Profile, i);
      Echo *echo = step < 0 ? &profile->before : &profile->after;
      int from = step < 0 ? profile->shadow.near - 1 : profile->shadow.far;

      if (pass == 0 || echo->cells > most)
        *echo = find_echo (context, ribbon_row (context->ribbon, profile->row), from, step, most, seabed);
      count = sorted_insert (lengths, count, (float) echo->cells);
    }
    most = (int) (LONGEST_ECHO * sorted_quantile (lengths, count, 0.5F)) + EDGE_PLAY;
  }
}

static void
find_echoes (const Context *context, GArray *profiles)
{
  if (profiles->len == 0)
    return;

  find_echoes_on_side (context, profiles, -1);
  find_echoes_on_side (context, profiles, 1);

  for (guint i = 0; i < profiles->len; i++) {
    Profile *profile = &g_array_index (profiles, Profile, i);
    int beyond = profile->shadow.far + MAX (profile->after.cells, EDGE_PLAY);
    if (has_shadow_behind (context, ribbon_row (context->ribbon, profile->row), beyond))
      profile->after.strength *= BORROWED_ECHO;
  }
}

static Context
context_for (const Mark *mark, const Ribbon *ribbon, const DetectorOptions *options)
{
  return (Context){ mark, ribbon, (int) ceil (options->point_size / 2 / ribbon->cell),
                    -SHADOW_EDGE * mark_contrast (mark) };
}

/* The first shadow of the mark from column @from on. */
static Span
next_shadow (const Context *context, gint64 row, int from)
{
  Span within = { from, mark_span (context->mark, row).far + EDGE_PLAY };
  return find_shadow (context, ribbon_row (context->ribbon, row), within);
}

static void
add_profile (GArray *profiles, gint64 row, Span shadow)
{
  Profile profile = { row, shadow };
  if (span_cells (shadow) >= 2)
    g_array_append_val (profiles, profile);
}

GArray *
profiles_find (const Mark *mark, const Ribbon *ribbon, const DetectorOptions *options)
{
  Context context = context_for (mark, ribbon, options);
  GArray *profiles = g_array_new (FALSE, FALSE, sizeof (Profile));

  for (gint64 row = mark->first_row; row <= mark->last_row; row++) {
    Span longest = next_shadow (&context, row, mark_span (mark, row).near - EDGE_PLAY);
    for (Span shadow = longest; span_cells (shadow) > 0; shadow = next_shadow (&context, row, shadow.far))
      longest = span_cells (shadow) > span_cells (longest) ? shadow : longest;
    add_profile (profiles, row, longest);
  }
  find_echoes (&context, profiles);
  return profiles;
}

static GArray *
find_behind (const Context *context, const GArray *profiles)
{
  GArray *behind = g_array_new (FALSE, FALSE, sizeof (Profile));
  for (guint i = 0; i < profiles->len; i++) {
    const Profile *profile = &g_array_index (profiles, Profile, i);
    if (profile->after.cells > 0)
      add_profile (behind, profile->row,
                   next_shadow (context, profile->row, profile->shadow.far + profile->after.cells));
  }
  find_echoes (context, behind);
  return behind;
}

static int
longest_first (gconstpointer a, gconstpointer b)
{
  return (int) (*(GArray *const *) b)->len - (int) (*(GArray *const *) a)->len;
}

GPtrArray *
profiles_find_each (const Mark *mark, const Ribbon *ribbon, const DetectorOptions *options, GPtrArray *hidden)
{
  Context context = context_for (mark, ribbon, options);
  g_autoptr (GArray) all = g_array_new (FALSE, FALSE, sizeof (Profile));
  GPtrArray *groups = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);

  for (gint64 row = mark->first_row; row <= mark->last_row; row++)
    add_profile (all, row, next_shadow (&context, row, mark_span (mark, row).near - EDGE_PLAY));

  for (guint i = 0; i < all->len; i++) {
    const Profile *profile = &g_array_index (all, Profile, i);
    if (i == 0 || ABS (profile->shadow.near - profile[-1].shadow.near) > LONGEST_JUMP / ribbon->cell)
      g_ptr_array_add (groups, g_array_new (FALSE, FALSE, sizeof (Profile)));
    g_array_append_vals (groups->pdata[groups->len - 1], profile, 1);
  }

  g_ptr_array_sort (groups, longest_first);
  for (guint i = 0; i < groups->len; i++) {
    find_echoes (&context, groups->pdata[i]);
    g_ptr_array_add (hidden, find_behind (&context, groups->pdata[i]));
  }
  return groups;
}
