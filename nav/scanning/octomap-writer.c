/* Writes a .bt file. */
#include "octomap-file.h"

#include "angle.h"
#include "octomap-layout.h"
#include "text.h"

typedef struct {
  const Octree *tree;
  OctreeCensus census;
  OddsBlock block;
  GByteArray *bytes;
  guint64 nodes;
} Encoder;

static Child
classify (Odds odds)
{
  return odds == ODDS_UNKNOWN ? CHILD_UNKNOWN : odds_are_occupied (odds) ? CHILD_OCCUPIED : CHILD_FREE;
}

static gboolean
is_outside (const OctreeCensus *census, Cell lowest, gint32 width)
{
  return lowest.x > census->highest.x || lowest.y > census->highest.y || lowest.z > census->highest.z ||
         lowest.x + width <= census->lowest.x || lowest.y + width <= census->lowest.y ||
         lowest.z + width <= census->lowest.z;
}

static gboolean
is_all_free (const OddsBlock *block)
{
  const Odds *cells = (const Odds *) block;
  guint free_cells = 0;

  for (gsize i = 0; i < sizeof *block; i++)
    free_cells += odds_are_free (cells[i]);
  return free_cells == sizeof *block;
}

/* Appends a cube, unless all of it is alike. */
static Child
encode (Encoder *self, Cell lowest, guint level)
{
  Odds odds;
  if (level == 0)
    return classify (self->block.at[lowest.x & 7][lowest.y & 7][lowest.z & 7]);
  if (level > SHARED_LEVEL && is_outside (&self->census, lowest, 1 << level))
    return CHILD_UNKNOWN;
  if (level >= OCTREE_LEAF_LEVEL && level <= SHARED_LEVEL && octree_is_uniform (self->tree, lowest, level, &odds))
    return classify (odds);
  if (level == OCTREE_LEAF_LEVEL)
    octree_read_block (self->tree, lowest, &self->block);
  if (level == OCTREE_LEAF_LEVEL && is_all_free (&self->block))
    return CHILD_FREE;

  guint start = self->bytes->len, children = 0, known = 0;
  g_byte_array_set_size (self->bytes, start + 2);
  for (guint i = 0; i < 8; i++) {
    Child child = encode (self, cell_of_child (lowest, level, i), level - 1);
    children |= child << 2 * i;
    known += child != CHILD_UNKNOWN;
  }

  Child first = children & 3;
  if (first != CHILD_DIVIDED && children == first * 0x5555 && (level < ROOT_LEVEL || known == 0)) {
    g_byte_array_set_size (self->bytes, start);
    return first;
  }
  self->bytes->data[start] = children;
  self->bytes->data[start + 1] = children >> 8;
  self->nodes += known;
  return CHILD_DIVIDED;
}

/* FALSE if no offset brings the cells from @lowest to @highest within the root. */
static gboolean
choose_offset (gint32 lowest, gint32 highest, gint32 *offset)
{
  gboolean fits = lowest >= -ROOT_REACH && highest < ROOT_REACH;
  *offset = fits ? 0 : lround ((lowest + highest) / 2.0 / (1 << SHARED_LEVEL)) * (1 << SHARED_LEVEL);
  return lowest - *offset >= -ROOT_REACH && highest - *offset < ROOT_REACH;
}

static void
write_header (const Encoder *self, Cell offset, FILE *stream)
{
  GeoPoint origin = octree_origin (self->tree);
  char resolution[G_ASCII_DTOSTR_BUF_SIZE];

  fputs (FIRST_LINE "\n# The axes are east, north and up, in metres from the origin at the surface.\n", stream);
  if (isfinite (origin.latitude))
    fprintf (stream, "# origin-deg %s %s\n", text_number (degrees (origin.latitude), 9).text,
             text_number (degrees (origin.longitude), 9).text);
  if (offset.x || offset.y || offset.z)
    fprintf (stream, "# offset-cells %d %d %d\n", offset.x, offset.y, offset.z);
  fprintf (stream, "id OcTree\nsize %" G_GUINT64_FORMAT "\nres %s\ndata\n", self->nodes,
           g_ascii_formatd (resolution, sizeof resolution, "%.15g", octree_resolution (self->tree)));
}

gboolean
octomap_write (const Octree *tree, FILE *stream, const char *name, Notes *notes)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  Encoder self = { tree, octree_take_census (tree), .bytes = bytes };
  Cell lowest = self.census.lowest, highest = self.census.highest, offset;
  double resolution = octree_resolution (tree);

  if (!choose_offset (lowest.x, highest.x, &offset.x) || !choose_offset (lowest.y, highest.y, &offset.y) ||
      !choose_offset (lowest.z, highest.z, &offset.z)) {
    notes_fail (notes, NAV_ERROR_OUTPUT,
                "%s: the map is wider than the %s m that a .bt file holds at this resolution. Choose a coarser "
                "--resolution, or map each site by itself.",
                name, text_count (2 * ROOT_REACH * resolution).text);
    return FALSE;
  }
  if (offset.x || offset.y || offset.z)
    notes_warn (notes,
                "%s: the map lies too far from its origin for a .bt file, and is stored with an offset. Subsea "
                "undoes that; in other programs, add %s m east, %s m north and %s m up.",
                name, text_number (offset.x * resolution, 3).text, text_number (offset.y * resolution, 3).text,
                text_number (offset.z * resolution, 3).text);

  if (encode (&self, root_corner (offset), ROOT_LEVEL) == CHILD_DIVIDED)
    self.nodes++;
  write_header (&self, offset, stream);
  if (bytes->len > 0)
    fwrite (bytes->data, 1, bytes->len, stream);
  return TRUE;
}
