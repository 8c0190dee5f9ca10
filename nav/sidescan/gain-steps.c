/* Finds steps in the sonar's own gain.
 *
 * A change of seabed takes several pings, differs with range and side, and leaves the water column as it was. A
 * change of gain comes from one ping to the next, lasts, and is the same everywhere. Levels are logarithms of mean
 * echoes in bands of fixed slant range, so they can be compared when the sonar's range changes too.
 */
#include "gain-steps.h"

#include "floats.h"
#include "ping-window.h"
#include "ping.h"
#include "scalar.h"
#include "utc.h"

#define BANDS_AN_OCTAVE 3
#define BANDS 36         /* on each side, which reach 2 km */
#define NEAREST_BAND 0.5 /* m */
#define LEAST_SAMPLES 3  /* in a band */
#define MOST_SAMPLES 48  /* of a band that are averaged; more add only work */
#define WATER_FROM 0.2   /* of the altitude; nearer, the transducer still rings */
#define WATER_TO 0.85    /* and further, the seabed may begin */
#define SEABED_FROM 1.3  /* nearer, the echo hangs on the altitude */
#define LASTING 10       /* pings before a step and after it */
#define NEAREST 3        /* of those, which see the same seabed */
#define LEAST_BANDS 4    /* of seabed, to judge by */
#define LEAST_WATER_BANDS 2
#define FEWEST_COUNTS 1.5f /* a lower mean of whole numbers shows their rounding, not the gain */
#define LEAST_STEP 0.15    /* 1.3 dB; less is hardly seen */
#define MOST_SCATTER 0.45  /* of the step, by which bands, or its measures, may differ from it */
#define MOST_JITTER 0.25   /* of the step, by which pings may usually differ from the one before */
#define WATER_SHARE 0.4    /* of the step that the water must show; some of its noise comes after the amplifier */
#define EXACT_WATER 0.08   /* scatter within which the water's bands show nothing but gain */
#define SEABED_SPREAD 0.4  /* by which the seabed at two places often differs */
#define USUAL_PINGS 1000   /* over which the usual seabed is averaged */
#define LONGEST_PAUSE 3.0  /* s, after which the sonar sees other seabed */
#define MOST_GAIN 30.0     /* keeps echoes finite */

typedef enum {
  WATER,
  SEABED,
} Medium;

/* NaN where a band does not lie in that medium, or is silent. */
typedef struct {
  float levels[2][2 * BANDS]; /* by Medium, then port's bands and starboard's */
  gint64 time;
  gboolean starts_file, starts_section;
} Levels;

/* How much the levels rose: the median over the bands, and the median distance from it. */
typedef struct {
  double size, scatter;
  guint bands;
} Rise;

typedef struct {
  PingWindow window;
  double edges[BANDS + 1];
  double gain;    /* its logarithm, from the first ping's */
  double unusual; /* by how much the last ping's seabed is brighter than the mean of those before */
  guint64 pings;  /* that have gone on in this section */
  guint64 steps;
} GainSteps;

static float
measure_band (const SubseaPing *ping, SubseaSide side, double near, double far)
{
  const SubseaSwath *swath = &ping->swath[side];
  double first = (near - swath->start) / swath->spacing, end = (far - swath->start) / swath->spacing;
  if (!(first >= 0 && end <= swath->count && end - first >= LEAST_SAMPLES))
    return NAN;

  const float *samples = subsea_ping_samples (ping, side) + (guint) first;
  float mean = floats_mean (samples, MIN (end - first, MOST_SAMPLES));
  gboolean is_rounded_away =
      mean < FEWEST_COUNTS && samples[0] == rintf (samples[0]) && samples[1] == rintf (samples[1]);
  return mean > 0 && !is_rounded_away ? logf (mean) : NAN;
}

static gboolean
summarise (PingWindow *window, const SubseaPing *ping, gpointer summary)
{
  const double *edges = ((GainSteps *) window)->edges;
  double altitude = ping->flags & SUBSEA_PING_GROUND_RANGE ? 0 : known_or (ping->altitude, 0);
  Levels *out = summary;
  if (ping->flags & SUBSEA_PING_NORMALIZED)
    return FALSE;

  FOR_EACH_SIDE (side) {
    for (guint band = 0; band < BANDS; band++) {
      double near = edges[band], far = edges[band + 1];
      gboolean is_water = near >= WATER_FROM * altitude && far <= WATER_TO * altitude;
      gboolean is_seabed = near >= SEABED_FROM * altitude;

      out->levels[WATER][side * BANDS + band] = is_water ? measure_band (ping, side, near, far) : NAN;
      out->levels[SEABED][side * BANDS + band] = is_seabed ? measure_band (ping, side, near, far) : NAN;
    }
  }
  out->time = ping->header.time;
  out->starts_file = window->starts_file;
  out->starts_section = window->starts_section;
  return TRUE;
}

/* NaN unless most of the pings have the band. */
static double
median_level (const Levels *pings, guint count, Medium medium, guint band)
{
  double levels[LASTING];
  guint known = 0;

  for (guint i = 0; i < count; i++)
    if (isfinite (pings[i].levels[medium][band]))
      levels[known++] = pings[i].levels[medium][band];
  return 2 * known > count ? median_of_few (levels, known) : NAN;
}

/* From the @count pings before @first to the @count from it on. */
static Rise
measure_rise (const Levels *first, guint count, Medium medium)
{
  double rises[2 * BANDS];
  Rise rise = { 0 };

  for (guint band = 0; band < 2 * BANDS; band++) {
    rises[rise.bands] =
        median_level (first, count, medium, band) - median_level (first - count, count, medium, band);
    rise.bands += isfinite (rises[rise.bands]) != 0;
  }

  rise.size = median_of_few (rises, rise.bands);
  for (guint i = 0; i < rise.bands; i++)
    rises[i] = fabs (rises[i] - rise.size);
  rise.scatter = median_of_few (rises, rise.bands);
  return rise;
}

/* The mean rise of the seabed's bands from the ping before; 0 if they have none in common. */
static double
measure_jump (const Levels *ping)
{
  float sum = 0;
  guint count = 0;

  for (guint band = 0; band < 2 * BANDS; band++) {
    float rise = ping->levels[SEABED][band] - ping[-1].levels[SEABED][band];
    sum += isfinite (rise) ? rise : 0;
    count += isfinite (rise) != 0;
  }
  return sum / MAX (count, 1);
}

/* Whether the pings around differ so little from each other that a step of @size stands out. */
static gboolean
stands_out (const Levels *first, double size)
{
  double jumps[2 * LASTING - 1];

  for (int i = 1 - LASTING; i < LASTING; i++)
    jumps[i + LASTING - 1] = fabs (measure_jump (first + i));
  return median_of_few (jumps, G_N_ELEMENTS (jumps)) < MOST_JITTER * fabs (size);
}

/* The nearest pings give the size, since they see the same seabed. The others show that it lasts. */
static double
find_step_in_line (const Levels *first, double jump)
{
  if (fabs (jump) < LEAST_STEP)
    return 0;

  Rise sudden = measure_rise (first, NEAREST, SEABED), lasting = measure_rise (first, LASTING, SEABED);
  Rise water = measure_rise (first, LASTING, WATER);
  gboolean is_even = sudden.bands >= LEAST_BANDS && sudden.scatter < MOST_SCATTER * fabs (sudden.size);
  gboolean lasts = fabs (sudden.size / jump - 1) < MOST_SCATTER && fabs (lasting.size / jump - 1) < MOST_SCATTER;
  gboolean shows_in_water = water.bands < LEAST_WATER_BANDS || water.size / jump >= WATER_SHARE;

  return is_even && lasts && shows_in_water && stands_out (first, jump) ? (jump + sudden.size) / 2 : 0;
}

/* What two measures of a step both show. */
static double
common_part (double one, double other)
{
  return !(one * other > 0) ? 0 : fabs (one) < fabs (other) ? one : other;
}

/* The seabed is another, so the water must tell. Without it, a file must be unlike both the end of the one before
 * and its usual seabed. */
static double
find_step_after_pause (const GainSteps *self, const Levels *first)
{
  Rise seabed = measure_rise (first, LASTING, SEABED), water = measure_rise (first, LASTING, WATER);
  if (seabed.bands < LEAST_BANDS)
    return 0;

  if (water.bands < LEAST_WATER_BANDS) {
    double step = common_part (seabed.size, seabed.size + self->unusual);
    return first->starts_file && fabs (step) >= SEABED_SPREAD ? step : 0;
  }

  gboolean is_exact = water.bands >= LEAST_BANDS && water.scatter < EXACT_WATER && water.size * seabed.size > 0 &&
                      fabs (water.size - seabed.size) < SEABED_SPREAD;
  double step = is_exact ? water.size : common_part (water.size, seabed.size);
  return fabs (step) >= MAX (LEAST_STEP, water.scatter) ? step : 0;
}

/* Takes a step out of the earlier pings' levels, so that it is not found again. */
static void
raise_levels (Levels *pings, guint count, double step)
{
  for (Levels *ping = pings; ping < pings + count; ping++)
    for (guint band = 0; band < 2 * BANDS; band++) {
      ping->levels[WATER][band] += step;
      ping->levels[SEABED][band] += step;
    }
}

static void
change (PingWindow *window, SubseaPing *ping, Neighbours neighbours)
{
  GainSteps *self = (GainSteps *) window;
  Levels *own = (Levels *) neighbours.summaries + neighbours.own;

  if (self->pings >= LASTING && neighbours.count >= neighbours.own + LASTING) {
    gboolean has_paused = fabs (utc_to_seconds (own->time - own[-1].time)) > LONGEST_PAUSE;
    double jump = measure_jump (own);
    double step = has_paused ? find_step_after_pause (self, own) : find_step_in_line (own, jump);

    self->unusual = (self->unusual + jump - step) * (1 - 1.0 / MIN (self->pings - LASTING + 1, USUAL_PINGS));
    if (step != 0) {
      raise_levels (own - LASTING, LASTING, step);
      self->gain = CLAMP (self->gain + step, -MOST_GAIN, MOST_GAIN);
      notes_figure (window->stage.notes, "gain_steps", g_variant_new_uint64 (++self->steps));
    }
  }

  /* Steps within a section are found from its own pings alone. The gain so far only scales them all alike. */
  if (own->starts_section) {
    self->pings = 0;
    self->unusual = 0;
  }
  self->pings++;

  float factor = exp (-self->gain);
  FOR_EACH_SIDE (side) {
    float *samples = subsea_ping_samples (ping, side);
    for (guint i = 0, count = self->steps > 0 ? ping->swath[side].count : 0; i < count; i++)
      samples[i] *= factor;
  }
}

Stage *
gain_steps_new (Notes *notes)
{
  static const PingWindowClass klass = { sizeof (Levels), LASTING, summarise, change };
  GainSteps *self = ping_window_new (&klass, sizeof *self, notes);

  for (guint i = 0; i <= BANDS; i++)
    self->edges[i] = NEAREST_BAND * exp2 ((double) i / BANDS_AN_OCTAVE);
  return &self->window.stage;
}
