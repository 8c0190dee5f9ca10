/* Plans straight lines whose good looks would fill the gaps.
 *
 * The gaps are taken as points, the largest gap first. Each is swept from one side to the other, along the survey's
 * lines or along its own length, whichever is less work. Every line must see the first point that is left. Of those
 * that do, it is the one that sees most others, and it goes on for as long as more come. */
#include "fill-lines.h"

#include "order.h"
#include "scalar.h"

#define POINTS_A_SIDE 40    /* across the good range */
#define MOST_POINTS 50000   /* about */
#define OFFSETS 256         /* that are tried for a line */
#define MARGIN 0.08         /* of the good part of a side, at each of its ends, for steering */
#define TURN_LENGTH 4.0     /* good ranges that take as long to run as it does to turn onto a line */
#define RUN_IN 0.3          /* good ranges at each end, in which the vehicle settles */
#define LEAST_RUN_IN 12.0   /* m: the five seconds over which a turn is judged, at over four knots */
#define OWN_COURSE_GAIN 0.8 /* a gap's own course is taken only if it costs less than this share */
#define OUTSIDE_WORTH 0.6   /* of a line outside the area, where there may be land */

typedef struct {
  const CountGrid *grid;
  double near, far, run_in;
} Planner;

typedef struct {
  Vec2 place;
  guint gap;
} Target;

/* Coordinates along a course and across it. */
static inline Vec2
to_frame (Vec2 point, Vec2 course)
{
  return vec2 (vec2_dot (course, point), vec2_cross (course, point));
}

static Vec2
from_frame (Vec2 point, Vec2 course)
{
  return vec2_add (vec2_scale (course, point.x), vec2_scale (vec2 (-course.y, course.x), point.y));
}

static Target *
target_at (const GArray *targets, guint index)
{
  return &g_array_index (targets, Target, index);
}

/* A point for each square of @spacing cells that a gap reaches into, so that no sliver is missed. */
static void
add_targets (GArray *targets, const Region *gap, guint number, int spacing)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < gap->runs->len; i++) {
    CellRun run = g_array_index (gap->runs, CellRun, i);
    if (i > 0 && run.row / spacing != g_array_index (gap->runs, CellRun, i - 1).row / spacing)
      g_hash_table_remove_all (taken);

    for (int block = run.first / spacing; block * spacing < run.end; block++) {
      int middle = block * spacing + spacing / 2;
      Target target = { vec2 (CLAMP (middle, run.first, run.end - 1) + 0.5, run.row + 0.5), number };
      if (g_hash_table_add (taken, GINT_TO_POINTER (block)))
        g_array_append_val (targets, target);
    }
  }
}

static gboolean
sees (const Planner *self, double across)
{
  return fabs (across) >= self->near && fabs (across) <= self->far;
}

/* How many targets a line would see at each of the offsets, which span the good range on both sides of @seed. */
static void
count_seen (const Planner *self, const GArray *targets, guint gap, Vec2 course, Vec2 seed, int seen[OFFSETS + 1])
{
  double step = 2 * self->far / OFFSETS;
  double edges[] = { -self->far, -self->near, self->near, self->far };

  for (guint i = 0; i < targets->len; i++) {
    Vec2 from_seed = vec2_sub (to_frame (target_at (targets, i)->place, course), seed);
    if (target_at (targets, i)->gap == gap || fabs (from_seed.x) < TURN_LENGTH * self->far)
      for (guint edge = 0; edge < G_N_ELEMENTS (edges); edge++)
        seen[(int) CLAMP (ceil ((from_seed.y + edges[edge] + self->far) / step - 0.5), 0, OFFSETS)] +=
            edge % 2 ? -1 : 1;
  }
  for (guint i = 1; i < OFFSETS; i++)
    seen[i] += seen[i - 1];
}

/* The middle of the widest span of offsets that are best, which leaves most room for error. */
static double
choose_offset (const Planner *self, const GArray *targets, guint gap, Vec2 course, Vec2 seed)
{
  int seen[OFFSETS + 1] = { 0 };
  double step = 2 * self->far / OFFSETS, best = 0, previous = 0, chosen = seed.y + (self->near + self->far) / 2;
  guint span = 0, widest = 0;
  count_seen (self, targets, gap, course, seed, seen);

  for (guint i = 0; i < OFFSETS; i++) {
    double offset = seed.y - self->far + (i + 0.5) * step;
    gboolean is_inside = count_grid_is_inside (self->grid, from_frame (vec2 (seed.x, offset), course));
    double worth = sees (self, offset - seed.y) ? seen[i] * (is_inside ? 1 : OUTSIDE_WORTH) : 0;

    span = worth == previous ? span + 1 : 1;
    previous = worth;
    if (worth > best || (worth == best && worth > 0 && span > widest)) {
      best = worth;
      widest = span;
      chosen = offset - (span - 1) * step / 2;
    }
  }
  return chosen;
}

/* The line runs on from @seed, both ways, until the next target is further than a turn. It removes those it sees.
 */
static PlannedLine
run_line (const Planner *self, GArray *targets, Vec2 course, Vec2 seed, double offset)
{
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (double));
  for (guint i = 0; i < targets->len; i++) {
    Vec2 place = to_frame (target_at (targets, i)->place, course);
    if (sees (self, place.y - offset))
      g_array_append_val (places, place.x);
  }
  g_array_sort (places, compare_doubles);

  const double *along = (const double *) (gconstpointer) places->data;
  double start = seed.x, end = seed.x, stride = TURN_LENGTH * self->far;
  for (guint i = 0; i < places->len; i++) {
    double behind = along[places->len - 1 - i];
    end = along[i] > end && along[i] < end + stride ? along[i] : end;
    start = behind < start && behind > start - stride ? behind : start;
  }

  guint kept = 0;
  for (guint i = 0; i < targets->len; i++) {
    Vec2 place = to_frame (target_at (targets, i)->place, course);
    if (!sees (self, place.y - offset) || place.x < start || place.x > end)
      *target_at (targets, kept++) = *target_at (targets, i);
  }
  g_array_set_size (targets, kept);
  return (PlannedLine){ from_frame (vec2 (start - self->run_in, offset), course),
                        from_frame (vec2 (end + self->run_in, offset), course) };
}

/* Adds lines until the gap of the first target has none left. Returns their length, with their turns. */
static double
sweep (const Planner *self, GArray *targets, Vec2 course, GArray *lines)
{
  guint gap = target_at (targets, 0)->gap;
  double cost = 0;

  while (targets->len > 0 && target_at (targets, 0)->gap == gap && lines->len < MOST_FILL_LINES) {
    Vec2 seed = vec2 (0, INFINITY);
    for (guint i = 0; i < targets->len && target_at (targets, i)->gap == gap; i++) {
      Vec2 place = to_frame (target_at (targets, i)->place, course);
      seed = place.y < seed.y ? place : seed;
    }

    PlannedLine line = run_line (self, targets, course, seed, choose_offset (self, targets, gap, course, seed));
    g_array_append_val (lines, line);
    cost += vec2_distance (line.from, line.to) + TURN_LENGTH * self->far;
  }
  return cost;
}

/* The direction in which the first @count targets spread most. */
static Vec2
find_long_axis (const GArray *targets, guint count)
{
  Vec2 mean = { 0 }, doubled = { 0 };

  for (guint i = 0; i < count; i++)
    mean = vec2_add (mean, vec2_scale (target_at (targets, i)->place, 1.0 / count));
  for (guint i = 0; i < count; i++) {
    Vec2 arm = vec2_sub (target_at (targets, i)->place, mean);
    doubled = vec2_add (doubled, vec2 (square (arm.x) - square (arm.y), 2 * arm.x * arm.y));
  }
  return vec2_from_angle (vec2_angle (doubled) / 2);
}

/* Of sweeping the first @count targets alone. */
static double
try_course (const Planner *self, const GArray *targets, guint count, Vec2 course)
{
  g_autoptr (GArray) copy = g_array_append_vals (g_array_new (FALSE, FALSE, sizeof (Target)), targets->data, count);
  g_autoptr (GArray) lines = g_array_new (FALSE, FALSE, sizeof (PlannedLine));
  double cost = sweep (self, copy, course, lines);

  return copy->len == 0 ? cost : INFINITY;
}

static Vec2
choose_course (const Planner *self, const GArray *targets)
{
  guint count = 0;
  while (count < targets->len && target_at (targets, count)->gap == target_at (targets, 0)->gap)
    count++;

  Vec2 usual = self->grid->course, own = find_long_axis (targets, count);
  return try_course (self, targets, count, own) < OWN_COURSE_GAIN * try_course (self, targets, count, usual)
             ? own
             : usual;
}

/* From the end of the track, always to the nearest end of a line. */
static void
put_in_order (GArray *lines, Vec2 here)
{
  PlannedLine *all = (PlannedLine *) (gpointer) lines->data;

  for (guint next = 0; next < lines->len; here = all[next++].to) {
    for (guint i = next; i < lines->len; i++) {
      PlannedLine line = all[i];
      if (vec2_distance (here, line.to) < vec2_distance (here, line.from))
        line = (PlannedLine){ line.to, line.from };
      if (vec2_distance (here, line.from) <= vec2_distance (here, all[next].from)) {
        all[i] = all[next];
        all[next] = line;
      }
    }
  }
}

GArray *
fill_lines_plan (const CountGrid *grid, const GPtrArray *gaps, double near, double far, gboolean *is_complete)
{
  double margin = MARGIN * (far - near), cells = 0;
  Planner planner = { grid, near + margin, far - margin, MAX (RUN_IN * far, LEAST_RUN_IN / grid->cell_size) };
  g_autoptr (GArray) targets = g_array_new (FALSE, FALSE, sizeof (Target));
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (PlannedLine));

  for (guint i = 0; i < gaps->len; i++)
    cells += ((Region *) gaps->pdata[i])->cells;
  for (guint i = 0; i < gaps->len; i++)
    add_targets (targets, gaps->pdata[i], i, MAX (MAX (far / POINTS_A_SIDE, sqrt (cells / MOST_POINTS)), 1));

  while (targets->len > 0 && lines->len < MOST_FILL_LINES)
    sweep (&planner, targets, choose_course (&planner, targets), lines);

  *is_complete = targets->len == 0;
  put_in_order (lines, grid->end);
  return lines;
}
