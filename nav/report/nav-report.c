/* Gathers the data of the navigation report. As the mission grows, the track is thinned and time bins are joined.
 */
#include "nav-report.h"

#include "angle.h"
#include "even-sample.h"
#include "location.h"
#include "pose.h"
#include "report.h"
#include "utc.h"

#include <string.h>

#define MOST_POINTS 2048
#define BINS 512
#define FIRST_BIN_WIDTH (SUBSEA_SECOND / 10)
#define MOST_FILES 40 /* that are listed */

/* The innovations of one sensor in one span of time. All but @rejected are of the accepted ones. */
typedef struct {
  double accepted, rejected;
  double nis, dimensions; /* sums */
  struct {
    double count, least, most, sigma_sum;
  } axes[3];
} Bin;

static const SubseaKind sensor_kinds[] = { SUBSEA_KIND_DVL, SUBSEA_KIND_DEPTH, SUBSEA_KIND_ATTITUDE,
                                           SUBSEA_KIND_FIX };
static const char *const sensor_names[] = { "dvl", "depth", "attitude", "fix" };
#define SENSORS G_N_ELEMENTS (sensor_kinds)

typedef struct {
  Stage stage;
  OutputFile *file;
  GPtrArray *files;
  gboolean has_origin;
  gint64 origin;

  EvenSample points; /* of SubseaTrackPoint */
  SubseaTrackPoint last;
  double distance, largest_sigma;

  gint64 bin_width;
  Bin bins[SENSORS][BINS];
} NavReport;

/* Never negative. */
static gint64
since_origin (NavReport *self, gint64 time)
{
  time = MAX (time, 0);
  self->origin = self->has_origin ? self->origin : time;
  self->has_origin = TRUE;
  return MAX (time - self->origin, 0);
}

/* By the speed where it is known, since a filter's corrections make its track longer than the path. */
static double
measure_step (const SubseaTrackPoint *from, const SubseaTrackPoint *to)
{
  double speed = hypot (from->velocity[0] + to->velocity[0], from->velocity[1] + to->velocity[1]) / 2;
  double duration = fabs (utc_to_seconds (to->time) - utc_to_seconds (from->time));
  return isfinite (speed) ? speed * duration
                          : geo_distance (pose_position (&from->pose), pose_position (&to->pose));
}

/* A point that is kept also shows the coasting of those that are dropped after it. */
static void
keep_flags (gpointer kept, gconstpointer dropped)
{
  ((SubseaTrackPoint *) kept)->pose.flags |= ((const SubseaTrackPoint *) dropped)->pose.flags;
}

static void
add_point (NavReport *self, const SubseaTrackPoint *point)
{
  since_origin (self, point->time);
  if (self->points.seen > 0)
    self->distance += measure_step (&self->last, point);
  self->largest_sigma = fmax (self->largest_sigma, hypot (point->pose.sigma_north, point->pose.sigma_east));
  self->last = *point;
  even_sample_add (&self->points, point);
}

static Bin
join_bins (Bin a, const Bin *b)
{
  a.accepted += b->accepted;
  a.rejected += b->rejected;
  a.nis += b->nis;
  a.dimensions += b->dimensions;

  for (int i = 0; i < 3; i++) {
    if (b->axes[i].count == 0)
      continue;
    a.axes[i].least = a.axes[i].count > 0 ? fmin (a.axes[i].least, b->axes[i].least) : b->axes[i].least;
    a.axes[i].most = a.axes[i].count > 0 ? fmax (a.axes[i].most, b->axes[i].most) : b->axes[i].most;
    a.axes[i].count += b->axes[i].count;
    a.axes[i].sigma_sum += b->axes[i].sigma_sum;
  }
  return a;
}

static void
widen_bins (NavReport *self)
{
  for (guint sensor = 0; sensor < SENSORS; sensor++) {
    Bin *bins = self->bins[sensor];
    for (guint i = 0; i < BINS / 2; i++)
      bins[i] = join_bins (bins[2 * i], &bins[2 * i + 1]);
    memset (bins + BINS / 2, 0, BINS / 2 * sizeof *bins);
  }
  self->bin_width *= 2;
}

static Bin
bin_of_one (const SubseaInnovation *innovation)
{
  if (innovation->rejected || !isfinite (innovation->nis))
    return (Bin){ .rejected = 1 };

  /* An attitude of one dimension is the heading alone. */
  int first = innovation->kind == SUBSEA_KIND_ATTITUDE && innovation->dimension == 1 ? 2 : 0;
  Bin bin = { .accepted = 1, .nis = innovation->nis, .dimensions = innovation->dimension };
  for (int i = 0; i < MIN (innovation->dimension, 3); i++) {
    bin.axes[first + i].count = 1;
    bin.axes[first + i].least = bin.axes[first + i].most = innovation->residual[i];
    bin.axes[first + i].sigma_sum = innovation->sigma[i];
  }
  return bin;
}

static void
add_innovation (NavReport *self, const SubseaInnovation *innovation)
{
  gint64 time = since_origin (self, innovation->time);
  while (time / self->bin_width >= BINS)
    widen_bins (self);

  Bin one = bin_of_one (innovation);
  for (guint sensor = 0; sensor < SENSORS; sensor++)
    if (sensor_kinds[sensor] == innovation->kind) {
      Bin *bin = &self->bins[sensor][time / self->bin_width];
      *bin = join_bins (*bin, &one);
    }
}

static void
add_file (NavReport *self, const char *path)
{
  g_autofree char *name = g_path_get_basename (path);
  if (self->files->len < MOST_FILES && !g_ptr_array_find_with_equal_func (self->files, name, g_str_equal, NULL))
    g_ptr_array_add (self->files, g_steal_pointer (&name));
}

static void
push (Stage *stage, SubseaRecord *record)
{
  NavReport *self = (NavReport *) stage;

  if (record->kind == SUBSEA_KIND_POSE && pose_has_position (&((SubseaTrackPoint *) record)->pose))
    add_point (self, (SubseaTrackPoint *) record);
  else if (record->kind == SUBSEA_KIND_INNOVATION)
    add_innovation (self, (SubseaInnovation *) record);
  else if (record->kind == SUBSEA_KIND_BOUNDARY)
    add_file (self, subsea_text_get ((SubseaText *) record));
  stage_emit (stage, record);
}

static void
describe_point (NavReport *self, const SubseaTrackPoint *point, const LocalPlane *plane, JsonBuilder *data)
{
  const SubseaPose *pose = &point->pose;
  Vec2 place = local_plane_from_geo (plane, pose_position (pose));

  json_builder_begin_object (data);
  report_add_number (data, "time", utc_to_seconds (since_origin (self, point->time)));
  report_add_number (data, "north", place.x);
  report_add_number (data, "east", place.y);
  report_add_number (data, "depth", pose->depth);
  report_add_number (data, "speed", hypot (point->velocity[0], point->velocity[1]));
  report_add_number (data, "sigmaNorth", pose->sigma_north);
  report_add_number (data, "sigmaEast", pose->sigma_east);
  report_add_number (data, "covariance", pose->covariance_north_east);
  report_add_number (data, "sigmaHeading", degrees (pose->sigma_heading));
  report_add_number (data, "coasting", (pose->flags & SUBSEA_POSE_COASTING) != 0);
  json_builder_end_object (data);
}

static void
describe_track (NavReport *self, JsonBuilder *data)
{
  const SubseaTrackPoint *points = &g_array_index (self->points.items, SubseaTrackPoint, 0);
  LocalPlane plane = local_plane_at (pose_position (&points->pose));
  g_autofree char *start = utc_to_iso (self->origin);

  report_add_text (data, "start", start);
  report_add_number (data, "latitude", degrees (plane.origin.latitude));
  report_add_number (data, "longitude", degrees (plane.origin.longitude));
  report_add_number (data, "distance", self->distance);
  report_add_number (data, "largestSigma", self->largest_sigma);
  report_add_number (data, "smoothed", (points->pose.flags & SUBSEA_POSE_SMOOTHED) != 0);

  report_begin_array (data, "track");
  for (guint i = 0; i < self->points.items->len; i++)
    describe_point (self, &points[i], &plane, data);
  if (points[self->points.items->len - 1].time != self->last.time)
    describe_point (self, &self->last, &plane, data);
  json_builder_end_array (data);
}

static void
describe_bin (const Bin *bin, double time, JsonBuilder *data)
{
  json_builder_begin_object (data);
  report_add_number (data, "time", time);
  report_add_number (data, "accepted", bin->accepted);
  report_add_number (data, "rejected", bin->rejected);
  report_add_number (data, "nis", bin->nis);
  report_add_number (data, "dimensions", bin->dimensions);

  report_begin_array (data, "axes");
  for (int i = 0; i < 3; i++) {
    report_begin_array (data, NULL);
    if (bin->axes[i].count > 0) {
      report_add_number (data, NULL, bin->axes[i].least);
      report_add_number (data, NULL, bin->axes[i].most);
      report_add_number (data, NULL, bin->axes[i].sigma_sum / bin->axes[i].count);
    }
    json_builder_end_array (data);
  }
  json_builder_end_array (data);
  json_builder_end_object (data);
}

static void
describe_sensors (const NavReport *self, JsonBuilder *data)
{
  report_add_number (data, "binWidth", utc_to_seconds (self->bin_width));
  json_builder_begin_object (json_builder_set_member_name (data, "sensors"));

  for (guint sensor = 0; sensor < SENSORS; sensor++) {
    report_begin_array (data, sensor_names[sensor]);
    for (guint i = 0; i < BINS; i++)
      if (self->bins[sensor][i].accepted + self->bins[sensor][i].rejected > 0)
        describe_bin (&self->bins[sensor][i], i * utc_to_seconds (self->bin_width), data);
    json_builder_end_array (data);
  }
  json_builder_end_object (data);
}

static void
finish (Stage *stage)
{
  NavReport *self = (NavReport *) stage;
  if (self->points.seen == 0) {
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "%s: not written, because the data has no track. Put eskf-filter before the report.",
                output_file_name (self->file));
    return;
  }

  g_autoptr (JsonBuilder) data = json_builder_new ();
  json_builder_begin_object (data);
  describe_track (self, data);
  describe_sensors (self, data);
  report_begin_array (data, "files");
  for (guint i = 0; i < self->files->len; i++)
    report_add_text (data, NULL, self->files->pdata[i]);
  json_builder_end_array (data);
  json_builder_end_object (data);

  GError *error = NULL;
  if (!report_write (self->file, "nav", "Navigation report", data, &error))
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  NavReport *self = (NavReport *) stage;

  output_file_free (self->file);
  even_sample_clear (&self->points);
  g_ptr_array_unref (self->files);
}

Stage *
nav_report_new (const NavReportOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  GError *error = NULL;
  g_autofree char *path = options->location ? location_to_path (options->location, &error) : NULL;
  OutputFile *file = error ? NULL : output_file_new (path, &error);
  if (!file) {
    notes_take_error (notes, error);
    return NULL;
  }

  NavReport *self = stage_new (&klass, sizeof *self, notes);
  self->file = file;
  self->files = g_ptr_array_new_with_free_func (g_free);
  self->points = even_sample_make (sizeof (SubseaTrackPoint), MOST_POINTS, keep_flags);
  self->largest_sigma = NAN;
  self->bin_width = FIRST_BIN_WIDTH;
  return &self->stage;
}
