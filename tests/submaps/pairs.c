/* For the benchmark: `pairs FOLDER` registers pairs of simulated sub-maps whose true pose is known. It prints a
 * line of JSON for each, and writes its two clouds, as floats of x, y and depth, for the peer. */
#include "angle.h"
#include "registration.h"
#include "sim-source.h"
#include "soundings.h"

#include <stdio.h>

#define PINGS 70  /* in a sub-map, as the builder cuts this survey */
#define CELL 0.78 /* m, likewise */
#define ROUNDS 5
#define LEAST_AREA 300.0 /* m² */

typedef struct {
  const SimSurvey *survey;
  GPtrArray *clouds; /* of arrays of SurfacePoint, each about its first ping */
  GArray *origins;   /* of Pose2 */
} Clouds;

static void
gather (SubseaRecord *record, gpointer data)
{
  Clouds *self = data;
  const SubseaSoundings *ping = record_as_soundings (record);
  if (!ping)
    return;

  Pose2 vehicle = { local_plane_from_geo (&self->survey->plane, pose_position (&ping->pose)), ping->pose.heading };
  if (ping->number % PINGS == 0) {
    g_ptr_array_add (self->clouds, g_array_new (FALSE, FALSE, sizeof (SurfacePoint)));
    g_array_append_val (self->origins, vehicle);
  }

  Pose2 from_world = pose2_inverse (g_array_index (self->origins, Pose2, self->origins->len - 1));
  Fan fan = fan_new (ping, &ping->pose, (Quat){ 1, 0, 0, 0 });
  for (guint beam = 0; beam < ping->count; beam++) {
    Vec3 point = fan_place (&fan, soundings_get (ping, beam));
    Vec2 place =
        pose2_compose (from_world, (Pose2){ vec2_add (vehicle.position, vec2 (point.x, point.y)) }).position;
    if (sounding_is_valid (point))
      g_array_append_vals (self->clouds->pdata[self->clouds->len - 1],
                           &(SurfacePoint){ place.x, place.y, point.z, 1 }, 1);
  }
}

static Surface *
grid (const GArray *cloud)
{
  return surface_new ((const SurfacePoint *) (gconstpointer) cloud->data, cloud->len, CELL);
}

static void
write_cloud (const char *folder, guint index, const GArray *cloud)
{
  g_autofree char *path = g_strdup_printf ("%s/%u.xyz", folder, index);
  FILE *stream = fopen (path, "wb");

  g_assert_nonnull (stream);
  for (guint i = 0; i < cloud->len; i++)
    fwrite (&g_array_index (cloud, SurfacePoint, i), sizeof (float), 3, stream);
  fclose (stream);
}

static void
print_pose (const char *name, Pose2 pose)
{
  printf ("\"%s\": [%.6f, %.6f, %.8f], ", name, pose.position.x, pose.position.y, pose.angle);
}

/* From the raw clouds, with the search that the product would make for a guess that is as poor as this one. */
static void
time_pair (const GArray *earlier_cloud, const GArray *later_cloud, Pose2 guess)
{
  gint64 gridding = G_MAXINT64, refining = G_MAXINT64, searching = G_MAXINT64;

  for (guint round = 0; round < ROUNDS; round++) {
    gint64 start = g_get_monotonic_time ();
    g_autofree Surface *earlier = grid (earlier_cloud), *later = grid (later_cloud);
    gint64 gridded = g_get_monotonic_time ();
    g_autoptr (Registration) plain = registration_new (earlier, later, guess, (Covariance2){ 0 });
    gint64 refined = g_get_monotonic_time ();
    g_autoptr (Registration) searched = registration_new (earlier, later, guess, (Covariance2){ 0.25, 0, 0.25 });

    searching = MIN (searching, g_get_monotonic_time () - refined);
    refining = MIN (refining, refined - gridded);
    gridding = MIN (gridding, gridded - start);
    if (round == 0) {
      print_pose ("icp", plain->pose);
      print_pose ("searched", searched->pose);
    }
  }
  printf ("\"gridding_s\": %g, \"icp_s\": %g, \"searched_s\": %g}\n", gridding / 1e6, refining / 1e6,
          searching / 1e6);
}

static void
try_pair (const Clouds *self, guint a, guint b, GRand *random)
{
  g_autofree Surface *earlier = grid (self->clouds->pdata[a]), *later = grid (self->clouds->pdata[b]);
  Pose2 truth = pose2_compose (pose2_inverse (g_array_index (self->origins, Pose2, a)),
                               g_array_index (self->origins, Pose2, b));
  if (surfaces_overlap (earlier, later, truth, &(Vec2){ 0 }) < LEAST_AREA)
    return;

  Pose2 error = { vec2_rotate (vec2 (0.7, 0), g_rand_double_range (random, -G_PI, G_PI)),
                  g_rand_double_range (random, -1, 1) * DEGREE };
  printf ("{\"clouds\": [%u, %u], ", a, b);
  print_pose ("truth", truth);
  print_pose ("guess", pose2_compose (truth, error));
  time_pair (self->clouds->pdata[a], self->clouds->pdata[b], pose2_compose (truth, error));
}

int
main (int argc, char **argv)
{
  if (argc != 2)
    return 2;

  SimOptions options = sim_options_default;
  options.payload = SIM_PAYLOAD_MULTIBEAM;
  options.ping_pose = SIM_POSE_TRUE;
  options.imu = FALSE;
  options.lines = 4;
  options.line_length = 160;
  options.multibeam.head_roll = options.multibeam.spikes = 0;

  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Stage) source = sim_source_new (&options, NULL, notes);
  g_autoptr (GPtrArray) clouds = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_autoptr (GArray) origins = g_array_new (FALSE, FALSE, sizeof (Pose2));
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  Clouds self = { sim_source_survey (source), clouds, origins };
  stage_run (stage_chain (source, stage_new_callback (gather, &self, notes), NULL));

  for (guint later = 0; later < clouds->len; later++) {
    write_cloud (argv[1], later, clouds->pdata[later]);
    for (guint earlier = 0; earlier < later; earlier++)
      try_pair (&self, earlier, later, random);
  }
  return 0;
}
