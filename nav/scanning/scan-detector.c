/* Finds the surfaces in each beam of a scanning sonar.
 *
 * Some sonars give amplitudes, some decibels, and some cut off all below a floor, so no fixed level marks an echo.
 * It is what stands out from the water just before it, whose reverberation changes slowly with range.
 */
#include "scan-detector.h"

#include "scalar.h"
#include "scan-beam.h"

#define ECHO_LENGTH 0.1      /* m; speckle is averaged over this, */
#define LEAST_WINDOW 3       /* but over at least so many samples, */
#define MOST_WINDOWS 40      /* and at most one part in this many of the beam */
#define MEMORY_WINDOWS 12    /* the length of water that gives the background */
#define GUARD_WINDOWS 3      /* between that and the sample, for a wall at a slant, whose echo rises slowly */
#define RINGING_END 0.3      /* of its peak, to which the ringing must have fallen */
#define LONGEST_RINGING 0.25 /* of the beam */
#define LEAST_RISE 0.06      /* of the full scale, for a sonar that cuts off its noise */
#define LEAST_CONTRAST 1.6   /* against the background */
#define REFLECTION_LOSS 0.7  /* sound that has bounced comes back weaker than this share of the first echo */
#define MULTIPLE_SLACK 0.03  /* of the range, by which a repeat may miss a multiple of the first echo's */
#define TAIL_END 0.25        /* of an echo's height, below which it is over */
#define FLANK_FOOT 0.2       /* of an echo's height. From there to half its height, a smoothed bell takes a step, */
#define FLANK_TO_TOP 2.2     /* and this many such steps from there to its top */
#define LEVELS 256
#define MEDIAN_STEP 0.954 /* the median difference of two values of Gaussian noise, in sigmas */

const ScanDetectorOptions scan_detector_defaults = { .threshold = 5 };

typedef struct {
  Stage stage;
  const ScanDetectorOptions *options;
  GArray *smoothed;
  guint64 beams, beams_with_echo;
} Detector;

/* One beam, smoothed. */
typedef struct {
  const float *levels;
  int count, window;
} Profile;

typedef struct {
  double level, sigma;
} Background;

/* Places are in samples. */
typedef struct {
  int start, end;
  double middle, rise, peak;
} Echo;

static Profile
smooth (Detector *self, const SubseaScanBeam *beam)
{
  const float *samples = subsea_scan_beam_samples (beam);
  float *levels = (float *) (gpointer) g_array_set_size (self->smoothed, beam->count)->data;
  int count = beam->count;
  int half = fmax (LEAST_WINDOW, fmin (ECHO_LENGTH / beam->spacing, (double) count / MOST_WINDOWS)) / 2;
  double sum = 0;

  for (int i = -half; i < count; i++) {
    sum += i + half < count ? samples[i + half] : 0;
    sum -= i > half ? samples[i - half - 1] : 0;
    if (i >= 0) {
      double mean = sum / (MIN (i + half, count - 1) - MAX (i - half, 0) + 1);
      levels[i] = mean > 0 ? MIN (mean, 1) : 0;
    }
  }
  return (Profile){ levels, count, 2 * half + 1 };
}

static double
histogram_median (const guint *histogram, guint total)
{
  guint level = 0;
  for (guint below = histogram[0]; below < total / 2; below += histogram[level])
    level++;
  return (double) level / (LEVELS - 1);
}

/* Of the whole beam, most of which is water. */
static Background
find_floor (const Profile *profile)
{
  guint levels[LEVELS] = { 0 }, steps[LEVELS] = { 0 }, total = 0;

  for (int i = profile->window; i < profile->count; i++, total++) {
    levels[(int) (profile->levels[i] * (LEVELS - 1) + 0.5f)]++;
    steps[(int) (fabsf (profile->levels[i] - profile->levels[i - profile->window]) * (LEVELS - 1) + 0.5f)]++;
  }
  return (Background){ histogram_median (levels, total), histogram_median (steps, total) / MEDIAN_STEP };
}

/* The transducer rings loudly from the start. That is over once it has faded, and has stopped fading. */
static int
find_end_of_ringing (const Profile *profile, Background floor)
{
  const float *levels = profile->levels;
  int last = LONGEST_RINGING * profile->count, end = 0;
  float peak = 0;

  for (int i = 0; i < MIN (profile->window, profile->count); i++)
    peak = MAX (peak, levels[i]);
  if (peak < floor.level + LEAST_RISE)
    return 0;

  for (; end < last && levels[end] > lerp (floor.level, peak, RINGING_END); end++)
    peak = MAX (peak, levels[end]);
  while (end < last && end + profile->window < profile->count && levels[end] > floor.level + LEAST_RISE / 2 &&
         levels[end + profile->window] < levels[end])
    end++;
  return end;
}

/* Where the levels come up to @level: the first such place from @start on, or the last before it if they have. */
static double
find_rise (const Profile *profile, int start, double level)
{
  const float *levels = profile->levels;
  int i = start;

  while (levels[i] < level)
    i++;
  while (i > 0 && levels[i - 1] >= level)
    i--;
  return i > 0 ? i + 0.5 - (levels[i] - level) / (levels[i] - levels[i - 1]) : 0;
}

/* A wall at a slant spreads its echo evenly about its range. But the tall fan and reverberation add only a tail, so
 * the wall is no further than where the rising flank would put the top of an even echo. */
static double
find_even_top (const Profile *profile, const Echo *echo, double background)
{
  double flank = find_rise (profile, echo->start, lerp (background, echo->peak, 0.5));
  double foot = find_rise (profile, echo->start, lerp (background, echo->peak, FLANK_FOOT));

  return fmax (flank, echo->start) + FLANK_TO_TOP * (flank - foot);
}

/* The echo that first passes the threshold at @first. Its range is the middle of its loud part, or less. */
static Echo
measure_echo (const Profile *profile, int first, int earliest, double background, double threshold)
{
  const float *levels = profile->levels;
  double faintest = lerp (background, threshold, 0.5);
  Echo echo = { first, first };

  for (int i = first; i < MIN (profile->count, echo.end + profile->window + 1); i++) {
    echo.peak = MAX (echo.peak, levels[i]);
    if (levels[i] > MAX (faintest, lerp (background, echo.peak, TAIL_END)))
      echo.end = i + 1;
  }
  while (echo.start > earliest && levels[echo.start - 1] > faintest)
    echo.start--;

  double half = lerp (background, echo.peak, 0.5), weight = 0, moment = 0;
  for (int i = echo.start; i < echo.end; i++) {
    weight += MAX (levels[i] - half, 0);
    moment += MAX (levels[i] - half, 0) * (i + 0.5);
  }
  echo.middle = fmin (moment / weight, find_even_top (profile, &echo, background));
  echo.rise = echo.peak - background;
  return echo;
}

/* Sound goes on from a wall to another and back, or between the wall and the vehicle a second time. */
static gboolean
is_reflection (const Echo *echo, const Echo *earlier, int count)
{
  for (int i = 0; i < count; i++) {
    double ratio = echo->middle / earlier[i].middle;
    gboolean is_multiple = round (ratio) >= 2 && fabs (ratio - round (ratio)) < MULTIPLE_SLACK * ratio;
    if (echo->rise <= earlier[i].rise * (is_multiple ? 1 : REFLECTION_LOSS))
      return TRUE;
  }
  return FALSE;
}

static int
find_echoes (const Profile *profile, int first, Background floor, const ScanDetectorOptions *options, Echo *echoes)
{
  double mean = floor.level, variance = square (floor.sigma), gain = 1.0 / (MEMORY_WINDOWS * profile->window);
  int count = 0, guard = GUARD_WINDOWS * profile->window;

  for (int i = first, water = first; i < profile->count && count < SUBSEA_SCAN_MOST_ECHOES; i++) {
    if (i - guard >= water) {
      double surprise = profile->levels[i - guard] - mean;
      mean += gain * surprise;
      variance += gain * (square (surprise) - variance);
    }

    double level = MAX (mean, floor.level), rise = profile->levels[i] - level;
    if (rise < LEAST_RISE || profile->levels[i] < LEAST_CONTRAST * level)
      continue;
    double least = options->threshold * MAX (sqrt (variance), floor.sigma);
    if (rise < least)
      continue;

    Echo echo = measure_echo (profile, i, water, level, level + MAX (least, LEAST_RISE));
    if (options->keeps_multiples || !is_reflection (&echo, echoes, count))
      echoes[count++] = echo;
    i = water = echo.end;
  }
  return count;
}

static void
detect (Detector *self, SubseaScanBeam *beam)
{
  Profile profile = smooth (self, beam);
  Background floor = find_floor (&profile);
  int first =
      fmax (find_end_of_ringing (&profile, floor), fmin (self->options->blind_range / beam->spacing, beam->count));
  Echo echoes[SUBSEA_SCAN_MOST_ECHOES];
  int count = find_echoes (&profile, first, floor, self->options, echoes);

  beam->flags |= SUBSEA_SCAN_DETECTED;
  beam->blind_range = first * beam->spacing;
  beam->clear_range = count > 0 ? echoes[0].start * beam->spacing : scan_beam_range (beam);
  for (int i = 0; i < SUBSEA_SCAN_MOST_ECHOES; i++) {
    beam->echo_range[i] = i < count ? echoes[i].middle * beam->spacing : NAN;
    beam->echo_strength[i] = i < count ? echoes[i].peak : NAN;
  }
  self->beams++;
  self->beams_with_echo += count > 0;
}

static void
push (Stage *stage, SubseaRecord *record)
{
  SubseaScanBeam *beam = record_as_scan_beam (record);
  if (beam && !(beam->flags & SUBSEA_SCAN_DETECTED))
    detect ((Detector *) stage, beam);
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Detector *self = (Detector *) stage;
  if (self->beams == 0)
    return;

  notes_figure (stage->notes, "beams_with_echo", g_variant_new_uint64 (self->beams_with_echo));
  if (self->beams_with_echo == 0)
    notes_warn (stage->notes, "No beam has an echo. Check the sonar's range and gain, or lower --echo-sigmas.");
}

static void
clear (Stage *stage)
{
  g_array_unref (((Detector *) stage)->smoothed);
}

Stage *
scan_detector_new (const ScanDetectorOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Detector *self = stage_new (&klass, sizeof *self, notes);

  self->options = options;
  self->smoothed = g_array_new (FALSE, FALSE, sizeof (float));
  return &self->stage;
}
