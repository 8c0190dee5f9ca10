/* Single-link clustering of marks, as they end. The larger a mark, the further it reaches, so that a wreck gathers
 * its own debris while two rocks stay apart. */
#include "clusters.h"

#define LEAST_REACH 6    /* cells */
#define ECHO_REACH 18    /* cells between two echoes, such as the joints of a pipe */
#define MOST_REACH 32    /* cells */
#define REACH_SHARE 0.25 /* of a large mark's size */
#define MOST_ROWS 800    /* a cluster is handed over at this age, before the ribbon forgets its first rows */

typedef struct {
  GPtrArray *marks;
  gint64 first_row, last_row;
  Span bounds;
} Cluster;

struct _Clusters {
  const Ribbon *ribbon;
  const DetectorOptions *options;
  GPtrArray *waiting; /* of Cluster */
};

static void
cluster_free (gpointer data)
{
  Cluster *cluster = data;
  g_clear_pointer (&cluster->marks, g_ptr_array_unref);
  g_free (cluster);
}

Clusters *
clusters_new (const Ribbon *ribbon, const DetectorOptions *options)
{
  Clusters *clusters = g_new (Clusters, 1);
  *clusters = (Clusters){ ribbon, options, g_ptr_array_new_with_free_func (cluster_free) };
  return clusters;
}

void
clusters_free (Clusters *clusters)
{
  g_ptr_array_unref (clusters->waiting);
  g_free (clusters);
}

/* A shadow's length across the track tells of height, not of size. A faint mark is more likely another seabed than
 * a wreck. */
static int
own_reach (const Clusters *clusters, const Mark *mark)
{
  int size = MAX (mark_count_rows (mark), mark->tone == TONE_BRIGHT ? span_cells (mark->bounds) : 0);
  gboolean large = size * clusters->ribbon->cell > clusters->options->point_size &&
                   mark_contrast (mark) > log (clusters->options->lone_echo_ratio);
  return large ? CLAMP ((int) (REACH_SHARE * size), LEAST_REACH, MOST_REACH) : LEAST_REACH;
}

static gboolean
spans_are_near (Span a, Span b, int reach)
{
  return a.near - b.far <= reach && b.near - a.far <= reach;
}

/* A box shows its near rim, then a top like the seabed, and only then its shadow. */
static gboolean
is_rim_of (const Clusters *clusters, const Mark *rim, const Mark *shadow)
{
  int gap = shadow->bounds.near - rim->bounds.far;
  gint64 row = (rim->first_row + rim->last_row) / 2;
  return rim->tone == TONE_BRIGHT && shadow->tone == TONE_DARK && row >= shadow->first_row &&
         row <= shadow->last_row && gap >= 0 && gap * clusters->ribbon->cell <= clusters->options->point_size / 2;
}

static gboolean
marks_are_near (const Clusters *clusters, const Mark *a, const Mark *b)
{
  if (is_rim_of (clusters, a, b) || is_rim_of (clusters, b, a))
    return TRUE;

  int reach = MAX (own_reach (clusters, a), own_reach (clusters, b));
  if (a->tone == TONE_BRIGHT && b->tone == TONE_BRIGHT)
    reach = MAX (reach, ECHO_REACH);
  if (!spans_are_near (a->bounds, b->bounds, reach))
    return FALSE;

  for (gint64 row = MAX (a->first_row, b->first_row - reach); row <= MIN (a->last_row, b->last_row + reach); row++)
    for (gint64 other = MAX (b->first_row, row - reach); other <= MIN (b->last_row, row + reach); other++)
      if (spans_are_near (mark_span (a, row), mark_span (b, other), reach))
        return TRUE;
  return FALSE;
}

static gboolean
is_near_cluster (const Clusters *clusters, const Mark *mark, const Cluster *cluster)
{
  if (mark->first_row > cluster->last_row + MOST_REACH ||
      !spans_are_near (mark->bounds, cluster->bounds, MOST_REACH))
    return FALSE;

  for (guint i = cluster->marks->len; i-- > 0;)
    if (marks_are_near (clusters, mark, cluster->marks->pdata[i]))
      return TRUE;
  return FALSE;
}

void
clusters_add (Clusters *clusters, Mark *mark)
{
  Cluster *joined = g_new (Cluster, 1);
  *joined = (Cluster){ g_ptr_array_new_with_free_func ((GDestroyNotify) mark_free), mark->first_row, mark->last_row,
                       mark->bounds };

  for (guint i = clusters->waiting->len; i-- > 0;) {
    Cluster *other = clusters->waiting->pdata[i];
    if (!is_near_cluster (clusters, mark, other))
      continue;

    joined->first_row = MIN (joined->first_row, other->first_row);
    joined->last_row = MAX (joined->last_row, other->last_row);
    joined->bounds = span_union (joined->bounds, other->bounds);
    g_ptr_array_extend_and_steal (joined->marks, g_steal_pointer (&other->marks));
    g_ptr_array_remove_index (clusters->waiting, i);
  }

  g_ptr_array_add (joined->marks, mark);
  g_ptr_array_add (clusters->waiting, joined);
}

static gboolean
may_grow (const Clusters *clusters, const Cluster *cluster, const Tracer *tracer)
{
  if (clusters->ribbon->made - cluster->first_row >= MOST_ROWS)
    return FALSE;
  if (clusters->ribbon->judged <= cluster->last_row + MOST_REACH)
    return TRUE;

  const GPtrArray *open = tracer_open_marks (tracer);
  for (guint i = 0; i < open->len; i++) {
    const Mark *mark = open->pdata[i];
    if (mark->first_row <= cluster->last_row + MOST_REACH &&
        spans_are_near (mark->bounds, cluster->bounds, MOST_REACH))
      return TRUE;
  }
  return FALSE;
}

GPtrArray *
clusters_take (Clusters *clusters, Tracer *const *tracers, int count)
{
  for (guint i = 0; i < clusters->waiting->len; i++) {
    Cluster *cluster = clusters->waiting->pdata[i];
    gboolean complete = TRUE;
    for (int tone = 0; tone < count; tone++)
      complete = complete && !may_grow (clusters, cluster, tracers[tone]);

    if (complete) {
      GPtrArray *marks = g_steal_pointer (&cluster->marks);
      g_ptr_array_remove_index (clusters->waiting, i);
      return marks;
    }
  }
  return NULL;
}
