// Inserts a file of rays, six floats each, into OctoMap in one of its ways, and prints the processor's seconds.
// With "compare", it prints the share of known cells in which two .bt files differ.
#include <cstdio>
#include <ctime>
#include <octomap/octomap.h>
#include <string>

using octomap::OcTree;
using octomap::point3d;

// Adds up the volume that @tree knows, and that which @other sees otherwise.
static void
compare (const OcTree &tree, const OcTree &other, double &known, double &different)
{
  for (auto leaf = tree.begin_leafs (); leaf != tree.end_leafs (); ++leaf) {
    int width = 1 << (tree.getTreeDepth () - leaf.getDepth ());
    octomap::OcTreeKey corner = leaf.getIndexKey ();
    for (int i = 0; i < width * width * width; i++) {
      auto *node = other.search (
          octomap::OcTreeKey (corner[0] + i % width, corner[1] + i / width % width, corner[2] + i / width / width));
      known++;
      different += !node || other.isNodeOccupied (node) != tree.isNodeOccupied (*leaf);
    }
  }
}

int
main (int argc, char **argv)
{
  if (argc == 4 && std::string (argv[1]) == "compare") {
    OcTree first (argv[2]), second (argv[3]);
    double known = 0, different = 0;
    compare (first, second, known, different);
    compare (second, first, known, different);
    std::printf ("%f\n", different / known);
    return 0;
  }

  std::FILE *rays = argc == 5 ? std::fopen (argv[1], "rb") : nullptr;
  if (!rays)
    return 2;

  // "pruning" keeps the tree small as it goes, "lazy" leaves the inner nodes to the end, and "cloud" takes the rays
  // from one place together, so that a cell that they share is updated once.
  std::string way = argv[4];
  OcTree tree (std::stod (argv[2]));
  octomap::Pointcloud cloud;
  point3d last;
  std::clock_t start = std::clock ();

  for (float ray[6]; std::fread (ray, sizeof ray, 1, rays) == 1;) {
    point3d from (ray[0], ray[1], ray[2]), to (ray[3], ray[4], ray[5]);
    if (way != "cloud") {
      tree.insertRay (from, to, -1, way == "lazy");
      continue;
    }
    if (!(from == last)) {
      tree.insertPointCloud (cloud, last, -1, true);
      cloud.clear ();
    }
    cloud.push_back (to);
    last = from;
  }
  tree.insertPointCloud (cloud, last, -1, true);
  if (way != "pruning")
    tree.updateInnerOccupancy ();

  std::printf ("%f\n", double (std::clock () - start) / CLOCKS_PER_SEC);
  return !tree.writeBinary (argv[3]);
}
