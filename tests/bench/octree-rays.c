/* Inserts a file of rays, six floats each, into our octree. Writes the map, and prints the processor's seconds.
 *
 *   octree-rays RAYS RESOLUTION MAP [RAYS-A-FAN]
 *
 * With the last, each fan of rays is mapped as the mapper would: as one beam, with all the cells between them.
 */
#include "angle.h"
#include "beam-model.h"
#include "octomap-file.h"
#include "output-file.h"

#include <stdlib.h>
#include <time.h>

static gboolean
read_ray (FILE *rays, Vec3 *from, Vec3 *to)
{
  float ray[6];
  if (ferror (rays) || fread (ray, sizeof ray, 1, rays) != 1)
    return FALSE;

  *from = vec3 (ray[0], ray[1], ray[2]);
  *to = vec3 (ray[3], ray[4], ray[5]);
  return TRUE;
}

static void
insert_rays (Octree *tree, FILE *rays)
{
  Evidence hit = evidence_from_probability (0.7), miss = evidence_from_probability (0.4);

  for (Vec3 from, to; read_ray (rays, &from, &to);)
    octree_insert_ray (tree, from, to, &miss, &hit);
}

static void
insert_fans (Octree *tree, FILE *rays, guint rays_a_fan)
{
  BeamModel model = beam_model_make ();
  Vec3 from, to;

  for (guint i = 0; read_ray (rays, &from, &to); i++) {
    Vec3 way = vec3_sub (to, from);
    SubseaScanBeam beam = { .bearing = atan2 (way.x, way.y),
                            .vertical_beam = 35 * DEGREE,
                            .horizontal_beam = 3 * DEGREE,
                            .spacing = 0.1,
                            .count = 400,
                            .echo_range = { vec3_norm (way), NAN },
                            .clear_range = vec3_norm (way) };
    if (i % rays_a_fan == rays_a_fan / 2)
      beam_model_apply (&model, &beam, from, 0, 0, tree);
  }
}

int
main (int argc, char **argv)
{
  FILE *rays = argc >= 4 ? fopen (argv[1], "rb") : NULL;
  if (!rays)
    return 2;

  g_autoptr (Octree) tree = octree_new (g_ascii_strtod (argv[2], NULL), (GeoPoint){ NAN, NAN });
  guint rays_a_fan = argc > 4 ? strtoul (argv[4], NULL, 10) : 0;
  clock_t start = clock ();
  if (rays_a_fan > 0)
    insert_fans (tree, rays, rays_a_fan);
  else
    insert_rays (tree, rays);
  printf ("%f\n", (double) (clock () - start) / CLOCKS_PER_SEC);
  fclose (rays);

  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (OutputFile) map = output_file_new (argv[3], NULL);
  return !(map && octomap_write (tree, output_file_stream (map), argv[3], notes) && output_file_commit (map, NULL));
}
