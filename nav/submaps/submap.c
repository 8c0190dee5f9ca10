/* Keeps as many soundings as registration can use, and places them. */
#include "submap.h"

#include "soundings.h"
#include "submap-builder.h"

#define MOST_BEAMS 160            /* of a kept ping; neighbours are averaged down to this */
#define LEAST_MOVE 0.0015         /* of the width, between kept pings */
#define LEAST_TURN (0.7 * DEGREE) /* or this */
#define SURE_ECHO 4               /* cells: the length of an echo that has half the weight */
#define LEAST_PINGS 5
#define CELLS_ACROSS 80    /* at most; finer shapes are blurred by the beams and by the drift within a sub-map */
#define BEAMS_PER_CELL 1.5 /* at least, on average; the outer beams lie twice as far apart */

static gboolean
has_moved (const GPtrArray *pings, const SubseaSoundings *soundings, double width)
{
  for (guint i = pings->len; i-- > 0 && i + MOST_HEADS >= pings->len;) {
    const SubseaSoundings *last = pings->pdata[i];
    if (last->header.sensor == soundings->header.sensor)
      return geo_distance (pose_position (&last->pose), pose_position (&soundings->pose)) > LEAST_MOVE * width ||
             fabs (angle_wrap (last->pose.heading - soundings->pose.heading)) > LEAST_TURN;
  }
  return TRUE;
}

static void
average_beams (const SubseaSoundings *from, guint first, guint end, SubseaSoundings *to, guint beam)
{
  Vec3 sum = { 0 };
  double echo_length = 0;
  guint count = 0;

  for (guint i = first; i < end; i++)
    if (sounding_is_valid (soundings_get (from, i))) {
      sum = vec3_add (sum, soundings_get (from, i));
      echo_length += subsea_soundings_layer (from, SUBSEA_SOUNDING_ECHO_LENGTH)[i];
      count++;
    }
  if (count > 0) {
    soundings_set (to, beam, vec3_scale (sum, 1.0 / count));
    soundings_set_echo_length (to, beam, echo_length / count);
  }
}

void
submap_keep_ping (GPtrArray *pings, const SubseaSoundings *soundings)
{
  double width = soundings_usable_width (soundings);
  if (width == 0 || soundings->header.sensor >= MOST_HEADS || !has_moved (pings, soundings, width))
    return;

  guint run = (soundings->count + MOST_BEAMS - 1) / MOST_BEAMS;
  g_auto (RecordSlot) slot = { 0 };
  SubseaSoundings *kept = soundings_start (&slot, soundings->header.time, (soundings->count + run - 1) / run);

  kept->header.sensor = soundings->header.sensor;
  kept->pose = soundings->pose;
  kept->water_level = soundings->water_level;
  vec3_store (vec3_load (soundings->position), kept->position);
  for (guint beam = 0; beam < kept->count; beam++)
    average_beams (soundings, beam * run, MIN ((beam + 1) * run, soundings->count), kept, beam);
  g_ptr_array_add (pings, g_memdup2 (kept, kept->header.size));
}

/* The cell must span the gaps between beams and between pings. */
static void
choose_cell (Submap *submap)
{
  enum {
    LOOKS = 9
  };
  const GPtrArray *pings = submap->pings;
  const SubseaSoundings *first = pings->pdata[0], *last = pings->pdata[pings->len - 1];
  double widths[LOOKS], heads = 1;

  for (guint i = 0; i < LOOKS; i++)
    widths[i] = soundings_usable_width (pings->pdata[i * (pings->len - 1) / (LOOKS - 1)]);
  for (guint i = 0; i < pings->len; i++)
    heads = ((SubseaSoundings *) pings->pdata[i])->header.sensor != first->header.sensor ? MOST_HEADS : heads;

  double step = geo_distance (pose_position (&first->pose), pose_position (&last->pose)) * heads / pings->len;
  submap->width = median_of_few (widths, LOOKS);
  submap->cell = fmax (submap->width * fmax (1.0 / CELLS_ACROSS, BEAMS_PER_CELL / first->count), step);
}

Submap *
submap_new (const SubseaSubmap *record, GPtrArray *pings, const Trail *trail)
{
  Submap *submap = g_new (Submap, 1);
  *submap = (Submap){ *record, pings };

  for (guint i = pings->len; i-- > 0;)
    if (!trail_covers (trail, ((SubseaRecord *) pings->pdata[i])->time))
      g_ptr_array_remove_index (pings, i);
  if (pings->len >= LEAST_PINGS)
    choose_cell (submap);
  if (submap->width == 0) {
    submap_free (submap);
    return NULL;
  }

  submap->time = ((SubseaRecord *) pings->pdata[pings->len / 2])->time;
  submap->stations = g_new (Station, pings->len);
  return submap;
}

void
submap_free (Submap *submap)
{
  g_ptr_array_unref (submap->pings);
  g_free (submap->stations);
  g_free (submap->surface);
  g_free (submap);
}

/* Appends the ping's soundings at @points, and returns their end. A long echo gives an unsure range. */
static SurfacePoint *
place_ping (Submap *submap, guint index, Pose2 vehicle, const double *calibration, SurfacePoint *points)
{
  const SubseaSoundings *ping = submap->pings->pdata[index];
  const double *head = calibration + HEAD_SIZE * ping->header.sensor;
  const float *echo_lengths = subsea_soundings_layer (ping, SUBSEA_SOUNDING_ECHO_LENGTH);
  SubseaPose pose = ping->pose;

  pose.heading = vehicle.angle;
  Fan fan = fan_new (ping, &pose, quat_from_euler ((Euler){ .roll = head[HEAD_ROLL], .pitch = head[HEAD_PITCH] }));
  submap->stations[index] = (Station){ ping->header.time, vehicle, fan.head.z, ping->header.sensor };

  for (guint beam = 0; beam < ping->count; beam++) {
    Vec3 sounding = soundings_get (ping, beam), point = fan_place (&fan, sounding);
    double weight = 1 / (1 + square (known_or (echo_lengths[beam], 0) / (SURE_ECHO * submap->cell)));
    if (sounding_is_valid (sounding))
      *points++ =
          (SurfacePoint){ vehicle.position.x + point.x, vehicle.position.y + point.y, point.z, weight, index };
  }
  return points;
}

void
submap_place (Submap *submap, Model *model, const double calibration[CALIBRATION_SIZE])
{
  g_autofree SurfacePoint *points = g_new (SurfacePoint, (gsize) submap->pings->len * MOST_BEAMS);
  SurfacePoint *end = points;

  submap->pose = model_pose (model, submap->time);
  for (guint i = 0; i < submap->pings->len; i++) {
    Pose2 vehicle =
        pose2_between (submap->pose, model_pose (model, ((SubseaRecord *) submap->pings->pdata[i])->time));
    end = place_ping (submap, i, vehicle, calibration, end);
  }

  g_free (submap->surface);
  Surface *surface = submap->surface = surface_new (points, end - points, submap->cell);
  Vec2 far = surface_place (surface, surface->rows, surface->columns);
  submap->radius = hypot (fmax (far.x, -surface->corner.x), fmax (far.y, -surface->corner.y));
}
