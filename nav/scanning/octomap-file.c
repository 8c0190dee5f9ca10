/* OctoMap's binary tree. After a header of text, each divided cube is two bits for each of its 8 children, and then
 * those children that are divided themselves. The root is 65,536 cells wide, with the origin at its middle. */
#include "octomap-file.h"

#include "angle.h"
#include "cursor.h"
#include "location.h"
#include "text.h"

#include <errno.h>

#define FIRST_LINE "# Octomap OcTree binary file"
#define ROOT_LEVEL 16
#define ROOT_REACH (1 << (ROOT_LEVEL - 1))
#define LONGEST_LINE 1000
#define MOST_FILE_BYTES (1 << 30)

/* An offset is a multiple of a cube of this level, so that those and smaller ones are the same in file and tree. */
#define SHARED_LEVEL 10

typedef enum {
  CHILD_UNKNOWN,
  CHILD_FREE,
  CHILD_OCCUPIED,
  CHILD_DIVIDED,
} Child;

static Cell
root_corner (Cell offset)
{
  return (Cell){ offset.x - ROOT_REACH, offset.y - ROOT_REACH, offset.z - ROOT_REACH };
}

/* Writing. */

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

/* Reading. */

typedef struct {
  Cursor bytes;
  double resolution, stated_nodes;
  GeoPoint origin;
  Cell offset;

  Octree *tree;
  guint64 nodes;
  const char *fault;
} Decoder;

/* Whether @line is @word and then @count numbers. */
static gboolean
read_numbers (const char *line, const char *word, double *numbers, guint count)
{
  if (!g_str_has_prefix (line, word))
    return FALSE;

  char *end = (char *) line + strlen (word);
  for (guint i = 0; i < count; i++) {
    const char *start = end;
    numbers[i] = g_ascii_strtod (start, &end);
    if (end == start)
      return FALSE;
  }
  return *end == '\0';
}

static gint32
read_offset (Decoder *self, double cells)
{
  if (fabs (cells) <= OCTREE_REACH && fmod (cells, 1 << SHARED_LEVEL) == 0)
    return cells;
  self->fault = "the offset in its header is damaged";
  return 0;
}

static void
read_header_line (Decoder *self, const char *line)
{
  double numbers[3];

  if (read_numbers (line, "res ", numbers, 1))
    self->resolution = numbers[0];
  else if (read_numbers (line, "size ", numbers, 1))
    self->stated_nodes = numbers[0];
  else if (read_numbers (line, "# origin-deg ", numbers, 2) && fabs (numbers[0]) <= 90 && fabs (numbers[1]) <= 360)
    self->origin = (GeoPoint){ radians (numbers[0]), radians (numbers[1]) };
  else if (read_numbers (line, "# offset-cells ", numbers, 3))
    self->offset =
        (Cell){ read_offset (self, numbers[0]), read_offset (self, numbers[1]), read_offset (self, numbers[2]) };
}

static void
read_header (Decoder *self)
{
  char line[LONGEST_LINE] = "";

  while (!self->bytes.overrun && !g_str_equal (line, "data")) {
    gsize length = 0;
    for (char c; (c = cursor_u8 (&self->bytes)) != '\n' && !self->bytes.overrun;)
      if (length < sizeof line - 1)
        line[length++] = c;
    line[length] = '\0';
    read_header_line (self, g_strstrip (line));
  }

  if (self->bytes.overrun)
    self->fault = "its header is cut short";
  else if (!(self->resolution >= OCTREE_FINEST && self->resolution <= OCTREE_COARSEST))
    self->fault = "its header has no resolution between 0.001 and 1,000 m";
}

static void
fill (Decoder *self, Cell lowest, guint level, Odds odds)
{
  gboolean is_shared = level <= SHARED_LEVEL || !((lowest.x | lowest.y | lowest.z) & ((1 << level) - 1));

  if (is_shared)
    octree_fill (self->tree, lowest, level, odds);
  for (guint i = 0; i < 8 && !is_shared; i++)
    fill (self, cell_of_child (lowest, level, i), level - 1, odds);
}

static void
decode (Decoder *self, Cell lowest, guint level)
{
  guint children = cursor_u16le (&self->bytes);
  if (self->bytes.overrun)
    self->fault = "the file is cut short";

  for (guint i = 0; i < 8 && !self->fault; i++) {
    Child child = children >> 2 * i & 3;
    Cell corner = cell_of_child (lowest, level, i);

    self->nodes += child != CHILD_UNKNOWN;
    if (child == CHILD_DIVIDED && level == 1)
      self->fault = "the tree is deeper than 16 levels, so the file is damaged";
    else if (child == CHILD_DIVIDED)
      decode (self, corner, level - 1);
    else if (child != CHILD_UNKNOWN)
      fill (self, corner, level - 1, child == CHILD_FREE ? ODDS_FREE : ODDS_OCCUPIED);
  }
  if (octree_has_overflowed (self->tree))
    self->fault = "the map needs more than the limit of 2 GiB of memory";
}

static gboolean
starts_with (const guint8 *bytes, gsize size, const char *text)
{
  return size >= strlen (text) && memcmp (bytes, text, strlen (text)) == 0;
}

Octree *
octomap_parse (const guint8 *bytes, gsize size, const char *name, GError **error)
{
  if (!starts_with (bytes, size, FIRST_LINE)) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: is not an OctoMap .bt file. %s", name,
                 starts_with (bytes, size, "# Octomap") ? "Turn it into one with OctoMap's convert_octree."
                                                        : "Give the map.bt of an earlier run.");
    return NULL;
  }

  Decoder self = { cursor_new (bytes, size), NAN, NAN, { NAN, NAN } };
  read_header (&self);
  g_autoptr (Octree) tree = self.tree = octree_new (self.resolution, self.origin);
  if (!self.fault && self.stated_nodes != 0) {
    self.nodes++;
    decode (&self, root_corner (self.offset), ROOT_LEVEL);
  }
  if (!self.fault && self.nodes != self.stated_nodes)
    self.fault = "the tree is not of the size that its header states, so the file is damaged";

  if (self.fault)
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s, byte %s: %s. Copy or make the map again.", name,
                 text_count (self.bytes.position).text, self.fault);
  return self.fault ? NULL : g_steal_pointer (&tree);
}

Octree *
octomap_read (const char *location, GError **error)
{
  g_autofree char *path = location_to_path (location, error);
  if (!path)
    return NULL;

  g_autofree char *name = text_for_display (path);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  FILE *stream = fopen (path, "rbe");
  guint8 piece[1 << 16];

  for (gsize size; stream && bytes->len < MOST_FILE_BYTES && (size = fread (piece, 1, sizeof piece, stream));) {
    g_byte_array_append (bytes, piece, size);
    if (!starts_with (bytes->data, bytes->len, FIRST_LINE))
      break;
  }

  const char *cause = !stream || ferror (stream)      ? g_strerror (errno)
                      : bytes->len >= MOST_FILE_BYTES ? "It is larger than the limit of 1 GiB"
                                                      : NULL;
  if (stream)
    fclose (stream);
  if (cause)
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: cannot be read. %s.", name, cause);
  return cause ? NULL : octomap_parse (bytes->data, bytes->len, name, error);
}
