/* Makes a chart, and measures its water. */
#include "chart-steps.h"

#include "false-depths.h"
#include "scalar.h"
#include "text.h"

#define USUAL_CONTOURS 20 /* at most, by default */
#define MOST_CONTOURS 1000
#define FINEST_INTERVAL 0.1 /* m, by default */
#define DOUBTFUL_SHARE 0.3  /* of false soundings */

static void
count_verdicts (DepthChart *chart)
{
  FOR_EACH_PLUMB (plumb, chart->plumbs)
    chart->verdicts[plumb->verdict]++;
}

/* Where the sounder has failed, its echoes may still show the bottom. That is judged in its turn. */
static void
clean_plumbs (DepthChart *chart, double sigmas)
{
  chart->noise = false_depths_mark (chart->plumbs, sigmas, 0);

  FOR_EACH_PLUMB (plumb, chart->plumbs) {
    if (plumb->verdict != PLUMB_USED && plumb->traced_range > LEAST_RANGE) {
      plumb->depth += plumb->traced_range - plumb->range;
      plumb->range = plumb->traced_range;
      chart->traced++;
    }
  }
  if (chart->traced > 0)
    chart->noise = false_depths_mark (chart->plumbs, sigmas, chart->noise);
}

static gboolean
choose_interval (DepthChart *chart, double wanted, Notes *notes)
{
  double least = INFINITY;

  chart->greatest_depth = -INFINITY;
  for (gsize i = 0; i < count_grid_size (chart->grid); i++) {
    least = fmin (least, chart->depths[i]);
    chart->greatest_depth = fmax (chart->greatest_depth, chart->depths[i]);
  }

  double finest = (fmax (chart->greatest_depth, 0) - fmin (least, 0)) / MOST_CONTOURS;
  double suitable =
      round_step_up (fmax (fmax ((chart->greatest_depth - least) / USUAL_CONTOURS, finest), FINEST_INTERVAL));
  chart->interval = wanted > 0 ? wanted : suitable;
  if (chart->interval >= 0.99 * finest)
    return TRUE;

  notes_fail (notes, NAV_ERROR_SETTING,
              "There would be more than the limit of %s contours. Give --contour-interval %s or more.",
              text_count (MOST_CONTOURS).text, text_number (round_step_up (finest), 3).text);
  return FALSE;
}

/* Each cell is first counted in the stratum in which its ground lies, and then in those above. */
static void
measure_strata (DepthChart *chart)
{
  guint count = fmax (chart->greatest_depth, 0) / chart->interval + 1;
  double cell_area = square (chart->grid->cell_size);
  chart->strata = g_array_set_size (g_array_new (FALSE, TRUE, sizeof (Stratum)), count);
  Stratum *strata = &g_array_index (chart->strata, Stratum, 0);

  for (gsize i = 0; i < count_grid_size (chart->grid); i++) {
    if (chart->depths[i] > 0) {
      guint index = chart->depths[i] / chart->interval;
      strata[index].area += cell_area;
      strata[index].volume += cell_area * (chart->depths[i] - index * chart->interval);
    }
  }

  for (guint i = count - 1; i > 0; i--) {
    strata[i].depth = i * chart->interval;
    strata[i - 1].area += strata[i].area;
    strata[i - 1].volume += strata[i].volume + strata[i].area * chart->interval;
  }
  chart->area = strata[0].area;
  chart->volume = strata[0].volume;
}

static void
warn_of_false_depths (const DepthChart *chart, Notes *notes)
{
  guint64 all = chart->plumbs->len, wrong = all - chart->verdicts[PLUMB_USED] - chart->verdicts[PLUMB_OUTSIDE];

  if (wrong > DOUBTFUL_SHARE * all)
    notes_warn (notes,
                "%s of the %s soundings have no bottom or a false one, so others may be false too. Check the "
                "profile in the report.",
                text_count (wrong).text, text_count (all).text);
}

DepthChart *
depth_chart_new (GArray *plumbs, const Area *shoreline, const ChartOptions *options, Notes *notes)
{
  g_autoptr (DepthChart) chart = g_new0 (DepthChart, 1);
  chart->plumbs = g_array_ref (plumbs);
  chart->lake_area = NAN;
  clean_plumbs (chart, options->spike_sigmas);

  if (!chart_lay_out (chart, options, notes) || (shoreline && !chart_set_shore (chart, shoreline, notes)))
    return NULL;

  chart_fit_surface (chart, options->spike_sigmas);
  if (!chart_crop (chart)) {
    notes_fail (notes, NAV_ERROR_SETTING, "No cell has a depth. Give a finer --resolution, or a longer --reach.");
    return NULL;
  }
  if (!choose_interval (chart, options->contour_interval, notes))
    return NULL;

  count_verdicts (chart);
  warn_of_false_depths (chart, notes);
  measure_strata (chart);
  chart->contours =
      contours_trace (chart->depths, chart->grid->box.width, chart->grid->box.height, chart->interval);
  return g_steal_pointer (&chart);
}

void
depth_chart_free (DepthChart *chart)
{
  g_array_unref (chart->plumbs);
  g_clear_pointer (&chart->grid, count_grid_free);
  g_clear_pointer (&chart->shore, g_ptr_array_unref);
  g_free (chart->depths);
  g_free (chart->distances);
  g_clear_pointer (&chart->contours, g_array_unref);
  g_clear_pointer (&chart->strata, g_array_unref);
  g_free (chart);
}
