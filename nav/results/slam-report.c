/* Gathers the data for the page "slam" in nav/report, whose script says what each member means. */
#include "slam-report.h"

#include "angle.h"
#include "jpeg-writer.h"
#include "order.h"
#include "report.h"
#include "scalar.h"
#include "utc.h"

#define MOST_CLOSURES 2000
#define MOST_CONTACTS 1000
#define MOST_CHIPS 400

static void
add_picture (JsonBuilder *data, const char *name, const OverviewPicture *picture)
{
  if (picture->jpeg)
    report_add_picture (data, name, "image/jpeg", picture->jpeg, picture->corner, picture->size);
}

static double
seconds_into (const SlamOutcome *outcome, gint64 time)
{
  return utc_to_seconds (time - track_at (outcome->track, 0)->time);
}

static Vec2
locate (GeoPoint point, gconstpointer overview)
{
  return overview_locate (overview, point);
}

static void
add_closure (JsonBuilder *data, const SlamOutcome *outcome, const Overview *overview, const SubseaClosure *closure)
{
  static const char *const names[] = { "object", "texture", "control" };

  json_builder_begin_object (data);
  report_add_text (data, "evidence", closure->evidence < G_N_ELEMENTS (names) ? names[closure->evidence] : "other");
  report_add_pair (data, "place", overview_locate (overview, (GeoPoint){ closure->latitude, closure->longitude }));
  report_add_pair (data, "times",
                   vec2 (seconds_into (outcome, closure->times[0]), seconds_into (outcome, closure->times[1])));
  report_add_number (data, "contact", closure->landmark);
  report_add_number (data, "gapBefore", closure->original_gap);
  report_add_number (data, "gapAfter", closure->gap);
  json_builder_end_object (data);
}

/* Of too many, an even sample. */
static void
add_closures (JsonBuilder *data, const SlamOutcome *outcome, const Overview *overview)
{
  guint stride = g_tree_nnodes (outcome->closures) / (MOST_CLOSURES + 1) + 1, count = 0;

  report_begin_array (data, "closures");
  for (GTreeNode *node = g_tree_node_first (outcome->closures); node; node = g_tree_node_next (node))
    if (count++ % stride == 0)
      add_closure (data, outcome, overview, g_tree_node_value (node));
  json_builder_end_array (data);
  report_add_number (data, "closureCount", count);
}

void
slam_report_add_contact (JsonBuilder *data, const Overview *overview, const SubseaLandmark *contact,
                         gboolean has_chip)
{
  report_add_number (data, "id", contact->id);
  report_add_text (data, "kind", contact_class_name (contact->classification));
  report_add_pair (data, "place", overview_locate (overview, (GeoPoint){ contact->latitude, contact->longitude }));
  report_add_number (data, "latitude", degrees (contact->latitude));
  report_add_number (data, "longitude", degrees (angle_wrap (contact->longitude)));
  report_add_number (data, "sigma", sqrt (contact->covariance[0] + contact->covariance[2]));
  report_add_number (data, "height", contact->height != 0 ? contact->height : NAN); /* 0 is for no shadow */
  report_add_number (data, "length", contact->length);
  report_add_number (data, "width", contact->width);
  report_add_number (data, "orientation", degrees (contact->orientation));
  report_add_number (data, "confidence", contact->confidence);
  report_add_number (data, "sightings", contact->sightings);
  report_add_number (data, "isCut", (contact->flags & SUBSEA_LANDMARK_CUT) != 0);

  const SubseaChip *chip = &contact->chip;
  if (has_chip && chip->width > 0 && chip->height > 0 && MAX (chip->width, chip->height) <= 256) {
    g_autoptr (GBytes) jpeg =
        jpeg_from_pixels (subsea_landmark_chip (contact), chip->width, chip->height, overview->chip_colours);
    report_add_image (data, "chip", "image/jpeg", jpeg);
  }
}

int
slam_report_compare_interest (const SubseaLandmark *first, const SubseaLandmark *second)
{
  double difference =
      known_or (second->confidence * second->length, 0) - known_or (first->confidence * first->length, 0);
  return COMPARE (difference, 0);
}

static int
compare_interest (gconstpointer a, gconstpointer b)
{
  return slam_report_compare_interest (*(SubseaLandmark *const *) a, *(SubseaLandmark *const *) b);
}

static void
add_contacts (JsonBuilder *data, const SlamOutcome *outcome, const Overview *overview)
{
  g_autoptr (GPtrArray) contacts = contact_list_get (outcome->contacts);
  g_ptr_array_sort (contacts, compare_interest);

  report_begin_array (data, "contacts");
  for (guint i = 0; i < MIN (contacts->len, MOST_CONTACTS); i++) {
    json_builder_begin_object (data);
    slam_report_add_contact (data, overview, contacts->pdata[i], i < MOST_CHIPS);
    json_builder_end_object (data);
  }
  json_builder_end_array (data);
  report_add_number (data, "contactCount", contacts->len);
}

void
slam_report_add_mosaic (JsonBuilder *data, const SlamOutcome *outcome, const Overview *overview)
{
  report_add_origin (data, track_at (outcome->track, 0)->time, outcome->files);
  report_add_pair (data, "size", overview->size);
  report_add_number (data, "pixel", overview->resolution);
  report_add_number (data, "north", degrees (overview_get_north (overview)));
  add_picture (data, "after", &overview->after);
}

void
slam_report_add_correction (JsonBuilder *data, const SlamOutcome *outcome, const Overview *overview)
{
  add_picture (data, "before", &overview->before);
  report_add_track (data, &(ReportTrack){ outcome->track, outcome->originals, locate, overview });
  add_closures (data, outcome, overview);
}

gboolean
slam_report_write (const char *location, const SlamOutcome *outcome, const Overview *overview, const Notes *notes,
                   GError **error)
{
  g_autoptr (JsonBuilder) data = report_begin (notes);

  slam_report_add_mosaic (data, outcome, overview);
  slam_report_add_correction (data, outcome, overview);
  add_contacts (data, outcome, overview);
  return report_finish (data, location, "slam", "Side-scan survey", error);
}
