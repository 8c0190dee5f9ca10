/* Looks at a short window of rays, each placed by the pose of its own instant, and asks what starts at the first.
 */
#include "scan-sighting.h"

#include "scalar.h"

#define WINDOW_TURNS (24.0 / 360) /* long enough for a direction, and short enough to be straight while turning */
#define FEWEST_RAYS 8
#define MOST_RAYS 40

#define FEWEST_ON_WALL 5
#define WALL_ROUGHNESS 0.05 /* m by which an echo may lie off its wall, besides the sonar's own errors */
#define GRAZING 0.2         /* the cosine of the incidence beyond which the beam's edge decides the range */
#define LEAST_SIGMA 0.015   /* m: no wall is flatter, however many echoes are averaged */
#define BEARING_SHARE 0.2   /* of the beam's width: the error of one echo's bearing */

#define RING_TURNS (50.0 / 360) /* over which the range to any straight wall changes by a tenth, */
#define RING_SHARE 0.05 /* so that staying within this share shows a ring: the bottom, the surface or the hull */

#define WIDEST_PILE 0.9 /* m */
#define PILE_DEPTH 0.35 /* m over which a pile's echoes spread in range */
#define PILE_CLEAR 0.7  /* m by which it stands before what is beside it */

typedef struct {
  const ScanRay *rays; /* as they came */
  ScanRay placed[MOST_RAYS];
  Vec2 echoes[MOST_RAYS];
  guint count;
} Window;

/* Echoes of a window that lie along one line. */
typedef struct {
  guint members[MOST_RAYS];
  guint count;
  double score, squares;
} Run;

static Glimpse
average (const Window *window, Model *model, const guint *members, guint count)
{
  gint64 first = window->rays[members[0]].time, later = 0;
  Vec2 head = { 0 }, echo = { 0 };

  for (guint i = 0; i < count; i++) {
    later += (window->rays[members[i]].time - first) / count;
    head = vec2_add (head, vec2_scale (window->placed[members[i]].head, 1.0 / count));
    echo = vec2_add (echo, vec2_scale (window->echoes[members[i]], 1.0 / count));
  }
  Pose2 pose = model_pose (model, first + later);
  return (Glimpse){ first + later, pose2_unapply (pose, head), pose2_unapply (pose, echo) };
}

static gboolean
is_clear_behind (double beside, double range)
{
  return isnan (beside) || beside > range + PILE_CLEAR;
}

/* Returns how many rays it takes. A beam is wider than a pile, so the nearest echo gives the range, and the middle
 * one the bearing. */
static guint
cut_pile (const Window *window, double earlier_range, Model *model, ScanSighting *sighting)
{
  const ScanRay *rays = window->rays;
  double range = rays[0].range;
  guint members[MOST_RAYS], count = 0;

  for (; count < window->count && fabs (rays[count].range - range) < PILE_DEPTH; count++) {
    range = fmin (range, rays[count].range);
    members[count] = count;
  }
  if (count < 2 || count == window->count || !is_clear_behind (earlier_range, range) ||
      !is_clear_behind (rays[count].range, range) || range > rays[0].reach - PILE_CLEAR ||
      vec2_distance (window->echoes[0], window->echoes[count - 1]) > WIDEST_PILE + range * rays[0].width)
    return 0;

  Glimpse glimpse = average (window, model, members, count);
  Vec2 sight = vec2_sub (glimpse.echo, glimpse.head);
  glimpse.echo = vec2_add (glimpse.head, vec2_scale (vec2_from_angle (vec2_angle (sight)), range));
  glimpse.sigma = hypot (WALL_ROUGHNESS, rays[0].spacing);
  *sighting = (ScanSighting){ TRUE, rays[0].turns, { glimpse } };
  return count;
}

/* Along the line through two echoes, until two in a row miss it. */
static Run
follow_line (const Window *window, guint from, guint to)
{
  Vec2 along = vec2_from_angle (vec2_angle (vec2_sub (window->echoes[to], window->echoes[from])));
  Run run = { .count = 0 };

  for (guint i = 0, misses = 0; i < window->count && misses < 2; i++) {
    const ScanRay *ray = &window->placed[i];
    double off = vec2_cross (along, vec2_sub (window->echoes[i], window->echoes[from]));
    double sideways = ray->range * fabs (vec2_dot (along, ray->direction));
    double tolerance = WALL_ROUGHNESS + ray->spacing + BEARING_SHARE * ray->width * sideways;

    misses++;
    if (fabs (off) < tolerance && fabs (vec2_cross (along, ray->direction)) > GRAZING) {
      run.members[run.count++] = i;
      run.score += 1 - square (off / tolerance);
      run.squares += square (off);
      misses = 0;
    }
  }
  return run;
}

static guint
cut_wall (const Window *window, Model *model, ScanSighting *sighting)
{
  Run best = { .count = 0 };

  for (guint from = 0; from < 3; from++)
    for (guint to = from + FEWEST_ON_WALL - 2; to < window->count; to++) {
      if (isnan (window->rays[from].range + window->rays[to].range))
        continue;
      Run run = follow_line (window, from, to);
      if (run.count >= FEWEST_ON_WALL && run.members[0] == 0 && run.score > best.score)
        best = run;
    }
  if (best.count == 0)
    return 0;

  guint half = best.count / 2;
  double scatter = fmax (sqrt (best.squares / (best.count - 2)), window->rays[0].spacing / 2);
  *sighting = (ScanSighting){ FALSE,
                              window->rays[0].turns,
                              { average (window, model, best.members, half),
                                average (window, model, best.members + half, best.count - half) } };
  sighting->glimpses[0].sigma = sighting->glimpses[1].sigma = hypot (LEAST_SIGMA, scatter / sqrt (half));

  /* A head that stands still sees a point, which has no direction. */
  double length = vec2_distance (window->echoes[0], window->echoes[best.members[best.count - 1]]);
  return length > 4 * WALL_ROUGHNESS ? best.members[best.count - 1] + 1 : 0;
}

/* Returns whether it is full. */
static gboolean
fill_window (Window *window, const ScanRay *rays, guint count, Model *model)
{
  window->rays = rays;

  for (window->count = 0; window->count < count; window->count++) {
    guint i = window->count;
    if (i == MOST_RAYS || (i >= FEWEST_RAYS && rays[i].turns > rays[0].turns + WINDOW_TURNS))
      return TRUE;
    if (rays[i].time > trail_reached (model->trail))
      break;
    window->placed[i] = scan_ray_move (rays[i], model_pose (model, rays[i].time));
    window->echoes[i] = scan_ray_echo (&window->placed[i]);
  }
  return FALSE;
}

/* A ring moves with the vehicle. Taken for a wall, it would turn the heading against the head. */
static gboolean
is_on_ring (ScanCutter *cutter, const ScanRay *rays, guint count)
{
  for (const ScanRay *ray = rays; ray < rays + count; ray++)
    if (fabs (ray->range - cutter->ring_range) > RING_SHARE * ray->range) {
      cutter->ring_range = ray->range;
      cutter->ring_turns = ray->turns;
    }
  return rays[count - 1].turns - cutter->ring_turns > RING_TURNS;
}

gboolean
scan_cutter_next (ScanCutter *cutter, Model *model, gboolean is_ending, ScanSighting *sighting)
{
  const ScanRay *rays = (const ScanRay *) (gconstpointer) cutter->rays->data;
  guint first = 0, taken = 0;

  while (first < cutter->rays->len && taken == 0) {
    Window window;
    if (rays[first].time > trail_reached (model->trail))
      break;

    if (isfinite (rays[first].range) && trail_covers (model->trail, rays[first].time)) {
      if (!fill_window (&window, rays + first, cutter->rays->len - first, model) && !is_ending)
        break;
      taken = cut_pile (&window, cutter->earlier_range, model, sighting);
      taken = taken ? taken : cut_wall (&window, model, sighting);
    }
    guint passed = MAX (taken, 1);
    taken = is_on_ring (cutter, rays + first, passed) ? 0 : taken;
    first += passed;
    cutter->earlier_range = rays[first - 1].range;
  }
  if (first > 0)
    g_array_remove_range (cutter->rays, 0, first);
  return taken > 0;
}
