/* Inserts a file of rays, six floats each, into our octree. Writes the map, and prints the processor's seconds. */
#include "octomap-file.h"
#include "output-file.h"

#include <time.h>

int
main (int argc, char **argv)
{
  FILE *rays = argc == 4 ? fopen (argv[1], "rb") : NULL;
  if (!rays)
    return 2;

  g_autoptr (Octree) tree = octree_new (g_ascii_strtod (argv[2], NULL), (GeoPoint){ NAN, NAN });
  Evidence hit = evidence_from_probability (0.7), miss = evidence_from_probability (0.4);
  clock_t start = clock ();
  for (float ray[6]; !ferror (rays) && fread (ray, sizeof ray, 1, rays) == 1;)
    octree_insert_ray (tree, vec3 (ray[0], ray[1], ray[2]), vec3 (ray[3], ray[4], ray[5]), &miss, &hit);
  printf ("%f\n", (double) (clock () - start) / CLOCKS_PER_SEC);
  fclose (rays);

  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (OutputFile) map = output_file_new (argv[3], NULL);
  return !(map && octomap_write (tree, output_file_stream (map), argv[3], notes) && output_file_commit (map, NULL));
}
