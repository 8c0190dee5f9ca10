/* Follows the length, the relief and the drift of the open sub-map. */
#include "submap-builder.h"

#include "angle.h"
#include "plane-fit.h"
#include "sensor-errors.h"
#include "soundings.h"
#include "utc.h"

#define LEAST_BEAMS 8
#define LOOKS 3                /* at each edge, so that one wild beam does not count */
#define LEAST_WIDTH 0.5        /* m */
#define RELIEF_BEAMS 32        /* of each ping; relief is broad */
#define RELIEF_DAMPING 1e-6    /* m²: the first ping alone is a line, and fixes no plane */
#define LONGEST_PAUSE 60.0     /* s between pings */
#define LONGEST_JUMP 0.25      /* of the width, between pings */
#define SHORTEST_DRIFTING 0.15 /* of the width; a shorter sub-map is no use however rigid */
#define DVL_MEMORY 1.0         /* s for which an error of the speed lasts */

const BuilderOptions builder_defaults = {
  .least_length = 0.35, .most_length = 0.7, .relief = 0.003, .drift = 0.01
};

typedef struct {
  SubseaSubmap record;
  SubseaPose first, last;
  double width_sum;
  double length;   /* that the swath has swept, by moving or by turning */
  double coasting; /* s */
  PlaneSums plane;
} Open;

typedef struct {
  Stage stage;
  BuilderOptions options;
  double speed_sigma, scale_sigma;
  gboolean announced, is_idle;
  guint count;
  gint64 now;
  Open open;
} Builder;

/* An unknown depth or tilt counts as zero, as it does on a map. */
static gboolean
can_be_placed (const SubseaSoundings *soundings)
{
  return pose_has_position (&soundings->pose) && isfinite (soundings->pose.heading) &&
         sounding_is_valid (fan_new (soundings, &soundings->pose, QUAT_IDENTITY).head);
}

static double
level_distance (const SubseaSoundings *soundings, guint from, guint to)
{
  Vec3 across = vec3_sub (soundings_get (soundings, to), soundings_get (soundings, from));
  return hypot (across.x, across.y);
}

double
soundings_usable_width (const SubseaSoundings *soundings)
{
  guint valid = 0, first[LOOKS] = { 0 }, last[LOOKS];
  double widths[LOOKS];

  for (guint beam = 0; beam < soundings->count && valid < LEAST_BEAMS; beam++)
    if (sounding_is_valid (soundings_get (soundings, beam)) && valid++ < LOOKS)
      first[valid - 1] = beam;
  if (valid < LEAST_BEAMS || !can_be_placed (soundings) || soundings->header.flags & SUBSEA_RECORD_LATE)
    return 0;

  for (guint beam = soundings->count - 1, found = 0; found < LOOKS; beam--)
    if (sounding_is_valid (soundings_get (soundings, beam)))
      last[found++] = beam;
  for (guint i = 0; i < LOOKS; i++)
    widths[i] = level_distance (soundings, first[i], last[i]);
  return fmax (median_of_few (widths, LOOKS), LEAST_WIDTH);
}

static void
emit_submap (Builder *self, SubseaSubmap submap)
{
  submap.header = RECORD_HEADER (SubseaSubmap, SUBSEA_KIND_SUBMAP, self->now);
  stage_emit (&self->stage, &submap.header);
}

static void
close_submap (Builder *self, SubseaSubmapEnd end)
{
  if (self->open.record.pings == 0)
    return;

  self->open.record.id = ++self->count;
  self->open.record.end = end;
  emit_submap (self, self->open.record);
  self->open = (Open){ 0 };
}

static double
mean_width (const Open *open)
{
  return open->width_sum / open->record.pings;
}

static gboolean
is_break (const Open *open, const SubseaSoundings *soundings)
{
  double pause = utc_to_seconds (soundings->header.time - open->record.times[1]);
  double jump = geo_distance (pose_position (&open->last), pose_position (&soundings->pose));
  return pause < 0 || pause > LONGEST_PAUSE || jump > LONGEST_JUMP * mean_width (open);
}

static void
add_relief (Open *open, const SubseaSoundings *soundings)
{
  Fan fan = fan_new (soundings, &soundings->pose, QUAT_IDENTITY);
  Vec2 place = geo_offset (pose_position (&open->first), pose_position (&soundings->pose));
  guint stride = MAX (soundings->count / RELIEF_BEAMS, 1);

  for (guint beam = 0; beam < soundings->count; beam++) {
    Vec3 sounding = soundings_get (soundings, beam);
    if (!sounding_is_valid (sounding) || open->record.soundings++ % stride != 0)
      continue;

    Vec3 point = fan_place (&fan, sounding);
    plane_sums_add_point (&open->plane, vec3 (place.x + point.x, place.y + point.y, point.z), 1);
  }

  PlaneFit fit = plane_fit_from_sums (&open->plane);
  open->record.relief = sqrt (plane_fit_misfit (&fit, plane_fit_slope (&fit, RELIEF_DAMPING)));
}

static void
add_ping (Builder *self, const SubseaSoundings *soundings, double width)
{
  Open *open = &self->open;
  const SubseaPose *pose = &soundings->pose;
  gint64 time = soundings->header.time;

  if (open->record.pings++ == 0) {
    open->first = open->last = *pose;
    open->record.times[0] = open->record.times[1] = time;
  }
  open->length += geo_distance (pose_position (&open->last), pose_position (pose)) +
                  fabs (angle_wrap (pose->heading - open->first.heading)) * width / 4 -
                  fabs (angle_wrap (open->last.heading - open->first.heading)) * width / 4;
  open->coasting += pose->flags & SUBSEA_POSE_COASTING ? utc_to_seconds (time - open->record.times[1]) : 0;
  open->width_sum += width;
  open->last = *pose;
  open->record.times[1] = time;
  add_relief (open, soundings);

  double chord = geo_distance (pose_position (&open->first), pose_position (pose));
  double walk = square (self->speed_sigma) * DVL_MEMORY * utc_to_seconds (time - open->record.times[0]);
  open->record.drift =
      sqrt (square (self->scale_sigma * chord) + walk + square (COAST_ACCELERATION * square (open->coasting) / 2));
}

static void
close_if_complete (Builder *self)
{
  const Open *open = &self->open;
  double width = mean_width (open), length = open->length / width;

  if (length >= self->options.least_length && open->record.relief >= self->options.relief * width)
    close_submap (self, SUBSEA_SUBMAP_RELIEF);
  else if (length >= SHORTEST_DRIFTING && open->record.drift >= self->options.drift * width)
    close_submap (self, SUBSEA_SUBMAP_DRIFT);
  else if (length >= self->options.most_length)
    close_submap (self, SUBSEA_SUBMAP_SIZE);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Builder *self = (Builder *) stage;
  const SubseaSoundings *soundings = record_as_soundings (record);

  self->now = MAX (self->now, record->time);
  self->is_idle |= record->kind == SUBSEA_KIND_SUBMAP;
  double width = soundings && !self->is_idle ? soundings_usable_width (soundings) : 0;
  if (width == 0) {
    stage_emit (stage, record);
    return;
  }

  if (!self->announced)
    emit_submap (self, (SubseaSubmap){ .id = 0 });
  self->announced = TRUE;

  if (self->open.record.pings > 0 && is_break (&self->open, soundings))
    close_submap (self, SUBSEA_SUBMAP_BREAK);
  add_ping (self, soundings, width);
  stage_emit (stage, record);
  close_if_complete (self);
}

static void
finish (Stage *stage)
{
  close_submap ((Builder *) stage, SUBSEA_SUBMAP_BREAK);
}

Stage *
submap_builder_new (const BuilderOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  Builder *self = stage_new (&klass, sizeof *self, notes);

  self->options = *options;
  self->speed_sigma = vehicle->dvl.sigma;
  self->scale_sigma = vehicle->dvl.scale_sigma;
  return &self->stage;
}
