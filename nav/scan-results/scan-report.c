/* Gathers the data for the page "scan" in nav/report, whose script says what each member means. */
#include "scan-report.h"

#include "png-writer.h"
#include "records.h"
#include "report.h"
#include "utc.h"

#define MOST_SIDE 2048 /* pixels */
#define MOST_BELIEFS 1500

/* Water and walls are the brighter the more certain they are, so a stray beam hardly shows. */
static void
fill_colours (Colour colours[256])
{
  for (guint odds = 0; odds < 256; odds++) {
    double certainty = CLAMP ((double) ((int) odds - ODDS_EVEN) / (ODDS_OCCUPIED - ODDS_EVEN), 0, 1);
    double water = CLAMP ((double) (ODDS_EVEN - (int) odds) / (ODDS_EVEN - ODDS_FREE), 0, 1);
    colours[odds] =
        odds_are_occupied (odds)
            ? (Colour){ (guint8) (170 + 85 * certainty), (guint8) (115 + 105 * certainty),
                        (guint8) (50 + 70 * certainty) }
            : (Colour){ (guint8) (18 + 8 * water), (guint8) (30 + 28 * water), (guint8) (40 + 44 * water) };
  }
}

/* A pixel of a large plan takes the greatest of its cells, so that no wall is lost. */
static void
add_plan (JsonBuilder *data, const OctreePlan *plan)
{
  guint factor = (MAX (plan->width, plan->height) + MOST_SIDE - 1) / MOST_SIDE;
  guint width = (plan->width + factor - 1) / factor, height = (plan->height + factor - 1) / factor;
  g_autofree guint8 *pixels = g_malloc0 ((gsize) width * height);
  Colour colours[256];

  for (gsize row = 0; row < plan->height; row++)
    for (gsize column = 0; column < plan->width; column++) {
      guint8 *pixel = &pixels[row / factor * width + column / factor];
      *pixel = MAX (*pixel, plan->odds[row * plan->width + column]);
    }

  fill_colours (colours);
  g_autoptr (GBytes) image = png_from_pixels (pixels, width, height, PNG_PIXELS_MASKED_LEVELS, colours);
  report_add_number (data, "pixel", factor * plan->resolution);
  report_add_picture (data, "plan", "image/png", image, vec2 (plan->west, -plan->north),
                      vec2_scale (vec2 (width, height), factor * plan->resolution));
}

/* Of each run of them the least confident, so that no doubt is lost. */
static void
add_beliefs (JsonBuilder *data, const GArray *beliefs, gint64 start)
{
  guint stride = beliefs->len / MOST_BELIEFS + 1;

  report_begin_array (data, "beliefs");
  for (guint first = 0; first < beliefs->len; first += stride) {
    const SubseaScanBelief *least = &g_array_index (beliefs, SubseaScanBelief, first);
    for (guint i = first; i < MIN (first + stride, beliefs->len); i++)
      if (g_array_index (beliefs, SubseaScanBelief, i).confidence < least->confidence)
        least = &g_array_index (beliefs, SubseaScanBelief, i);

    json_builder_begin_object (data);
    report_add_number (data, "time", utc_to_seconds (least->time - start));
    report_add_number (data, "confidence", least->confidence);
    report_add_number (data, "fit", least->fit);
    report_add_number (data, "particles", least->particles);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
}

static void
add_track (JsonBuilder *data, const ScanOutcome *outcome, GeoPoint origin)
{
  const Track *track = outcome->slam->track;
  g_autoptr (GArray) originals = g_array_new (FALSE, FALSE, sizeof (OriginalPose));
  LocalPlane plane =
      local_plane_at (isfinite (origin.latitude) ? origin : pose_position (&track_at (track, 0)->pose));

  for (guint i = 0; i < track->poses->len; i++) {
    SubseaPose pose;
    if (!track_find_pose (outcome->slam->followed, track_at (track, i)->time, &pose))
      pose = POSE_UNKNOWN;
    OriginalPose original = { pose_position (&pose), pose.heading };
    g_array_append_val (originals, original);
  }
  report_add_track (data, &(ReportTrack){ track, originals, report_locate_on_plane, &plane });
}

gboolean
scan_report_write (const char *location, const ScanOutcome *outcome, const OctreePlan *plan, GeoPoint origin,
                   const Notes *notes, GError **error)
{
  gint64 start = track_at (outcome->slam->track, 0)->time;
  g_autoptr (JsonBuilder) data = report_begin (notes);

  report_add_origin (data, start, outcome->slam->files);
  add_track (data, outcome, origin);
  add_beliefs (data, outcome->beliefs, start);
  report_add_number (data, "confident", SUBSEA_SCAN_CONFIDENT);
  if (plan->width > 0)
    add_plan (data, plan);
  return report_finish (data, location, "scan", "Scanning sonar map", error);
}
