/* A square of seabed on which chips are laid out by the present track. */
#include "sheet.h"

#include "scalar.h"

#include <string.h>

#define MIDDLE ((SHEET_CELLS - 1) / 2.0)
#define LONGEST_SMEAR 3   /* cells that one cell of a chip may fill */
#define LEAST_WEIGHT 0.4f /* of a cell that counts as seen, where a straight pass gives 1 */

/* In a turn the swath sweeps the inner side slowly or backward, which shows one place many times. Cells that
 * advance by less than this share of the vehicle's own step are left out. */
#define LEAST_ADVANCE 0.3

/* One row of a chip, in the sheet's cells. */
typedef struct {
  Vec2 first, step; /* the centre of its nearest cell, and from there to the next */
} Ray;

static Vec2
place_from_ground (const SheetFrame *frame, Vec2 ground)
{
  Vec2 from_centre = vec2_rotate (vec2_sub (ground, frame->centre), -frame->heading);
  return vec2_add (vec2_scale (from_centre, 1 / frame->cell), vec2 (MIDDLE, MIDDLE));
}

static Vec2
ground_from_place (const SheetFrame *frame, Vec2 place)
{
  Vec2 from_centre = vec2_scale (vec2_sub (place, vec2 (MIDDLE, MIDDLE)), frame->cell);
  return vec2_add (frame->centre, vec2_rotate (from_centre, frame->heading));
}

SheetFrame
sheet_frame_around (const Chip *chip, SubseaSide side, const TextureTrack *track)
{
  Pose2 pose = track->pose (chip_middle_time (chip), track->data);
  Vec2 abeam = vec2 (0, (side == SUBSEA_STARBOARD ? 0.5 : -0.5) * chip_range (chip));
  return (SheetFrame){ pose2_apply (pose, abeam), pose.angle, chip->cell };
}

void
sheet_begin (Sheet *sheet, SheetFrame frame, int margin)
{
  sheet->frame = frame;
  sheet->margin = margin;
  memset (sheet->layers, 0, sizeof sheet->layers);
}

static Ray
lay_row (const SheetFrame *frame, const Chip *chip, const ChipRow *row, SubseaSide side, const TextureTrack *track)
{
  Pose2 pose = track->pose (row->time, track->data);
  Vec2 lever = vec2_rotate (vec2 (row->swath[side].forward, row->swath[side].right), pose.angle);
  Vec2 step = vec2_scale (vec2_from_angle (pose.angle + row->swath[side].bearing - frame->heading),
                          chip->cell / frame->cell);
  return (Ray){ vec2_add (place_from_ground (frame, vec2_add (pose.position, lever)), vec2_scale (step, 0.5)),
                step };
}

static Vec2
ray_at (Ray ray, int column)
{
  return vec2_add (ray.first, vec2_scale (ray.step, column));
}

/* Shares one cell of a chip among the four cells around @place. */
static void
splat (Sheet *sheet, Vec2 place, const gint8 values[LAYER_COUNT], gint64 time)
{
  double last = SHEET_CELLS - 1 - sheet->margin;
  if (!(place.x >= sheet->margin && place.x < last && place.y >= sheet->margin && place.y < last))
    return;

  int x = place.x, y = place.y;
  float shares_x[2] = { x + 1 - place.x, place.x - x }, shares_y[2] = { y + 1 - place.y, place.y - y };

  for (int i = 0; i < 2; i++) {
    for (int j = 0; j < 2; j++) {
      sheet->time[x + i][y + j] = time;
      for (int layer = 0; layer < LAYER_COUNT; layer++) {
        float weight = values[layer] == CHIP_UNSEEN ? 0 : shares_x[i] * shares_y[j];
        sheet->layers[layer].value[x + i][y + j] += weight * values[layer];
        sheet->layers[layer].seen[x + i][y + j] += weight;
      }
    }
  }
}

/* Rows lie @sweep apart, which on the outer side of a turn is enough to leave gaps between single splats. */
static void
smear (Sheet *sheet, Vec2 place, Vec2 sweep, const gint8 values[LAYER_COUNT], gint64 time)
{
  int count = fmin (vec2_norm (sweep) + 0.75, LONGEST_SMEAR);
  count = MAX (count, 1);
  for (int i = 0; i < count; i++)
    splat (sheet, vec2_add (place, vec2_scale (sweep, (i + 0.5) / count - 0.5)), values, time);
}

void
sheet_draw (Sheet *sheet, const Chip *chip, SubseaSide side, const TextureTrack *track)
{
  Ray rays[CHIP_CELLS];
  int count = chip->row_count;
  for (int row = 0; row < count; row++)
    rays[row] = lay_row (&sheet->frame, chip, &chip->rows[row], side, track);

  for (int row = 0; row < count; row++) {
    int first = MAX (row - 2, 0), last = MIN (row + 2, count - 1);
    Vec2 travel = vec2_sub (rays[last].first, rays[first].first);

    for (int column = 0; column < CHIP_CELLS; column++) {
      Vec2 sweep = vec2_sub (ray_at (rays[last], column), ray_at (rays[first], column));
      gint8 values[LAYER_COUNT];
      for (int layer = 0; layer < LAYER_COUNT; layer++)
        values[layer] = chip->cells[side][layer][row][column];

      if (vec2_dot (sweep, travel) > LEAST_ADVANCE * vec2_dot (travel, travel))
        smear (sheet, ray_at (rays[row], column), vec2_scale (sweep, 1.0 / (last - first)), values,
               chip->rows[row].time);
    }
  }
}

void
sheet_end (Sheet *sheet)
{
  for (SheetLayer *layer = sheet->layers; layer < sheet->layers + LAYER_COUNT; layer++) {
    for (int x = 0; x < SHEET_CELLS; x++) {
      for (int y = 0; y < SHEET_CELLS; y++) {
        float weight = layer->seen[x][y];
        layer->seen[x][y] = weight >= LEAST_WEIGHT;
        layer->value[x][y] *= layer->seen[x][y] / (MAX (weight, LEAST_WEIGHT) * CHIP_UNIT);
      }
    }
  }
}

TextureView
sheet_find_view (const Sheet *sheet, Vec2 place, const TextureTrack *track)
{
  double nearest = INFINITY;
  gint64 time = 0;

  for (int x = 0; x < SHEET_CELLS; x++) {
    for (int y = 0; y < SHEET_CELLS; y++) {
      double distance = square (x - place.x) + square (y - place.y);
      if (distance < nearest &&
          sheet->layers[LAYER_TONE].seen[x][y] + sheet->layers[LAYER_ROUGHNESS].seen[x][y] > 0) {
        nearest = distance;
        time = sheet->time[x][y];
      }
    }
  }
  g_assert (isfinite (nearest));

  Pose2 pose = track->pose (time, track->data);
  return (TextureView){ time, pose2_unapply (pose, ground_from_place (&sheet->frame, place)) };
}
