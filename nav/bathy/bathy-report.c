/* Gathers the data for the page "bathy" in nav/report, whose script says what each member means. */
#include "bathy-report.h"

#include "angle.h"
#include "utc.h"

#define MOST_LINKS 1000
#define OUTLYING_DEPTHS 0.002 /* the share at each end that the colours do not follow */
#define OUTLYING_ERRORS 0.05
#define LEAST_ERROR_SPAN 3 /* times the median error, so that a map that agrees with itself looks calm */

static Vec2
to_metres (const Cloud *cloud, Vec2 cell)
{
  return vec2_scale (vec2_sub (cell, vec2 (cloud->box.column, cloud->box.row)), cloud->resolution);
}

static Vec2
locate (GeoPoint point, gconstpointer cloud)
{
  return to_metres (cloud, cloud_locate (cloud, point));
}

/* Takes over @png. */
static void
add_picture (JsonBuilder *data, const char *name, const Cloud *cloud, const Thumbnail *thumbnail, GBytes *png)
{
  Vec2 corner = to_metres (cloud, vec2 (thumbnail->box.column, thumbnail->box.row));
  Vec2 size = vec2_scale (vec2 (thumbnail->width, thumbnail->height), thumbnail->factor * cloud->resolution);

  report_add_picture (data, name, "image/png", png, corner, size);
  g_bytes_unref (png);
}

/* Before and after share their colours. */
static void
add_pictures (JsonBuilder *data, const BathyReport *report)
{
  const Cloud *cloud = report->cloud;
  const DepthGrid *after = report->after, *before = report->before;
  double worst = fmax (thumbnail_find_quantile ((before ? before : after)->errors, 1 - OUTLYING_ERRORS),
                       LEAST_ERROR_SPAN * thumbnail_find_quantile (after->errors, 0.5));
  Ramp errors = ramp_for_errors (0, worst);
  Ramp depths = ramp_for_depths (thumbnail_find_quantile (after->depths, OUTLYING_DEPTHS),
                                 thumbnail_find_quantile (after->depths, 1 - OUTLYING_DEPTHS));

  ramp_report (&depths, "depthRamp", data);
  ramp_report (&errors, "errorRamp", data);
  add_picture (data, "after", cloud, after->depths,
               thumbnail_draw_relief (after->depths, &depths, cloud->resolution));
  add_picture (data, "errorAfter", cloud, after->errors, thumbnail_draw (after->errors, &errors));
  if (before) {
    add_picture (data, "before", cloud, before->depths,
                 thumbnail_draw_relief (before->depths, &depths, cloud->resolution));
    add_picture (data, "errorBefore", cloud, before->errors, thumbnail_draw (before->errors, &errors));
  }
  report_add_number (data, "pixel", after->depths->factor * cloud->resolution);
  report_add_number (data, "north", degrees (cloud->north));
}

static const char *
link_verdict_text (SubseaLinkVerdict verdict)
{
  static const char *const texts[] = { "accepted", "too little overlap", "ambiguous", "poor fit", "contradicted" };
  return verdict < G_N_ELEMENTS (texts) ? texts[verdict] : "refused";
}

static void
add_link (JsonBuilder *data, const BathyReport *report, const SubseaSubmapLink *link)
{
  gint64 start = track_at (report->cloud->outcome->slam->track, 0)->time;

  json_builder_begin_object (data);
  report_add_text (data, "verdict", link_verdict_text (link->verdict));
  report_add_pair (data, "place", locate ((GeoPoint){ link->latitude, link->longitude }, report->cloud));
  report_add_pair (data, "submaps", vec2 (link->submaps[0], link->submaps[1]));
  report_add_pair (data, "times",
                   vec2 (utc_to_seconds (link->times[0]) - utc_to_seconds (start),
                         utc_to_seconds (link->times[1]) - utc_to_seconds (start)));
  report_add_number (data, "overlap", link->overlap);
  report_add_number (data, "gapBefore", link->original_gap);
  report_add_number (data, "gapAfter", link->gap);
  report_add_number (data, "misfit", link->misfit);
  report_add_number (data, "directions", link->directions);
  json_builder_end_object (data);
}

/* Of too many, an even sample. */
static void
add_links (JsonBuilder *data, const BathyReport *report)
{
  GTree *links = report->cloud->outcome->links;
  guint stride = g_tree_nnodes (links) / (MOST_LINKS + 1) + 1, count = 0, accepted = 0;

  report_begin_array (data, "links");
  for (GTreeNode *node = g_tree_node_first (links); node; node = g_tree_node_next (node)) {
    const SubseaSubmapLink *link = g_tree_node_value (node);
    accepted += link->verdict == SUBSEA_LINK_ACCEPTED;
    if (count++ % stride == 0)
      add_link (data, report, link);
  }
  json_builder_end_array (data);
  report_add_number (data, "linkCount", count);
  report_add_number (data, "acceptedCount", accepted);
}

static void
add_corrections (JsonBuilder *data, const BathyOutcome *outcome)
{
  report_add_number (data, "largestMove", outcome->largest_move > LEAST_MOVE ? outcome->largest_move : 0);
  report_begin_array (data, "heads");
  for (const SubseaHeadOffsets *head = outcome->heads; head < outcome->heads + G_N_ELEMENTS (outcome->heads);
       head++) {
    if (head->header.size == 0)
      continue;
    json_builder_begin_object (data);
    report_add_pair (data, "roll", vec2 (degrees (head->roll), degrees (head->sigma_roll)));
    report_add_pair (data, "pitch", vec2 (degrees (head->pitch), degrees (head->sigma_pitch)));
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
}

gboolean
bathy_report_write (const char *location, const BathyReport *report, const Notes *notes, GError **error)
{
  g_autoptr (JsonBuilder) data = report_begin (notes);

  slam_outcome_report (report->cloud->outcome->slam, data, locate, report->cloud);
  add_pictures (data, report);
  add_links (data, report);
  add_corrections (data, report->cloud->outcome);
  report_add_number (data, "beams", report->beams);
  return report_finish (data, location, "bathy", "Bathymetric survey", error);
}
