/* A swath as a line of samples on the grid, and the chain of such lines that one transducer draws. */
#include "map-line.h"

#include "angle.h"
#include "kernels.h"
#include "ping-rhythm.h"
#include "scalar.h"

#include <string.h>

#define AVERAGING_REACH 0.7 /* cells; a ping this close to the first of a line joins that line */
#define MOST_SILENT 3       /* pings in a row without any echo that are bridged, as missing ones are */
#define USUAL_HORIZONTAL_BEAM (0.5 * DEGREE)

struct _LineChain {
  gboolean averages;
  GPtrArray *lines; /* those from @count on are spare */
  guint count;
  guint drawn;            /* the lines before this are kept only to be looked at */
  gboolean is_open;       /* the last line may still be followed, or joined */
  guint silent;           /* pings since the last with an echo */
  MapLine opener, latest; /* without samples: the first ping of the last line, and the last ping */
  Floats halved, padded;
};

static void
free_line (gpointer data)
{
  floats_clear (&((MapLine *) data)->samples);
  g_free (data);
}

LineChain *
line_chain_new (gboolean averages)
{
  LineChain *chain = g_new0 (LineChain, 1);
  chain->averages = averages;
  chain->lines = g_ptr_array_new_with_free_func (free_line);
  return chain;
}

void
line_chain_free (LineChain *chain)
{
  g_ptr_array_unref (chain->lines);
  floats_clear (&chain->halved);
  floats_clear (&chain->padded);
  g_free (chain);
}

/* All but the samples. */
static MapLine
lay_line (const SubseaPing *ping, SubseaSide side, const Placement *placement)
{
  const SubseaSwath *swath = &ping->swath[side], *other = &ping->swath[!side];
  SwathLine ground = ping_swath_line (ping, side);
  Vec2 step = placement_step (placement, ground.direction);
  double scale = vec2_norm (step);

  /* The two sides reach a little past each other, so that no seam stays open under the vehicle. */
  double apart = other->count > 0 ? known_or (fabs (swath->position[1] - other->position[1]), 0) : 0;
  double seam = -MIN (apart, 2) / 2 * scale - 0.5;
  double blind_range = MAX (known_or (swath->blind_range, 0), swath->start);

  return (MapLine){
    .origin = vec2_add (placement->cell, placement_step (placement, ground.origin)),
    .direction = vec2_scale (step, 1 / scale),
    .nearest = blind_range > 0 ? blind_range * scale : seam,
    .filled_from = ping->flags & SUBSEA_PING_NADIR_FILLED ? seam : NAN,
    .furthest = swath_end (swath) * scale,
    .altitude = MAX (known_or (ping->altitude, 0), swath->spacing) * scale,
    .cells_per_metre = scale,
    .horizontal_beam = known_or (swath->horizontal_beam, USUAL_HORIZONTAL_BEAM),
    .time = ping->header.time,
    .spacing = swath->spacing * scale,
    .pings = 1,
  };
}

/* The samples from a range of zero on, with blind ones that were not filled replaced by the first that is not. */
static const float *
read_samples (LineChain *chain, const SubseaPing *ping, SubseaSide side, guint *count)
{
  const SubseaSwath *swath = &ping->swath[side];
  const float *samples = subsea_ping_samples (ping, side);
  guint first = ping->flags & SUBSEA_PING_NADIR_FILLED ? 0 : swath_first_seabed (swath);
  guint missing = lround (swath->start / swath->spacing);

  *count = missing + swath->count;
  if (missing + first == 0)
    return samples;

  float *whole = floats_reserve (&chain->padded, *count);
  for (guint i = 0; i < missing + first; i++)
    whole[i] = samples[first];
  memcpy (whole + missing + first, samples + first, (swath->count - first) * sizeof *whole);
  return whole;
}

/* Halves the samples until two no longer fit in a cell, and then blurs them to the cell's width. */
static void
fill_line (LineChain *chain, MapLine *line, const float *samples, guint count)
{
  guint times = 0;
  while (chain->averages && line->spacing * (2 << times) <= 1 && count >> times >= 2)
    times++;

  const float *halved = floats_halve (samples, count, times, &chain->halved);
  line->count = count >> times;
  line->spacing *= 1 << times;

  float *out = floats_reserve (&line->samples, line->count + 1);
  memcpy (out, halved, line->count * sizeof *out);
  if (chain->averages && line->spacing < 1 && line->count > 2)
    kernels ()->blur (halved + 1, out + 1, line->count - 2, MIN ((1 - line->spacing) / 2, 0.25));
  out[line->count] = out[line->count - 1];
}

static gboolean
can_follow (const MapLine *before, const MapLine *line)
{
  double reach = longest_ping_step (before->time, line->time);
  return vec2_distance (before->origin, line->origin) <= reach * line->cells_per_metre &&
         vec2_dot (before->direction, line->direction) >= cos (GREATEST_TURN);
}

static gboolean
can_join (const MapLine *opener, const MapLine *line)
{
  return vec2_distance (opener->origin, line->origin) < AVERAGING_REACH &&
         vec2_distance (map_line_at (opener, line->furthest), map_line_at (line, line->furthest)) <
             AVERAGING_REACH &&
         fabs (opener->furthest - line->furthest) < 1 && fabs (line->spacing / opener->spacing - 1) < 1e-4;
}

static void
join (MapLine *mean, const MapLine *line)
{
  float share = 1.0f / ++mean->pings;
  float *kept = mean->samples.values;

  mean->count = MIN (mean->count, line->count);
  for (guint i = 0; i < mean->count; i++)
    kept[i] += share * (line->samples.values[i] - kept[i]);
  kept[mean->count] = kept[mean->count - 1];

  Vec2 direction = vec2_lerp (mean->direction, line->direction, share);
  mean->direction = vec2_scale (direction, 1 / vec2_norm (direction));
  mean->origin = vec2_lerp (mean->origin, line->origin, share);
  mean->time = line->time;
}

/* The line after the last, which keeps its own memory for samples. */
static MapLine *
prepare_next (LineChain *chain, MapLine laid)
{
  if (chain->count == chain->lines->len)
    g_ptr_array_add (chain->lines, g_new0 (MapLine, 1));

  MapLine *line = chain->lines->pdata[chain->count];
  laid.samples = line->samples;
  *line = laid;
  return line;
}

void
line_chain_break (LineChain *chain)
{
  MapLine *last = chain->is_open ? chain->lines->pdata[chain->count - 1] : NULL;
  chain->is_open = FALSE;
  if (!last || last->follows)
    return;

  /* A line alone, such as that of a vehicle at rest, is drawn one cell wide. */
  Vec2 across = vec2 (-last->direction.y, last->direction.x);
  last->origin = vec2_add (last->origin, vec2_scale (across, -0.5));

  MapLine *twin = prepare_next (chain, *last);
  memcpy (floats_reserve (&twin->samples, last->count + 1), last->samples.values,
          (last->count + 1) * sizeof (float));
  twin->origin = vec2_add (twin->origin, across);
  twin->follows = TRUE;
  chain->count++;
}

void
line_chain_end_average (LineChain *chain)
{
  if (chain->is_open && ((const MapLine *) chain->lines->pdata[chain->count - 1])->follows)
    chain->opener.origin = vec2 (INFINITY, INFINITY);
}

/* Even a shadow has noise, so this is a dropout or a dead transducer. */
static gboolean
is_silent (const SubseaPing *ping, SubseaSide side)
{
  const float *samples = subsea_ping_samples (ping, side);
  guint i = swath_first_seabed (&ping->swath[side]);

  while (i < ping->swath[side].count && samples[i] == 0)
    i++;
  return i == ping->swath[side].count;
}

void
line_chain_add (LineChain *chain, const SubseaPing *ping, SubseaSide side, const Placement *placement,
                gboolean follows)
{
  chain->silent = is_silent (ping, side) ? chain->silent + 1 : 0;
  if (!follows || chain->silent > MOST_SILENT)
    line_chain_break (chain);
  if (chain->silent > 0)
    return;

  MapLine laid = lay_line (ping, side, placement);
  if (chain->is_open && !can_follow (&chain->latest, &laid))
    line_chain_break (chain);
  laid.follows = chain->is_open;
  chain->latest = laid;

  guint count;
  const float *samples = read_samples (chain, ping, side, &count);
  MapLine *line = prepare_next (chain, laid);
  fill_line (chain, line, samples, count);

  if (chain->averages && chain->is_open && can_join (&chain->opener, &laid)) {
    join (chain->lines->pdata[chain->count - 1], line);
  } else {
    chain->opener = laid;
    chain->count++;
    chain->is_open = TRUE;
  }
}

LineRange
line_chain_get_ready (const LineChain *chain)
{
  return (LineRange){ (MapLine *const *) chain->lines->pdata, chain->drawn, chain->count - chain->is_open,
                      chain->count };
}

void
line_chain_drop_ready (LineChain *chain)
{
  guint end = line_chain_get_ready (chain).end, dropped = end - MIN (end, 2);
  gpointer *lines = chain->lines->pdata;

  for (guint i = dropped; i < chain->count && dropped > 0; i++) {
    gpointer spare = lines[i - dropped];
    lines[i - dropped] = lines[i];
    lines[i] = spare;
  }
  chain->count -= dropped;
  chain->drawn = end - dropped;
}
