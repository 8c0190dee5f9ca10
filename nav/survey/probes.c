/* Finds the strongest echo near an anchor, and makes a landmark of a place that a surveyor has pointed at. */
#include "probes.h"

#include "covariance2.h"
#include "floats.h"
#include "ping.h"
#include "scalar.h"
#include "sightings.h"
#include "timed.h"
#include "utc.h"

#include <string.h>

#define LONGEST_LOOK (30 * SUBSEA_SECOND) /* before and after an anchor */
#define LONGEST_GAP SUBSEA_SECOND         /* to a ping that still counts as the anchor's */
#define PEAK_MARGIN 0.5                   /* m around an object */
#define PICTURE_PIXELS 80
#define LEAST_PICTURE 12.0 /* m: room for a boulder and its shadow */
#define POINTING_SIGMA 0.5 /* m, of a click on the middle of an object */

typedef struct {
  Stage stage;
  GArray *probes;
} Prober;

/* A probe as one ping sees it. */
typedef struct {
  const SubseaPing *ping;
  const SubseaSwath *swath;
  const float *echoes;
  double nadir;  /* slant range */
  double ground; /* range of the anchor */
  double past;   /* m that the sonar has come since the anchor */
} View;

static void
seek_peak (Probe *probe, const View *view)
{
  double reach = probe->size / 2 + PEAK_MARGIN, spacing = view->swath->spacing;
  if (fabs (view->past) > reach)
    return;

  guint first = (guint) CLAMP ((view->ground - reach) / spacing, 0, view->swath->count);
  guint end = (guint) CLAMP ((view->ground + reach) / spacing, 0, view->swath->count);
  for (guint i = first; i < end; i++) {
    if (view->echoes[i] > probe->peak_echo) {
      probe->peak_echo = view->echoes[i];
      probe->peak =
          (Anchor){ view->ping->header.time, probe->anchor.side, hypot ((i + 0.5) * spacing, view->nadir) };
    }
  }
}

static SubseaLandmark *
landmark_new (const Probe *probe)
{
  gsize size = sizeof (SubseaLandmark) + (gsize) PICTURE_PIXELS * PICTURE_PIXELS;
  SubseaLandmark *landmark = g_malloc0 (size);

  *landmark = (SubseaLandmark){
    .header = { .size = size, .kind = SUBSEA_KIND_LANDMARK },
    .time = probe->anchor.time,
    .id = G_MAXUINT32, /* that of no object of SLAM */
    .latitude = NAN,
    .side = probe->anchor.side,
    .height = NAN,
    .height_sigma = NAN,
    .length = NAN,
    .width = NAN,
    .orientation = NAN,
    .confidence = NAN,
    .sightings = 1,
    .chip = { sizeof *landmark, PICTURE_PIXELS, PICTURE_PIXELS,
              fmax (LEAST_PICTURE, 2 * probe->size) / PICTURE_PIXELS },
  };
  return landmark;
}

/* The mean of the samples under a pixel whose middle is at @ground; 0 beyond the swath. */
static float
find_pixel_echo (const View *view, double ground, double pixel)
{
  double spacing = view->swath->spacing, count = view->swath->count;
  guint first = (guint) CLAMP (round ((ground - pixel / 2) / spacing), 0, count - 1);
  guint end = (guint) CLAMP (round ((ground + pixel / 2) / spacing), first + 1, count);

  return ground >= 0 && ground < count * spacing ? floats_mean (view->echoes + first, end - first) : 0;
}

/* Each ping fills the rows that the sonar has passed since the last. */
static void
draw_rows (Probe *probe, const View *view)
{
  double pixel = probe->landmark->chip.pixel_size, outward = probe->anchor.side == SUBSEA_PORT ? -pixel : pixel;
  int end = (int) CLAMP (PICTURE_PIXELS / 2.0 + view->past / pixel + 1, 0, PICTURE_PIXELS);
  int first = MAX (probe->drawn_rows, end - (int) fmin (probe->speed / pixel + 1, PICTURE_PIXELS));
  guint8 row[PICTURE_PIXELS];

  for (int x = 0; x < PICTURE_PIXELS && first < end; x++) {
    float echo = find_pixel_echo (view, view->ground + (x + 0.5 - PICTURE_PIXELS / 2.0) * outward, pixel);
    row[x] = (guint8) fminf (128 * sqrtf (fmaxf (echo, 0)), 255);
  }
  for (int y = first; y < end; y++)
    memcpy (subsea_landmark_chip (probe->landmark) + (gsize) y * PICTURE_PIXELS, row, sizeof row);
  probe->drawn_rows = MAX (probe->drawn_rows, end);
}

static void
place (Probe *probe, const View *view)
{
  const SubseaPing *ping = view->ping;
  gint64 gap = ABS (ping->header.time - probe->anchor.time);
  if (gap > LONGEST_GAP || view->ground > swath_end (view->swath) ||
      (isfinite (probe->landmark->latitude) && gap >= probe->landmark_gap))
    return;

  SwathLine line = ping_swath_line (ping, probe->anchor.side);
  Vec2 offset = vec2_add (line.origin, vec2_scale (line.direction, view->ground));
  GeoPoint position = geo_move (pose_position (&ping->pose), offset);

  probe->landmark_gap = gap;
  probe->landmark->latitude = position.latitude;
  probe->landmark->longitude = position.longitude;
  probe->landmark->heading = ping->pose.heading;
  probe->landmark->range = view->ground;
  probe->landmark->altitude = ping->altitude;
  covariance2_store ((Covariance2){ square (POINTING_SIGMA), 0, square (POINTING_SIGMA) },
                     probe->landmark->covariance);
}

static void
show_ping (Probe *probe, const SubseaPing *ping, double nadir)
{
  SubseaSide side = probe->anchor.side;
  View view = {
    .ping = ping,
    .swath = &ping->swath[side],
    .echoes = subsea_ping_samples (ping, side),
    .nadir = nadir,
    .ground = sqrt (fmax (square (probe->anchor.range) - square (nadir), 0)),
    .past = utc_to_seconds (ping->header.time - probe->anchor.time) * probe->speed,
  };
  if (view.swath->count == 0 || !(view.swath->spacing > 0))
    return;

  seek_peak (probe, &view);
  if (!probe->wants_landmark || !pose_has_position (&ping->pose) || !isfinite (ping->pose.heading))
    return;

  if (!probe->landmark)
    probe->landmark = landmark_new (probe);
  draw_rows (probe, &view);
  place (probe, &view);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  GArray *probes = ((Prober *) stage)->probes;
  const SubseaPing *ping = record_as_sidescan_ping (record);

  if (ping) {
    const double nadirs[] = { ping_nadir_range (ping, SUBSEA_PORT), ping_nadir_range (ping, SUBSEA_STARBOARD) };
    guint end = timed_count_before (probes, record->time + LONGEST_LOOK);
    for (guint i = timed_count_before (probes, record->time - LONGEST_LOOK); i < end; i++) {
      Probe *probe = &g_array_index (probes, Probe, i);
      show_ping (probe, ping, nadirs[probe->anchor.side]);
    }
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  GArray *probes = ((Prober *) stage)->probes;

  for (guint i = 0; i < probes->len; i++) {
    Probe *probe = &g_array_index (probes, Probe, i);
    if (probe->landmark && !isfinite (probe->landmark->latitude))
      g_clear_pointer (&probe->landmark, g_free);
    if (probe->peak_echo == 0)
      probe->peak = probe->anchor;
  }
}

static void
clear_probe (gpointer data)
{
  g_free (((Probe *) data)->landmark);
}

GArray *
probes_new (void)
{
  GArray *probes = g_array_new (FALSE, FALSE, sizeof (Probe));
  g_array_set_clear_func (probes, clear_probe);
  return probes;
}

Stage *
prober_new (GArray *probes, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish };
  Prober *self = stage_new (&klass, sizeof *self, notes);

  g_array_sort (probes, timed_compare);
  self->probes = probes;
  return &self->stage;
}
