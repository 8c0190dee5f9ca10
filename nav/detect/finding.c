/* From an object's slices to its place, size, uncertainty and picture. */
#include "finding.h"

#include "covariance2.h"
#include "scalar.h"

#include <string.h>

/* Standard deviations of the middle, as shares of the object's size. Its far side is hidden, and has to be guessed;
 * its ends are seen, but are low and faint. */
#define ACROSS_SHARE 0.05
#define ROW_SHARE 0.15 /* across the track, for each row by itself */
#define ALONG_SHARE 0.025
#define DOUBTFUL_SHARE 0.3 /* for what is extended, cut or without a shadow */

#define RANGE_SIGMA_SHARE 0.002 /* of the range: 3 m/s in the speed of sound */
#define LEAST_TILT 0.015        /* radians that any seabed may lean across the track */
#define TILT_ROWS 150           /* before and after, over which its slope is measured */
#define BEAM_SHARE 0.15         /* of the beam's width, which blurs both ends of an object alike */
#define POINTING_SIGMA 0.001    /* radians of noise in the heading of a few pings */

#define CHIP_MARGIN 10 /* cells of seabed around the object */
#define CHIP_MOST_PIXELS 128
#define CHIP_SMOOTH_FROM 1.5 /* cells in a pixel, from which the smoothed levels are drawn */

typedef struct {
  gint64 middle_row;
  double sweep; /* metres from row to row */
  double along; /* the extent along the track */
  double range; /* of the middle */
  double depth; /* the extent across the track */
  Vec2 middle;  /* north and east of the vehicle in the middle row */
  double length, width, orientation;
} Outline;

Finding
finding_new (Span bounds)
{
  GArray *slices = g_array_new (FALSE, FALSE, sizeof (Slice));
  return (Finding){ .slices = slices, .first_row = G_MAXINT64, .bounds = bounds };
}

void
finding_clear (Finding *finding)
{
  g_clear_pointer (&finding->slices, g_array_unref);
}

void
finding_add_slice (Finding *finding, Slice slice)
{
  g_array_append_val (finding->slices, slice);
  finding->first_row = MIN (finding->first_row, slice.row);
  finding->last_row = MAX (finding->last_row, slice.row);
}

static double
slice_weight (const Slice *slice, const Ribbon *ribbon)
{
  return fmax (slice->far - slice->near, ribbon->cell);
}

static Outline
outline_in_ribbon (const Finding *finding, const Ribbon *ribbon)
{
  Outline outline = { 0 };
  double weights = 0, rows = 0, nearest = INFINITY, furthest = 0;

  for (guint i = 0; i < finding->slices->len; i++) {
    const Slice *slice = &g_array_index (finding->slices, Slice, i);
    double weight = slice_weight (slice, ribbon);
    weights += weight;
    rows += weight * (double) slice->row;
    outline.range += weight * (slice->near + slice->far) / 2;
    nearest = fmin (nearest, slice->near);
    furthest = fmax (furthest, slice->far);
  }

  outline.middle_row = llround (rows / weights);
  outline.range /= weights;
  outline.depth = furthest - nearest;
  outline.sweep = fabs (ribbon_sweep (ribbon, finding->first_row, finding->last_row, outline.range));
  outline.along = outline.sweep * (double) (finding->last_row - finding->first_row + 1);
  return outline;
}

/* How far the ends of the slices reach in @direction and against it, together. */
static double
reach_along (const Finding *finding, const Ribbon *ribbon, GeoPoint origin, Vec2 direction)
{
  double least = INFINITY, most = -INFINITY;

  for (guint i = 0; i < 2 * finding->slices->len; i++) {
    const Slice *slice = &g_array_index (finding->slices, Slice, i / 2);
    double reach =
        vec2_dot (ribbon_locate (ribbon, slice->row, i % 2 ? slice->far : slice->near, origin), direction);
    least = fmin (least, reach);
    most = fmax (most, reach);
  }
  return most - least;
}

/* The size is that of the box or the ellipse with the same moments, but no more than the slices span. */
static void
lay_on_seabed (const Finding *finding, const Ribbon *ribbon, Outline *outline)
{
  GeoPoint origin = pose_position (&ribbon_row (ribbon, outline->middle_row)->pose);
  double sweep = outline->sweep, weights = 0;
  Vec2 sum = { 0 };
  Covariance2 moments = { 0 };

  for (guint i = 0; i < finding->slices->len; i++) {
    const Slice *slice = &g_array_index (finding->slices, Slice, i);
    double weight = slice_weight (slice, ribbon);
    Vec2 place = ribbon_locate (ribbon, slice->row, (slice->near + slice->far) / 2, origin);
    Covariance2 own = covariance2_rotate ((Covariance2){ square (weight) / 12, 0, square (sweep) / 12 },
                                          vec2_angle (ribbon_row (ribbon, slice->row)->line.direction));
    weights += weight;
    sum = vec2_add (sum, vec2_scale (place, weight));
    moments =
        covariance2_add (moments, covariance2_scale (covariance2_add (own, covariance2_outer (place)), weight));
  }

  outline->middle = vec2_scale (sum, 1 / weights);
  Ellipse ellipse = covariance2_ellipse (covariance2_add (
      covariance2_scale (moments, 1 / weights), covariance2_scale (covariance2_outer (outline->middle), -1)));
  double sigmas = lerp (sqrt (12), 4, finding->roundness);
  Vec2 axis = vec2_from_angle (ellipse.orientation);
  outline->length = fmin (sigmas * ellipse.major, reach_along (finding, ribbon, origin, axis) + sweep);
  outline->width =
      fmin (sigmas * ellipse.minor, reach_along (finding, ribbon, origin, vec2 (-axis.y, axis.x)) + sweep);
  outline->width = fmin (outline->width, outline->length);
  outline->orientation = ellipse.orientation;
}

/* The first return on a slope comes from uphill, which moves the whole swath by the altitude times the slope. The
 * slope across the track cannot be seen, but is likely to be as steep as that along it. */
static double
likely_tilt (const Ribbon *ribbon, gint64 row)
{
  const RibbonRow *from = ribbon_row (ribbon, ribbon_clamp_row (ribbon, row - TILT_ROWS));
  const RibbonRow *to = ribbon_row (ribbon, ribbon_clamp_row (ribbon, row + TILT_ROWS));
  double drop = to->pose.depth + to->altitude - (from->pose.depth + from->altitude);
  return hypot (LEAST_TILT,
                known_or (drop / fmax (fabs (to->travelled - from->travelled), TILT_ROWS * ribbon->cell), 0));
}

/* Forward and right. */
static Covariance2
view_covariance (const Finding *finding, const Ribbon *ribbon, const Outline *outline)
{
  double altitude = ribbon_row (ribbon, outline->middle_row)->altitude;
  double steepness = altitude / fmax (outline->range, ribbon->cell);

  gboolean doubtful = finding->flags != 0 || finding->classification == SUBSEA_CLASS_UNKNOWN;
  double unseen = doubtful ? square (DOUBTFUL_SHARE * fmax (outline->length, 1)) : 0;

  double forward = square (ALONG_SHARE * outline->along) + square (outline->sweep) / 12 +
                   square (POINTING_SIGMA * outline->range) + square (BEAM_SHARE * ribbon->beam * outline->range);
  double right = square (ACROSS_SHARE * outline->depth) +
                 square (ROW_SHARE * outline->depth) / finding->slices->len + square (ribbon->cell) / 6 +
                 square (RANGE_SIGMA_SHARE * outline->range) +
                 square (likely_tilt (ribbon, outline->middle_row) * altitude) +
                 square (steepness * fmin (finding->height_sigma, altitude));
  return (Covariance2){ forward + unseen, 0, right + unseen };
}

static void
set_place (SubseaLandmark *sighting, const SubseaPose *pose, Vec2 middle, Covariance2 view)
{
  GeoPoint place = geo_move (pose_position (pose), middle);
  Vec2 offset = vec2_rotate (middle, -pose->heading);
  Covariance2 track = { square (known_or (pose->sigma_north, 0)), known_or (pose->covariance_north_east, 0),
                        square (known_or (pose->sigma_east, 0)) };
  Vec2 swing = vec2_scale (vec2 (-middle.y, middle.x), known_or (pose->sigma_heading, 0));

  sighting->latitude = place.latitude;
  sighting->longitude = place.longitude;
  sighting->heading = pose->heading;
  sighting->offset[0] = offset.x;
  sighting->offset[1] = offset.y;
  covariance2_store (view, sighting->offset_covariance);
  covariance2_store (covariance2_add (covariance2_rotate (view, pose->heading),
                                      covariance2_add (track, covariance2_outer (swing))),
                     sighting->covariance);
}

/* The cells of a ribbon that a chip shows. */
typedef struct {
  double row, column; /* of the middle */
  double rows_per_pixel, columns_per_pixel;
} ChipView;

static SubseaChip
frame_chip (const Finding *finding, const Ribbon *ribbon, const Outline *outline, ChipView *view)
{
  double sweep = fmax (outline->sweep, ribbon->cell / 4);
  double across = (span_cells (finding->bounds) + 2 * CHIP_MARGIN) * ribbon->cell;
  double along = outline->along + 2 * CHIP_MARGIN * ribbon->cell;
  double pixel_size = fmax (ribbon->cell, fmax (across, along) / CHIP_MOST_PIXELS);

  *view = (ChipView){ (double) (finding->first_row + finding->last_row + 1) / 2,
                      (finding->bounds.near + finding->bounds.far) / 2.0, pixel_size / sweep,
                      pixel_size / ribbon->cell };
  return (SubseaChip){ sizeof (SubseaLandmark), (guint16) fmax (round (across / pixel_size), 1),
                       (guint16) fmax (round (along / pixel_size), 1), pixel_size };
}

static void
draw_chip (SubseaLandmark *sighting, const Ribbon *ribbon, const ChipView *view)
{
  const SubseaChip *chip = &sighting->chip;
  double outward = ribbon->side == SUBSEA_STARBOARD ? view->columns_per_pixel : -view->columns_per_pixel;
  guint8 *pixel = subsea_landmark_chip (sighting);

  for (int y = 0; y < chip->height; y++) {
    gint64 row = (gint64) floor (view->row + (y + 0.5 - chip->height / 2.0) * view->rows_per_pixel);
    const RibbonRow *seen = ribbon_row (ribbon, ribbon_clamp_row (ribbon, row));
    const float *levels = view->columns_per_pixel > CHIP_SMOOTH_FROM ? seen->contrast : seen->level;

    for (int x = 0; x < chip->width; x++) {
      int column = (int) (view->column + (x + 0.5 - chip->width / 2.0) * outward);
      gboolean known = row == ribbon_clamp_row (ribbon, row) && column >= 0 && column < ribbon->columns &&
                       !isnan (levels[column]);
      *pixel++ = known ? (guint8) fminf (128 * expf (levels[column] / 2) + 0.5F, 255) : 0;
    }
  }
}

SubseaLandmark *
finding_to_sighting (const Finding *finding, const Ribbon *ribbon, RecordSlot *slot)
{
  Outline outline = outline_in_ribbon (finding, ribbon);
  lay_on_seabed (finding, ribbon, &outline);
  const RibbonRow *abeam = ribbon_row (ribbon, outline.middle_row);

  ChipView view;
  SubseaChip chip = frame_chip (finding, ribbon, &outline, &view);
  gsize size = subsea_record_round_size (chip.offset + (gsize) chip.width * chip.height);
  SubseaLandmark *sighting = memset (record_slot_reserve (slot, size), 0, size);

  *sighting = (SubseaLandmark){
    .header = { .size = size, .kind = SUBSEA_KIND_LANDMARK },
    .time = abeam->time,
    .flags = SUBSEA_LANDMARK_SIGHTING | finding->flags,
    .range = outline.range,
    .altitude = abeam->altitude,
    .side = ribbon->side,
    .classification = finding->classification,
    .height = finding->height,
    .height_sigma = finding->height_sigma,
    .length = outline.length,
    .width = outline.width,
    .orientation = outline.orientation,
    .confidence = finding->confidence,
    .sightings = 1,
    .chip = chip,
  };
  set_place (sighting, &abeam->pose, outline.middle, view_covariance (finding, ribbon, &outline));
  draw_chip (sighting, ribbon, &view);
  return sighting;
}
