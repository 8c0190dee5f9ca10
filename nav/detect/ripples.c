/* The spread of the background covers wide fields of ripples. This covers their edges, and small patches. */
#include "ripples.h"

#include "evidence.h"

#define THICKEST 0.7   /* metres, of a ripple's shadow */
#define WAVELENGTH 1.5 /* metres to the next, at most */
#define LIKE_DARK 0.6  /* of the shadow's contrast */

static const Ramp rippled_share = { 0.3, 0.7 }; /* of the shadow */

typedef struct {
  const Ribbon *ribbon;
  gint64 row;
  int column;
  double threshold;
} Probe;

static gboolean
is_dark (const Probe *probe, int rows, int columns)
{
  gint64 row = probe->row + rows;
  int column = probe->column + columns;
  return row == ribbon_clamp_row (probe->ribbon, row) && column >= 0 && column < probe->ribbon->columns &&
         ribbon_row (probe->ribbon, row)->contrast[column] < probe->threshold;
}

/* Whether the shadow is thin in the direction of a step of @rows and @columns, which is @metres long, and has a
 * neighbour that way. */
static gboolean
repeats (const Probe *probe, int rows, int columns, double metres)
{
  int thickest = (int) round (THICKEST / metres), gap = (int) ceil (WAVELENGTH / metres);
  int thickness = -1;
  gboolean neighbour = FALSE;

  for (int sign = -1; sign <= 1; sign += 2) {
    int steps = 0;
    while (steps <= thickest && is_dark (probe, sign * steps * rows, sign * steps * columns))
      steps++;
    thickness += steps;

    for (int beyond = steps; beyond < steps + gap; beyond++)
      neighbour = neighbour || is_dark (probe, sign * beyond * rows, sign * beyond * columns);
  }
  return thickness <= thickest && neighbour;
}

double
ripples_rule_out (const GArray *profiles, const Mark *shadow, const Ribbon *ribbon)
{
  double sweep = ribbon_sweep (ribbon, shadow->first_row, shadow->last_row, shadow->bounds.near * ribbon->cell);
  double row_step = CLAMP (fabs (sweep), ribbon->cell / 4, THICKEST / 2), rippled = 0, all = 0;

  for (guint i = 0; i < profiles->len; i++) {
    const Profile *profile = &g_array_index (profiles, Profile, i);
    Probe probe = { ribbon, profile->row, (profile->shadow.near + profile->shadow.far) / 2,
                    -LIKE_DARK * mark_contrast (shadow) };
    int cells = span_cells (profile->shadow);

    all += cells;
    rippled += repeats (&probe, 1, 0, row_step) || repeats (&probe, 0, 1, ribbon->cell) ? cells : 0;
  }
  return 1 - ramp_at (rippled_share, rippled / all);
}
