/* Draws the overview: chooses a frame and a pixel size, and maps the pings once along each track. */
#include "overview.h"

#include "bounds.h"
#include "canvas.h"
#include "jpeg-writer.h"
#include "map-grid.h"
#include "mapper.h"
#include "scalar.h"

#define MOST_PIXELS 3e6    /* in a picture: about a megabyte, and within what a phone will show */
#define LONGEST_SIDE 8000  /* pixels */
#define FRAME_POINTS 20000 /* of the track, which are enough to find its bounds */

typedef struct {
  guint first, count;
} Stretch;

static GeoPoint
position_at (const Track *track, guint index)
{
  return pose_position (&track_at (track, index)->pose);
}

static Stretch
find_longest_stretch (const Track *track)
{
  Stretch longest = { 0, 1 }, stretch = longest;

  for (guint i = 1; i < track->poses->len; i++) {
    if (vec2_norm (geo_offset (position_at (track, i - 1), position_at (track, i))) > LONGEST_LEAP)
      stretch = (Stretch){ i, 0 };
    if (++stretch.count > longest.count)
      longest = stretch;
  }
  return longest;
}

static void
include_point (Bounds *bounds, Projection *projection, GeoPoint position, double within)
{
  MapPoint point;
  if (!projection_forward (projection, position, &point))
    return;

  if (fmax (bounds->low.x - point.x, point.x - bounds->high.x) <= within &&
      fmax (bounds->low.y - point.y, point.y - bounds->high.y) <= within)
    *bounds = bounds_add (*bounds, vec2 (point.x, point.y));
}

/* The frame holds the longest stretch of the track, all that is near it, and what the sonar reached from there. */
static gboolean
choose_frame (Overview *overview, const SlamOutcome *outcome, double finest, GError **error)
{
  const Track *track = outcome->track;
  Stretch longest = find_longest_stretch (track);
  overview->projection = projection_new_epsg (projection_default_epsg (position_at (track, longest.first)), error);
  if (!overview->projection)
    return FALSE;

  Bounds bounds = BOUNDS_EMPTY;
  guint stride = track->poses->len / FRAME_POINTS + 1;
  for (guint i = 0; i < longest.count; i += stride)
    include_point (&bounds, overview->projection, position_at (track, longest.first + i), INFINITY);
  for (guint i = 0; i < track->poses->len; i += stride) {
    include_point (&bounds, overview->projection, position_at (track, i), LONGEST_LEAP);
    include_point (&bounds, overview->projection, slam_outcome_original_at (outcome, i).position, LONGEST_LEAP);
  }

  bounds = bounds_widen (bounds, outcome->reach + finest);
  Vec2 size = bounds_size (bounds);
  overview->corner = (MapPoint){ bounds.low.x, bounds.high.y };
  overview->size = size;
  overview->resolution =
      fmax (finest, fmax (sqrt (size.x * size.y / MOST_PIXELS), fmax (size.x, size.y) / LONGEST_SIDE));
  return TRUE;
}

/* One picture while it is drawn. */
typedef struct {
  CellBox frame;
  Canvas *canvas;
} Easel;

static void
add_patch (SubseaRecord *record, gpointer data)
{
  Easel *easel = data;
  const SubseaPatch *patch = (const SubseaPatch *) record;
  if (record->kind != SUBSEA_KIND_PATCH)
    return;

  CellBox box = { patch->column, patch->row, patch->width, patch->height };
  if (cell_box_intersection (box, easel->frame).width > 0)
    canvas_merge (easel->canvas, patch, NULL);
}

static GBytes *
develop (const Canvas *canvas, CellBox box, Tone tone)
{
  g_autofree guint8 *pixels = g_malloc (box.width * box.height);
  canvas_read_greys (canvas, box, tone, pixels);

  Colour colours[256] = { OVERVIEW_EMPTY };
  for (int i = 1; i < 256; i++)
    colours[i] = palette_colour (OVERVIEW_PALETTE, i / 255.0);
  return jpeg_from_pixels (pixels, box.width, box.height, colours);
}

/* The mosaic has told of the pings' faults already, so this mapper's notes go unheard. The frame bounds the canvas,
 * which therefore needs no scratch file and cannot fail. The first picture sets the tone for both. */
static OverviewPicture
draw (Overview *overview, PingSpool *pings, const Track *track, SubseaOverlap overlap)
{
  double cell = overview->resolution;
  g_autoptr (Canvas) canvas = canvas_new (SUBSEA_EXTRA_NONE, G_MAXUINT32, NULL);
  g_autofree Easel *easel = g_new0 (Easel, 1);
  easel->canvas = canvas;
  easel->frame = (CellBox){ llround (overview->corner.x / cell), llround (-overview->corner.y / cell),
                            llround (overview->size.x / cell), llround (overview->size.y / cell) };

  g_autofree char *crs = g_strdup_printf ("EPSG:%u", projection_epsg (overview->projection));
  MapperOptions options = mapper_defaults;
  options.overlap = overlap;
  options.resolution = cell;
  options.crs = crs;

  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Stage) chain =
      stage_chain (mapper_new (&options, notes), stage_new_callback (add_patch, easel, notes), NULL);
  ping_spool_play (pings, track, chain);

  CellBox box = cell_box_intersection (canvas_get_bounds (canvas), easel->frame);
  if (overview->tone.slope == 0)
    overview->tone = canvas_choose_tone (canvas);
  return (OverviewPicture){
    box.width > 0 ? develop (canvas, box, overview->tone) : NULL,
    vec2 ((double) box.column * cell - overview->corner.x, (double) box.row * cell + overview->corner.y),
    vec2 ((double) box.width * cell, (double) box.height * cell),
  };
}

static void
choose_chip_colours (Overview *overview)
{
  for (int i = 0; i < 256; i++) {
    double echo = square (i / 128.0);
    double grey = overview->tone.low + overview->tone.slope * echo / (echo + overview->tone.middle);
    overview->chip_colours[i] = palette_colour (OVERVIEW_PALETTE, grey / 255);
  }
}

Overview *
overview_new (const SlamOutcome *outcome, PingSpool *pings, SubseaOverlap overlap, double finest, GError **error)
{
  g_autoptr (Overview) overview = g_new0 (Overview, 1);
  if (!choose_frame (overview, outcome, finest, error))
    return NULL;

  overview->after = draw (overview, pings, outcome->track, overlap);
  overview->before = draw (overview, pings, NULL, overlap);
  choose_chip_colours (overview);
  return g_steal_pointer (&overview);
}

void
overview_free (Overview *overview)
{
  g_clear_pointer (&overview->projection, projection_free);
  g_clear_pointer (&overview->before.jpeg, g_bytes_unref);
  g_clear_pointer (&overview->after.jpeg, g_bytes_unref);
  g_free (overview);
}

Vec2
overview_project (const Overview *overview, GeoPoint point)
{
  MapPoint on_map;
  if (!projection_forward (overview->projection, point, &on_map))
    return vec2 (NAN, NAN);

  return vec2 (on_map.x - overview->corner.x, overview->corner.y - on_map.y);
}

Vec2
overview_locate (const Overview *overview, GeoPoint point)
{
  Vec2 place = overview_project (overview, point);
  gboolean is_near = vec2_distance (place, vec2_scale (overview->size, 0.5)) <= vec2_norm (overview->size);
  return is_near ? place : vec2 (NAN, NAN);
}

double
overview_get_north (const Overview *overview)
{
  MapPoint middle = { overview->corner.x + overview->size.x / 2, overview->corner.y - overview->size.y / 2 }, ahead;
  GeoPoint position;

  if (!projection_inverse (overview->projection, middle, &position) ||
      !projection_forward (overview->projection, geo_move (position, vec2 (1, 0)), &ahead))
    return NAN;
  return atan2 (ahead.x - middle.x, ahead.y - middle.y);
}
