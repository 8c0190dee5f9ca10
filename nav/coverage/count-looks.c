/* Draws looks on a grid, so that each pass counts once.
 *
 * A swath that yaws sweeps over some cells again, and that is no second look. So the track is cut into legs, each
 * cell remembers the leg that saw it last, and it counts again only when the vehicle has gone some way since. */
#include "count-looks.h"

#include "angle.h"
#include "ping.h"
#include "utc.h"

#define LEG_LENGTH 0.25 /* of the range */
#define LEGS_APART 3
#define LONGEST_PAUSE (30 * SUBSEA_SECOND) /* after this, or after a change of course, a new pass starts */
#define NEW_COURSE (45 * DEGREE)

typedef struct {
  CountGrid *grid;
  guint16 *legs; /* of each cell */
  guint16 leg;
  const Look *leg_start;
} Counter;

static void
count_span (Counter *self, int row, double one, double other)
{
  guint8 *counts = self->grid->counts + row * self->grid->box.width;
  guint16 *legs = self->legs + row * self->grid->box.width, leg = self->leg;

  for (int column = column_from (self->grid, MIN (one, other)), end = column_from (self->grid, MAX (one, other));
       column < end; column++) {
    gboolean is_new = counts[column] == 0 || (guint16) (leg - legs[column]) >= LEGS_APART;
    counts[column] += is_new && counts[column] < G_MAXUINT8;
    legs[column] = leg;
  }
}

static void
count_between (Counter *self, RowCrossings side, RowCrossings longest)
{
  for (int row = side.first; row < side.end; row++)
    count_span (self, row, side.x + side.slope * (row - side.first),
                longest.x + longest.slope * (row - longest.first));
}

/* Two triangles that share an edge find the same crossings of it, so no cell falls between them. */
static void
count_triangle (Counter *self, Vec2 a, Vec2 b, Vec2 c)
{
  RowCrossings edges[] = { cross_rows (self->grid, a, b), cross_rows (self->grid, b, c),
                           cross_rows (self->grid, c, a) };
  guint longest = 0;

  for (guint i = 1; i < 3; i++)
    longest = edges[i].end - edges[i].first > edges[longest].end - edges[longest].first ? i : longest;
  count_between (self, edges[(longest + 1) % 3], edges[longest]);
  count_between (self, edges[(longest + 2) % 3], edges[longest]);
}

static void
count_strip (Counter *self, const PlacedLook *from, const PlacedLook *to, SubseaSide side)
{
  const LookSide *before = &from->look->sides[side], *after = &to->look->sides[side];
  Vec2 near = placed_look_at (from, before->near), far = placed_look_at (to, after->far);

  count_triangle (self, near, placed_look_at (from, before->far), far);
  count_triangle (self, near, placed_look_at (to, after->near), far);
}

static void
advance (Counter *self, const Look *before, const Look *look)
{
  double legs = geo_distance (self->leg_start->position, look->position) /
                (LEG_LENGTH * self->grid->range * self->grid->cell_size);

  if (ABS (look->time - before->time) > LONGEST_PAUSE ||
      fabs (angle_wrap (look->heading - before->heading)) > NEW_COURSE)
    legs = LEGS_APART;
  if (legs >= 1) {
    self->leg += (guint16) MIN (legs, LEGS_APART);
    self->leg_start = look;
  }
}

void
count_looks (CountGrid *grid, const GArray *looks)
{
  const PlacedLook *all = (const PlacedLook *) (gconstpointer) looks->data;
  g_autofree guint16 *legs = g_new0 (guint16, count_grid_size (grid));
  Counter counter = { grid, legs, 0, all[0].look };
  const PlacedLook *last_good[2] = { NULL };

  for (const PlacedLook *placed = all; placed < all + looks->len; placed++) {
    const Look *look = placed->look, *before = placed > all ? placed[-1].look : look;
    advance (&counter, before, look);

    /* A look that is missing here could not be placed, or lies on another map. */
    if (look != before + 1)
      last_good[SUBSEA_PORT] = last_good[SUBSEA_STARBOARD] = NULL;

    FOR_EACH_SIDE (side) {
      if (look->sides[side].follows && last_good[side])
        count_strip (&counter, last_good[side], placed, side);
      last_good[side] = look->sides[side].is_good ? placed : last_good[side];
    }
  }
}
