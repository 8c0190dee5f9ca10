/* A swath as a line of samples on the grid, and the chain of such lines that one transducer draws. */
#pragma once

#include "floats.h"
#include "map-grid.h"

/* Lengths are in cells. */
typedef struct {
  Vec2 origin, direction;
  double nearest, furthest; /* the ranges that show seabed */
  double filled_from;       /* from here to the nearest they are made up; NaN if none are */
  double altitude;
  double cells_per_metre;
  double horizontal_beam;
  gint64 time;
  gboolean follows; /* no gap lies between it and the line before */

  double spacing;
  guint count;
  Floats samples; /* with a copy of the last after it */
  guint pings;    /* that were averaged into it */
} MapLine;

static inline Vec2
map_line_at (const MapLine *line, double range)
{
  return vec2_add (line->origin, vec2_scale (line->direction, range));
}

typedef struct _LineChain LineChain;

/* With @averages, samples and pings that lie closer together than the cells are averaged. */
LineChain *line_chain_new (gboolean averages);
void line_chain_free (LineChain *chain);

/* @follows says whether the ping follows the last without a pause. */
void line_chain_add (LineChain *chain, const SubseaPing *ping, SubseaSide side, const Placement *placement,
                     gboolean follows);

/* The next ping will not be averaged with those before it, unless the vehicle has yet to move. */
void line_chain_end_average (LineChain *chain);

/* What comes next will not follow. */
void line_chain_break (LineChain *chain);

/* The lines that are ready to be drawn are those from @first to before @end. Each is drawn with the strip that
 * leads up to it. Where they exist, two lines before and one after can be looked at too. */
typedef struct {
  MapLine *const *lines;
  guint first, end, count;
} LineRange;

LineRange line_chain_get_ready (const LineChain *chain);
void line_chain_drop_ready (LineChain *chain);
