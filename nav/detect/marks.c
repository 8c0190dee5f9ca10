/* Connected components from runs of cells. A mark stays open until a row adds nothing to it, so no object is ever
 * split by the end of a batch. */
#include "marks.h"

#define LEAST_EXCESS 8.0 /* spreads, summed over a mark's cells: speckle hardly ever gathers so much */
#define EDGE_CELLS 2     /* smoothing loses a cell at each edge of the picture */

typedef struct {
  Span span;
  Mark *mark;
} Run;

struct _Tracer {
  Tone tone;
  float least_contrast, spreads;
  GArray *runs, *runs_before; /* of this row and the last, from near to far */
  GPtrArray *open;
};

Mark *
mark_new (Tone tone, gint64 first_row, Span bounds)
{
  Mark *mark = g_new (Mark, 1);
  *mark = (Mark){ tone, first_row, first_row - 1, g_array_new (FALSE, FALSE, sizeof (Span)), bounds };
  return mark;
}

void
mark_free (Mark *mark)
{
  g_array_unref (mark->spans);
  g_free (mark);
}

gboolean
mark_is_cut (const Mark *mark, const Ribbon *ribbon)
{
  if (mark->cut || mark->first_row == 0 || mark->last_row == ribbon->made - 1)
    return TRUE;

  for (gint64 row = mark->first_row; row <= mark->last_row; row++) {
    Span span = mark_span (mark, row);
    const RibbonRow *seen = ribbon_row (ribbon, row);
    if (span.near <= seen->first + EDGE_CELLS || span.far >= seen->end - EDGE_CELLS)
      return TRUE;
  }
  return FALSE;
}

Tracer *
tracer_new (Tone tone, const DetectorOptions *options)
{
  Tracer *tracer = g_new0 (Tracer, 1);
  tracer->tone = tone;
  tracer->least_contrast = (float) fabs (log (tone == TONE_DARK ? options->shadow_ratio : options->echo_ratio));
  tracer->spreads = (float) options->spreads;
  tracer->runs = g_array_new (FALSE, FALSE, sizeof (Run));
  tracer->runs_before = g_array_new (FALSE, FALSE, sizeof (Run));
  tracer->open = g_ptr_array_new_with_free_func ((GDestroyNotify) mark_free);
  return tracer;
}

void
tracer_free (Tracer *tracer)
{
  g_array_unref (tracer->runs);
  g_array_unref (tracer->runs_before);
  g_ptr_array_unref (tracer->open);
  g_free (tracer);
}

const GPtrArray *
tracer_open_marks (const Tracer *tracer)
{
  return tracer->open;
}

void
mark_widen (Mark *mark, gint64 row, Span span)
{
  if (row > mark->last_row) {
    g_array_append_val (mark->spans, span);
    mark->last_row = row;
  }
  g_array_index (mark->spans, Span, row - mark->first_row) = span_union (mark_span (mark, row), span);
  mark->bounds = span_union (mark->bounds, span);
}

static void
hand_over_runs (GArray *runs, const Mark *from, Mark *to)
{
  for (guint i = 0; i < runs->len; i++)
    if (g_array_index (runs, Run, i).mark == from)
      g_array_index (runs, Run, i).mark = to;
}

/* The older of two marks takes in the other, and is returned. */
static Mark *
join (Tracer *tracer, Mark *a, Mark *b)
{
  Mark *older = a->first_row <= b->first_row ? a : b, *younger = older == a ? b : a;

  for (gint64 row = younger->first_row; row <= younger->last_row; row++)
    mark_widen (older, row, mark_span (younger, row));
  older->cells += younger->cells;
  older->contrast_sum += younger->contrast_sum;
  older->spread_sum += younger->spread_sum;
  older->excess += younger->excess;

  hand_over_runs (tracer->runs, younger, older);
  hand_over_runs (tracer->runs_before, younger, older);
  g_ptr_array_remove (tracer->open, younger);
  return older;
}

/* The mark that a run at @span continues, or a new one. */
static Mark *
find_mark (Tracer *tracer, gint64 row, Span span)
{
  Mark *mark = NULL;
  for (guint i = 0; i < tracer->runs_before->len; i++) {
    const Run *run = &g_array_index (tracer->runs_before, Run, i);
    if (run->mark && run->mark != mark && run->span.far >= span.near && run->span.near <= span.far)
      mark = mark ? join (tracer, mark, run->mark) : run->mark;
  }
  if (mark)
    return mark;

  mark = mark_new (tracer->tone, row, span);
  g_ptr_array_add (tracer->open, mark);
  return mark;
}

/* Positive where the cell is marked. */
static inline float
overshoot (const Tracer *tracer, const RibbonRow *row, int column)
{
  return (float) tracer->tone * row->contrast[column] -
         MAX (tracer->least_contrast, tracer->spreads * row->spread[column]);
}

static void
add_run (Tracer *tracer, const Ribbon *ribbon, gint64 row, Span span)
{
  const RibbonRow *seen = ribbon_row (ribbon, row);
  Run run = { span, find_mark (tracer, row, span) };

  mark_widen (run.mark, row, span);
  run.mark->cells += span_cells (span);
  for (int i = span.near; i < span.far; i++) {
    run.mark->contrast_sum += fabsf (seen->contrast[i]);
    run.mark->spread_sum += seen->spread[i];
    run.mark->excess += overshoot (tracer, seen, i) / seen->spread[i];
  }
  g_array_append_val (tracer->runs, run);
}

/* Ends the marks that did not reach @row, and those that are too long. */
static void
end_marks (Tracer *tracer, gint64 row, GPtrArray *ended)
{
  for (guint i = tracer->open->len; i-- > 0;) {
    Mark *mark = tracer->open->pdata[i];
    mark->cut = mark_count_rows (mark) >= MARK_MOST_ROWS;
    if (mark->last_row == row && !mark->cut)
      continue;

    if (mark->cut)
      hand_over_runs (tracer->runs, mark, NULL);
    if (mark->excess >= LEAST_EXCESS)
      g_ptr_array_add (ended, g_ptr_array_steal_index (tracer->open, i));
    else
      g_ptr_array_remove_index (tracer->open, i);
  }
}

void
tracer_add_row (Tracer *tracer, const Ribbon *ribbon, GPtrArray *ended)
{
  gint64 row = ribbon->judged - 1;
  const RibbonRow *seen = ribbon_row (ribbon, row);

  GArray *spare = tracer->runs_before;
  tracer->runs_before = tracer->runs;
  tracer->runs = g_array_set_size (spare, 0);

  for (int column = seen->first; column < seen->end; column++) {
    int near = column;
    while (column < seen->end && overshoot (tracer, seen, column) > 0)
      column++;
    if (column > near)
      add_run (tracer, ribbon, row, (Span){ near, column });
  }
  end_marks (tracer, row, ended);
}

void
tracer_finish (Tracer *tracer, GPtrArray *ended)
{
  end_marks (tracer, -1, ended);
}
