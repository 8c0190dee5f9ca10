/* Reads a .bt file. */
#include "octomap-file.h"

#include "angle.h"
#include "cursor.h"
#include "location.h"
#include "octomap-layout.h"
#include "text.h"

#define LONGEST_LINE 1000
#define MOST_FILE_BYTES (1 << 30)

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

  gboolean was_read = (stream && !ferror (stream)) || input_error (name, error);
  if (stream)
    fclose (stream);
  if (!was_read)
    return NULL;

  if (bytes->len >= MOST_FILE_BYTES) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: larger than the limit of 1 GiB. Make a coarser map.",
                 name);
    return NULL;
  }
  return octomap_parse (bytes->data, bytes->len, name, error);
}
