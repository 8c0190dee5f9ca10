/* The graph grows from its trusted factors, and a doubtful one is let in only while the rest can explain it. So
 * gross outliers never bend the estimate, and never fill in the Cholesky factor. */
#include "outliers.h"

#include "order.h"

#include <math.h>
#include <stdlib.h>

const OutlierOptions outlier_defaults = {
  /* A true factor of three numbers passes it all but once in a million. */
  .gate = 30,
  /* For Gaussian noise that gate is 13 medians. Real matches have tails about three times as long. */
  .least_medians = 13,
  .most_medians = 40,
  /* A factor within one stated sigma is never false. */
  .least_gate = 1,
  .least_sample = 20,
  /* Narrow, so that of the factors that come in together the many that agree outvote the few that do not. */
  .kernel_share = 0.03,
  /* Reweighting converges slowly, and a decision needs only the first digits. */
  .cost_tolerance = 1e-4,
  /* A test of a factor that is off costs a solve, and one that is this far out rarely comes back. */
  .hopeless_gates = 10,
  .max_rounds = 30,
};

typedef struct {
  Graph *graph;
  const OutlierOptions *options;
  GArray *doubtful;    /* of factors */
  Surprise *surprises; /* of each of those, when it was last tested */
  gboolean *kept;
  double gate;
  GraphReport report;
} Trial;

static gboolean
must_stop (const Trial *trial)
{
  return trial->report.too_dense || g_cancellable_is_cancelled (graph_options (trial->graph)->cancellable);
}

/* Returns whether that is a change. */
static gboolean
keep (Trial *trial, guint factor, gboolean kept)
{
  gboolean changes = trial->kept[factor] != kept;

  trial->kept[factor] = kept;
  graph_switch_factor (trial->graph, factor, kept);
  return changes;
}

static void
solve (Trial *trial, KernelKind kind)
{
  Kernel kernel = { kind, sqrt (trial->options->kernel_share * trial->gate) };

  for (guint i = 0; i < trial->doubtful->len; i++)
    graph_set_kernel (trial->graph, g_array_index (trial->doubtful, guint, i), kernel);

  GraphReport report = graph_solve (trial->graph);
  trial->report.iterations += report.iterations;
  trial->report.too_dense = report.too_dense;
}

/* Short loops fit from the start. They need no covariances, and make those of the others cheap and small. */
static void
admit_what_fits (Trial *trial)
{
  for (guint i = 0; i < trial->doubtful->len; i++) {
    guint factor = g_array_index (trial->doubtful, guint, i);
    keep (trial, factor, graph_factor_chi2 (trial->graph, factor) < trial->gate);
  }
}

static double
nth_smallest (double *values, guint count, guint rank)
{
  qsort (values, count, sizeof (double), compare_doubles);
  return values[rank];
}

static void
adapt_gate (Trial *trial)
{
  const OutlierOptions *options = trial->options;
  g_autofree double *sample = g_new (double, trial->doubtful->len);
  guint count = 0;
  for (guint i = 0; i < trial->doubtful->len; i++)
    if (trial->kept[g_array_index (trial->doubtful, guint, i)] && isfinite (trial->surprises[i].chi2))
      sample[count++] = trial->surprises[i].chi2;
  if (count < options->least_sample)
    return;

  double median = nth_smallest (sample, count, count / 2);
  trial->gate = CLAMP (options->gate, options->least_medians * median, options->most_medians * median);
  trial->gate = fmax (trial->gate, options->least_gate);
}

/* A vague graph lets anything pass the gate. So of many newcomers only the best checked come in, and they make the
 * test of the others sharp. Returns the vagueness that divides them. */
static double
limit_vagueness (const Trial *trial)
{
  g_autofree double *newcomers = g_new (double, trial->doubtful->len);
  guint count = 0, kept_count = 0;
  for (guint i = 0; i < trial->doubtful->len; i++) {
    if (trial->kept[g_array_index (trial->doubtful, guint, i)])
      kept_count++;
    else if (trial->surprises[i].chi2 < trial->gate)
      newcomers[count++] = trial->surprises[i].vagueness;
  }

  guint places = MAX (kept_count, trial->options->least_sample);
  return count <= places ? INFINITY : nth_smallest (newcomers, count, places);
}

/* Tests the doubtful factors against all the others that are on, but not those whose last surprise was beyond
 * @hopeless. Returns whether any verdict changed. */
static gboolean
judge (Trial *trial, double hopeless)
{
  Surprise *surprises = trial->surprises;
  for (guint i = 0; i < trial->doubtful->len; i++) {
    if (must_stop (trial))
      return FALSE;
    if (!(surprises[i].chi2 > hopeless))
      surprises[i] = graph_factor_surprise (trial->graph, g_array_index (trial->doubtful, guint, i));
  }
  adapt_gate (trial);

  double vaguest = limit_vagueness (trial);
  gboolean changed = FALSE;
  for (guint i = 0; i < trial->doubtful->len; i++) {
    guint factor = g_array_index (trial->doubtful, guint, i);
    gboolean has_its_turn = trial->kept[factor] || surprises[i].vagueness <= vaguest;
    changed |= keep (trial, factor, has_its_turn && surprises[i].chi2 < trial->gate);
  }
  return changed;
}

/* Earlier rounds saw a bent graph, so the hopeless get one more hearing at the end. */
static void
settle (Trial *trial, KernelKind kind)
{
  for (guint round = 0; round < trial->options->max_rounds && !must_stop (trial); round++) {
    solve (trial, kind);
    if (!judge (trial, trial->options->hopeless_gates * trial->gate) && !judge (trial, INFINITY))
      return;
  }
}

GraphReport
outliers_reject (Graph *graph, guint count, const gboolean *trusted, gboolean *kept, const OutlierOptions *options)
{
  options = options ? options : &outlier_defaults;
  g_autoptr (GArray) doubtful = g_array_new (FALSE, FALSE, sizeof (guint));
  for (guint i = 0; i < count; i++) {
    kept[i] = TRUE;
    if (!trusted[i])
      g_array_append_val (doubtful, i);
  }

  GraphOptions own_options = *graph_options (graph);
  graph_options (graph)->cost_tolerance = options->cost_tolerance;

  g_autofree Surprise *surprises = g_new0 (Surprise, doubtful->len);
  Trial trial = { graph, options, doubtful, surprises, kept, options->gate };
  admit_what_fits (&trial);
  settle (&trial, KERNEL_CAUCHY);
  settle (&trial, KERNEL_NONE);

  *graph_options (graph) = own_options;
  trial.report.converged = !must_stop (&trial);
  return trial.report;
}
