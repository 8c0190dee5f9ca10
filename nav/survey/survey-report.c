/* Gathers the data for the pages "survey" and "sheets" in nav/report, whose scripts say what each member means. */
#include "survey-report.h"

#include "angle.h"
#include "covariance2.h"
#include "slam-report.h"
#include "utc.h"

#define MOST_CONTACTS 5000 /* in the report; each picture takes 2 to 5 kB */
#define MOST_GAPS 500

static void
add_time (JsonBuilder *data, const char *name, gint64 time)
{
  json_builder_add_int_value (json_builder_set_member_name (data, name), round_to_milliseconds (time));
}

static void
add_edit (JsonBuilder *data, const KnownContact *known)
{
  json_builder_begin_object (json_builder_set_member_name (data, "edit"));
  report_add_text (data, "status", contact_status_names[known->status]);
  report_add_text (data, "name", known->name ? known->name : "");
  report_add_text (data, "class", known->classification ? known->classification : "");
  report_add_text (data, "note", known->note ? known->note : "");
  report_add_number (data, "length", known->length);
  report_add_number (data, "width", known->width);
  report_add_number (data, "height", known->height);
  json_builder_end_object (data);
}

static void
add_view (JsonBuilder *data, const ReviewedContact *contact)
{
  const SubseaLandmark *landmark = contact->landmark;

  report_add_number (data, "range", landmark->range);
  report_add_number (data, "altitude", landmark->altitude);
  report_add_number (data, "chipPixel", landmark->chip.pixel_size);
  add_time (data, "time", landmark->time);
  report_add_number (data, "side", landmark->side == SUBSEA_PORT ? -1 : 1);
}

static void
add_looks (JsonBuilder *data, const ReviewedContact *contact)
{
  const GArray *anchors = contact->known->anchors;

  report_begin_array (data, "looks");
  for (guint i = 0; i < anchors->len; i++) {
    Anchor anchor = g_array_index (anchors, Anchor, i);
    json_builder_begin_array (data);
    json_builder_add_int_value (data, anchor.time / MILLISECOND);
    report_add_hundredths (data, anchor.side == SUBSEA_PORT ? -anchor.range : anchor.range);
    json_builder_end_array (data);
  }
  json_builder_end_array (data);

  report_begin_array (data, "ownSizes");
  for (gsize i = 0; i < G_N_ELEMENTS (contact->own_sizes); i++)
    report_add_number (data, NULL, contact->own_sizes[i] != 0 ? contact->own_sizes[i] : NAN);
  json_builder_end_array (data);
}

/* Leaves its object open. */
static void
begin_contact (JsonBuilder *data, const SurveyPages *pages, const ReviewedContact *contact)
{
  json_builder_begin_object (data);
  slam_report_add_contact (data, pages->drafts->overview, contact->landmark, TRUE);
  report_add_text (data, "label", contact->known->id);
  report_add_text (data, "origin", contact->origin);
  add_edit (data, contact->known);
  add_view (data, contact);
}

/* What has been edited is never left out. */
static int
compare_interest (gconstpointer a, gconstpointer b)
{
  const ReviewedContact *first = *(ReviewedContact *const *) a, *second = *(ReviewedContact *const *) b;
  int edited = known_contact_is_edited (second->known) - known_contact_is_edited (first->known);
  return edited != 0 ? edited : slam_report_compare_interest (first->landmark, second->landmark);
}

static void
add_contacts (JsonBuilder *data, const SurveyPages *pages)
{
  const GArray *all = pages->review->contacts;
  g_autoptr (GPtrArray) contacts = g_ptr_array_new ();

  for (guint i = 0; i < all->len; i++)
    g_ptr_array_add (contacts, &g_array_index (all, ReviewedContact, i));
  g_ptr_array_sort (contacts, compare_interest);

  report_begin_array (data, "contacts");
  for (guint i = 0; i < MIN (contacts->len, MOST_CONTACTS); i++) {
    begin_contact (data, pages, contacts->pdata[i]);
    add_looks (data, contacts->pdata[i]);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
  report_add_number (data, "contactCount", contacts->len);
}

static void
add_lines (JsonBuilder *data, const GArray *lines)
{
  report_begin_array (data, "lines");
  for (guint i = 0; i < lines->len; i++) {
    const SurveyLine *line = &g_array_index (lines, SurveyLine, i);
    json_builder_begin_object (data);
    report_add_text (data, "file", line->name);
    add_time (data, "first", line->first);
    add_time (data, "last", line->last);
    report_add_number (data, "length", line->length);
    report_add_number (data, "heading", degrees (line->heading));
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
}

/* An area may reach far beyond the mosaic. */
static void
add_corners (JsonBuilder *data, const Overview *overview, const Vec2 *corners, guint count)
{
  json_builder_begin_array (data);
  for (guint i = 0; i < count; i++) {
    Vec2 place = overview_project (overview, corner_to_place (corners[i]));
    if (isfinite (place.x)) {
      report_add_hundredths (data, place.x);
      report_add_hundredths (data, place.y);
    }
  }
  json_builder_end_array (data);
}

static void
add_rings (JsonBuilder *data, const Overview *overview, const Shape *shape)
{
  for (guint i = 0; i < shape->len; i++)
    add_corners (data, overview, ring_corners (shape->pdata[i]), ((const Ring *) shape->pdata[i])->len);
}

static void
add_coverage (JsonBuilder *data, const Coverage *coverage, const Overview *overview)
{
  json_builder_begin_object (json_builder_set_member_name (data, "coverage"));
  report_add_number (data, "area", coverage->size);
  report_add_number (data, "once", coverage->once);
  report_add_number (data, "twice", coverage->twice);
  report_add_number (data, "isOwnOutline", coverage->is_own_outline);
  report_add_number (data, "gapCount", coverage->gaps->len);
  report_add_number (data, "largestGap", coverage->gaps->len > 0 ? g_array_index (coverage->gaps, Gap, 0).size : 0);

  report_begin_array (data, "outline");
  for (guint i = 0; i < coverage->outline->len; i++)
    add_rings (data, overview, coverage->outline->pdata[i]);
  json_builder_end_array (data);

  report_begin_array (data, "gaps");
  for (guint i = 0; i < MIN (coverage->gaps->len, MOST_GAPS); i++)
    add_rings (data, overview, g_array_index (coverage->gaps, Gap, i).shape);
  json_builder_end_array (data);

  report_begin_array (data, "lines");
  for (guint i = 0; i < coverage->lines->len; i++) {
    const FillLine *line = &g_array_index (coverage->lines, FillLine, i);
    add_corners (data, overview, (Vec2[]){ line->from, line->to }, 2);
  }
  json_builder_end_array (data);
  json_builder_end_object (data);
}

gboolean
survey_report_write (const SurveyPages *pages, const Notes *notes, GError **error)
{
  const SlamDrafts *drafts = pages->drafts;
  g_autoptr (JsonBuilder) data = report_begin (notes);

  slam_report_add_mosaic (data, drafts->outcome, drafts->overview);
  slam_report_add_correction (data, drafts->outcome, drafts->overview);
  add_contacts (data, pages);
  add_lines (data, pages->lines);
  bottom_picture_report (pages->waterfall, data, drafts->outcome->track, drafts->overview);
  if (pages->coverage)
    add_coverage (data, pages->coverage, drafts->overview);

  report_add_text (data, "edits", pages->edits);
  report_begin_array (data, "unfit");
  for (guint i = 0; i < pages->review->unfit->len; i++)
    report_add_text (data, NULL, pages->review->unfit->pdata[i]);
  json_builder_end_array (data);
  return report_finish (data, drafts->report, "slam survey", "Side-scan survey", error);
}

/* A CRS in degrees has no easting and northing to give. */
static void
add_certainty (JsonBuilder *data, const SubseaLandmark *landmark, Projection *grid)
{
  Ellipse ellipse = covariance2_ellipse (covariance2_load (landmark->covariance));
  MapPoint point;

  report_add_pair (data, "chipSize", vec2 (landmark->chip.width, landmark->chip.height));
  report_add_pair (data, "sigmas", vec2 (ellipse.major, ellipse.minor));
  report_add_number (data, "sigmaDirection", degrees (ellipse.orientation));
  report_add_number (data, "heightSigma", landmark->height_sigma > 0 ? landmark->height_sigma : NAN);
  report_add_number (data, "heading", degrees (angle_wrap_positive (landmark->heading)));
  if (projection_unit (grid) > 0 &&
      projection_forward (grid, (GeoPoint){ landmark->latitude, landmark->longitude }, &point))
    report_add_pair (data, "grid", vec2 (point.x, point.y));
}

gboolean
survey_sheets_write (const SurveyPages *pages, const char *path, const Notes *notes, GError **error)
{
  const SlamDrafts *drafts = pages->drafts;
  g_autoptr (Projection) grid = projection_new (drafts->crs, error);
  if (!grid)
    return FALSE;

  g_autoptr (JsonBuilder) data = report_begin (notes);

  slam_report_add_mosaic (data, drafts->outcome, drafts->overview);
  report_add_text (data, "crs", drafts->crs);
  report_add_text (data, "version", SUBSEA_VERSION);
  report_add_number (data, "hasTrackError", isfinite (track_at (drafts->outcome->track, 0)->pose.sigma_north));

  report_begin_array (data, "contacts");
  for (guint i = 0; i < pages->review->contacts->len; i++) {
    const ReviewedContact *contact = &g_array_index (pages->review->contacts, ReviewedContact, i);
    if (contact->known->status == CONTACT_REJECTED)
      continue;

    begin_contact (data, pages, contact);
    add_certainty (data, contact->landmark, grid);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
  return report_finish (data, path, "sheets", "Contact sheets", error);
}
