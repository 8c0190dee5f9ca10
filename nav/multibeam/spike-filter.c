/* Takes spikes out of soundings.
 *
 * A median follows any slope or step exactly, so steep ground is never off. A pipeline along the track is off
 * within each ping, but not across pings. So a spike is what is off both ways, or so far off across pings that it
 * must be another instrument's noise.
 */
#include "spike-filter.h"

#include "soundings.h"

#define BEAMS_A_SIDE 3 /* of the median within a ping, which thus sees through a run of three spikes */
#define PINGS_A_SIDE 2
#define NOISE_SPAN 32     /* beams that share one estimate of the noise */
#define GROSS_RATIO 4     /* times the limit */
#define GROSS_SHARE 0.05f /* of the range */
#define STRAY_RATIO 4     /* times the range of the beams beside it, or the reach of the pings */
#define MATCH_REACH 3     /* times the mean step between beams, within which another ping's beam is the same */
#define LONGEST_PAUSE (60 * SUBSEA_SECOND) /* the deepest sea's echo takes a third of it */

/* For Gaussian noise, the median size of a second difference is this many sigmas. */
#define BEND_PER_SIGMA 1.652f

const SpikeOptions spike_defaults = { .sigmas = 5, .least_share = 0.01 };

typedef struct {
  float depth, range;
  float sine; /* of its angle from the vertical, toward starboard */
  guint beam;
} Sounding;

/* The valid soundings of a ping as they came, between the pings of the same head. */
typedef struct _Profile Profile;
struct _Profile {
  Profile *earlier, *later;
  gint64 time;
  float reach; /* the greatest range */
  guint count;
  Sounding at[];
};

typedef struct {
  Stage stage;
  SpikeOptions options;
  RecordQueue *waiting;
  GQueue profiles;                 /* of the soundings that wait */
  Profile *newest[G_MAXUINT8 + 1]; /* by head */
  guint64 pings, spikes;
} SpikeFilter;

static SubseaSoundings *
as_raw_soundings (const SubseaRecord *record)
{
  SubseaSoundings *soundings = record_as_soundings (record);
  return soundings && !(soundings->flags & SUBSEA_SOUNDINGS_FILTERED) ? soundings : NULL;
}

static Profile *
profile_new (const SubseaSoundings *soundings)
{
  Profile *profile = g_malloc (sizeof *profile + soundings->count * sizeof (Sounding));
  *profile = (Profile){ .time = soundings->header.time };

  SubseaPose level = soundings->pose;
  level.heading = 0;
  Fan fan = fan_new (soundings, &level, QUAT_IDENTITY);

  for (guint beam = 0; beam < soundings->count; beam++) {
    Vec3 point = mat3_apply (fan.world_from_head, soundings_get (soundings, beam));
    double range = vec3_norm (point);
    if (sounding_is_valid (point) && sounding_is_valid (fan.head) && range > 0) {
      profile->at[profile->count++] = (Sounding){ fan.head.z + point.z, range, point.y / range, beam };
      profile->reach = MAX (profile->reach, range);
    }
  }
  return profile;
}

/* Of the span of soundings from @first on. Second differences do not see a slope. */
static double
estimate_noise (const Profile *profile, guint first)
{
  double bends[NOISE_SPAN];
  guint count = 0, end = MIN (first + NOISE_SPAN, profile->count);

  for (guint i = MAX (end, NOISE_SPAN + 1) - NOISE_SPAN; i + 1 < end; i++)
    bends[count++] = fabsf (profile->at[i - 1].depth - 2 * profile->at[i].depth + profile->at[i + 1].depth);
  return known_or (median_of_few (bends, count), 0) / BEND_PER_SIGMA;
}

/* How far it lies from the median of its ping's beams around it. At an edge of the swath they lie to one side, so
 * their slope is taken off first. */
static double
deviate_within (const Profile *profile, guint index)
{
  guint before = MIN (index, BEAMS_A_SIDE), after = MIN (profile->count - 1 - index, BEAMS_A_SIDE);
  const Sounding *first = &profile->at[index - before];
  double steps[2 * BEAMS_A_SIDE], depths[2 * BEAMS_A_SIDE + 1];

  for (guint i = 0; i < before + after; i++)
    steps[i] = first[i + 1].depth - first[i].depth;
  double slope = before == after ? 0 : median_of_few (steps, before + after);

  for (guint i = 0; i <= before + after; i++)
    depths[i] = first[i].depth - slope * ((double) i - before);
  return fabs (profile->at[index].depth - median_of_few (depths, before + after + 1));
}

/* Another ping, which is walked through in step with the one that is judged. Beams are matched by their angles,
 * since sonars change their number and their spread. */
typedef struct {
  const Profile *profile;
  guint index;
} Neighbour;

/* The least and the greatest depth of its few beams at about the angle @sine, since a narrow object wanders from
 * beam to beam. FALSE if it has none there. */
static gboolean
neighbour_find_depths (Neighbour *neighbour, float sine, double *least, double *greatest)
{
  const Sounding *all = neighbour->profile->at;
  guint last = neighbour->profile->count - 1;
  float reach = MATCH_REACH * (all[last].sine - all[0].sine);

  while (neighbour->index < last && all[neighbour->index + 1].sine <= sine)
    neighbour->index++;

  *least = INFINITY;
  *greatest = -INFINITY;
  for (guint i = MAX (neighbour->index, 1) - 1; i <= MIN (neighbour->index + 2, last); i++) {
    if (fabsf (all[i].sine - sine) * last <= reach) {
      *least = MIN (*least, all[i].depth);
      *greatest = MAX (*greatest, all[i].depth);
    }
  }
  return *least <= *greatest;
}

static guint
find_neighbours (const Profile *profile, Neighbour neighbours[2 * PINGS_A_SIDE])
{
  const Profile *sides[] = { profile->earlier, profile->later };
  guint count = 0;

  for (int side = 0; side < 2; side++) {
    for (int step = 0; step < PINGS_A_SIDE && sides[side]; step++) {
      if (sides[side]->count > 0 && ABS (sides[side]->time - profile->time) <= LONGEST_PAUSE)
        neighbours[count++] = (Neighbour){ sides[side] };
      sides[side] = side == 0 ? sides[side]->earlier : sides[side]->later;
    }
  }
  return count;
}

/* A damaged number can throw a sounding far to the side, and leave its depth. */
static gboolean
is_stray (const Profile *profile, guint index)
{
  float before = index > 0 ? profile->at[index - 1].range : 0;
  float after = index + 1 < profile->count ? profile->at[index + 1].range : 0;
  return profile->count > 2 * BEAMS_A_SIDE && profile->at[index].range > STRAY_RATIO * MAX (before, after);
}

/* A damaged scale does so to most of a ping. */
static gboolean
is_stray_ping (const Profile *profile, const Neighbour *neighbours, guint neighbour_count)
{
  float reach = 0;
  guint beyond = 0;

  for (guint i = 0; i < neighbour_count; i++)
    reach = MAX (reach, neighbours[i].profile->reach);
  for (guint i = 0; i < profile->count; i++)
    beyond += profile->at[i].range > STRAY_RATIO * reach;
  return neighbour_count >= PINGS_A_SIDE && beyond > MAX (profile->count / 2, BEAMS_A_SIDE);
}

static gboolean
is_spike (const Profile *profile, guint index, Neighbour *neighbours, guint neighbour_count, double limit)
{
  const Sounding *sounding = &profile->at[index];
  double least[2 * PINGS_A_SIDE + 1] = { sounding->depth }, greatest[2 * PINGS_A_SIDE + 1] = { sounding->depth };
  guint count = 1;

  for (guint i = 0; i < neighbour_count; i++)
    count += neighbour_find_depths (&neighbours[i], sounding->sine, &least[count], &greatest[count]);

  /* Only with all its neighbours is the median centred, and so blind to a slope. */
  gboolean is_centred = count == G_N_ELEMENTS (least);
  double above = median_of_few (least, count) - sounding->depth;
  double below = sounding->depth - median_of_few (greatest, count);
  double across = count > 2 ? MAX (above, below) : INFINITY;
  if (across <= (is_centred ? limit : GROSS_RATIO * limit))
    return FALSE;
  if (is_centred && across > fmax (GROSS_RATIO * limit, GROSS_SHARE * sounding->range))
    return TRUE;
  return profile->count > 2 * BEAMS_A_SIDE && deviate_within (profile, index) > limit;
}

static void
judge (SpikeFilter *self, SubseaSoundings *soundings, const Profile *profile)
{
  Neighbour neighbours[2 * PINGS_A_SIDE];
  guint neighbour_count = find_neighbours (profile, neighbours);
  gboolean are_all_stray = is_stray_ping (profile, neighbours, neighbour_count);
  double noise = 0;

  for (guint i = 0; i < profile->count; i++) {
    if (i % NOISE_SPAN == 0)
      noise = estimate_noise (profile, i);

    double limit = fmax (self->options.sigmas * noise, self->options.least_share * profile->at[i].range);
    if (are_all_stray || is_stray (profile, i) || is_spike (profile, i, neighbours, neighbour_count, limit)) {
      soundings_set (soundings, profile->at[i].beam, SOUNDING_NONE);
      self->spikes++;
    }
  }
}

static void
release (SpikeFilter *self, SubseaRecord *record)
{
  SubseaSoundings *soundings = as_raw_soundings (record);

  if (soundings) {
    Profile *profile = g_queue_pop_head (&self->profiles);
    if (self->options.sigmas > 0)
      judge (self, soundings, profile);
    soundings->flags |= SUBSEA_SOUNDINGS_FILTERED;
    self->pings++;

    G_STATIC_ASSERT (PINGS_A_SIDE == 2);
    if (profile->earlier)
      g_clear_pointer (&profile->earlier->earlier, g_free);
  }
  stage_emit (&self->stage, record);
}

static void
forget_profiles (SpikeFilter *self)
{
  for (guint head = 0; head < G_N_ELEMENTS (self->newest); head++) {
    while (self->newest[head]) {
      g_autofree Profile *profile = self->newest[head];
      self->newest[head] = profile->earlier;
    }
  }
}

static void
drain (SpikeFilter *self)
{
  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));)
    release (self, record);
  forget_profiles (self);
}

static void
add_profile (SpikeFilter *self, const SubseaSoundings *soundings)
{
  Profile *profile = profile_new (soundings), **newest = &self->newest[soundings->header.sensor];

  profile->earlier = *newest;
  if (*newest)
    (*newest)->later = profile;
  *newest = profile;
  g_queue_push_tail (&self->profiles, profile);
}

static gboolean
is_ready (SpikeFilter *self, const SubseaRecord *record, gint64 now)
{
  const Profile *profile = g_queue_peek_head (&self->profiles);

  return !as_raw_soundings (record) || (profile->later && profile->later->later) ||
         now - record->time > LONGEST_PAUSE || record_queue_is_full (self->waiting);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  SpikeFilter *self = (SpikeFilter *) stage;
  gint64 now = record->time;

  if (record_starts_posed_file (record))
    drain (self);
  if (as_raw_soundings (record))
    add_profile (self, as_raw_soundings (record));

  if (self->profiles.length == 0)
    stage_emit (stage, record);
  else
    record_queue_push (self->waiting, record);
  while ((record = record_queue_peek (self->waiting, 0)) && is_ready (self, record, now))
    release (self, record_queue_pop (self->waiting));
}

static void
finish (Stage *stage)
{
  SpikeFilter *self = (SpikeFilter *) stage;

  drain (self);
  if (self->pings > 0)
    notes_figure (stage->notes, "spikes", g_variant_new_uint64 (self->spikes));
}

static void
clear (Stage *stage)
{
  SpikeFilter *self = (SpikeFilter *) stage;

  forget_profiles (self);
  g_queue_clear (&self->profiles);
  record_queue_free (self->waiting);
}

Stage *
spike_filter_new (const SpikeOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  SpikeFilter *self = stage_new (&klass, sizeof *self, notes);

  self->options = *options;
  self->waiting = record_queue_new ();
  return &self->stage;
}
