/* Traces the connected dark or bright places in a ribbon, row by row. */
#pragma once

#include "detector.h"
#include "ribbon.h"

#define MARK_MOST_ROWS 384 /* a mark that goes on is cut here, so that its first rows are still in the ribbon */

typedef enum {
  TONE_DARK = -1,
  TONE_BRIGHT = 1,
} Tone;

/* The columns from @near up to, but without, @far. */
typedef struct {
  int near, far;
} Span;

static inline Span
span_union (Span a, Span b)
{
  return (Span){ MIN (a.near, b.near), MAX (a.far, b.far) };
}

static inline int
span_cells (Span span)
{
  return span.far - span.near;
}

typedef struct {
  Tone tone;
  gint64 first_row, last_row;
  GArray *spans; /* one for each row */
  Span bounds;   /* of them all */
  int cells;
  double contrast_sum; /* positive for either tone */
  double spread_sum;
  double excess; /* the sum of how far the cells pass their threshold, in spreads */
  gboolean cut;  /* it went on for too long */
} Mark;

/* It has no rows yet. */
Mark *mark_new (Tone tone, gint64 first_row, Span bounds);
void mark_free (Mark *mark);

/* @row is one of the mark's rows, or the next. */
void mark_widen (Mark *mark, gint64 row, Span span);

static inline Span
mark_span (const Mark *mark, gint64 row)
{
  return g_array_index (mark->spans, Span, row - mark->first_row);
}

static inline int
mark_count_rows (const Mark *mark)
{
  return (int) mark->spans->len;
}

static inline double
mark_contrast (const Mark *mark)
{
  return mark->contrast_sum / mark->cells;
}

static inline double
mark_spread (const Mark *mark)
{
  return mark->spread_sum / mark->cells;
}

/* Whether it touches nadir, full range or an end of the ribbon. */
gboolean mark_is_cut (const Mark *mark, const Ribbon *ribbon);

typedef struct _Tracer Tracer;

Tracer *tracer_new (Tone tone, const DetectorOptions *options);
void tracer_free (Tracer *tracer);

/* Takes the row that was judged last. Marks that have ended, and are more than noise, are added to @ended. */
void tracer_add_row (Tracer *tracer, const Ribbon *ribbon, GPtrArray *ended);
void tracer_finish (Tracer *tracer, GPtrArray *ended);

/* The marks that are still growing. */
const GPtrArray *tracer_open_marks (const Tracer *tracer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Mark, mark_free)
