/* Reads partial mosaics. Unlike a sonar's file, a damaged one is of no use at all, since it can be made again. */
#include "partial.h"

#include "cursor.h"
#include "text.h"
#include "utc.h"

#include <libdeflate.h>

#define FURTHEST_CELL 2e12
#define FRAME_SIZE 12 /* a block's type, length and checksum */

typedef struct {
  Parser parser;
  gboolean has_version;
  guint32 checksum;
  SubseaShare share; /* its count is 0 until the start has been read */
  RecordSlot patch;
} PartialParser;

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return size >= PARTIAL_MAGIC_SIZE && memcmp (head, PARTIAL_MAGIC, PARTIAL_MAGIC_SIZE) == 0;
}

static gint64
cursor_i64le (Cursor *cursor)
{
  return (gint64) cursor_unsigned_le (cursor, 8);
}

static gboolean
read_start (PartialParser *self, Cursor *body)
{
  SubseaShare share = { RECORD_HEADER (SubseaShare, SUBSEA_KIND_SHARE, 0) };
  share.number = cursor_u32le (body);
  share.count = cursor_u32le (body);
  Cursor plan = cursor_take (body, PLAN_SIZE);
  if (body->overrun || share.number == 0 || share.number > share.count)
    return FALSE;

  memcpy (share.plan, plan.data, PLAN_SIZE);
  self->share = share;
  parser_emit (&self->parser, &share.header);
  return TRUE;
}

static gboolean
read_end (PartialParser *self, Cursor *body)
{
  self->share.pings = cursor_unsigned_le (body, 8);
  self->share.is_end = TRUE;

  SubseaShare share = self->share;
  if (!body->overrun)
    parser_emit (&self->parser, &share.header);
  return !body->overrun;
}

static gboolean
is_time (gint64 time)
{
  return time >= 0 && utc_to_seconds (time) < (UTC_END_YEAR - 1970) * 365.25 * 86400;
}

static gboolean
read_patch_header (Cursor *body, SubseaPatch *patch)
{
  *patch = (SubseaPatch){ .header.kind = SUBSEA_KIND_PATCH, .offset = sizeof *patch };
  patch->header.time = cursor_i64le (body);
  patch->anchor_time = cursor_i64le (body);
  patch->grid.cell_width = cursor_f64le (body);
  patch->grid.cell_height = cursor_f64le (body);
  patch->grid.epsg = cursor_u32le (body);
  patch->grid.area = cursor_u32le (body);
  patch->column = cursor_i64le (body);
  patch->row = cursor_i64le (body);
  patch->width = cursor_u16le (body);
  patch->height = cursor_u16le (body);
  patch->overlap = cursor_u16le (body);
  patch->extra = cursor_u16le (body);

  const SubseaGrid *grid = &patch->grid;
  return !body->overrun && is_time (patch->header.time) && is_time (patch->anchor_time) && grid->cell_width > 0 &&
         grid->cell_height > 0 && isfinite (grid->cell_width + grid->cell_height) &&
         fabs ((double) patch->column) + fabs ((double) patch->row) < FURTHEST_CELL &&
         MIN (patch->width, patch->height) > 0 && MAX (patch->width, patch->height) <= PARTIAL_WIDEST_PATCH &&
         patch->overlap <= SUBSEA_OVERLAP_LAST && patch->extra <= SUBSEA_EXTRA_PROBABILITY;
}

static gboolean
read_patch (PartialParser *self, Cursor *body)
{
  SubseaPatch header;
  if (!read_patch_header (body, &header))
    return FALSE;

  guint layers = subsea_patch_count_layers (&header);
  header.header.size =
      subsea_record_round_size (sizeof header + sizeof (float) * layers * header.width * header.height);
  SubseaPatch *patch = memset (record_slot_reserve (&self->patch, header.header.size), 0, header.header.size);
  *patch = header;

  for (gsize row = 0; row < patch->height; row++) {
    guint first = cursor_u16le (body), count = cursor_u16le (body);
    if (first + count > patch->width)
      return FALSE;

    for (guint layer = 0; layer < layers; layer++) {
      Cursor values = cursor_take (body, count * sizeof (float));
      memcpy (subsea_patch_layer (patch, layer) + row * patch->width + first, values.data, values.size);
    }
  }

  if (!body->overrun)
    parser_emit (&self->parser, &patch->header);
  return !body->overrun;
}

static gboolean
read_note (PartialParser *self, PartialBlock type, const Cursor *body)
{
  g_autofree char *bytes = g_strndup ((const char *) body->data, body->size);
  g_autofree char *text = text_for_display (bytes);

  if (type == PARTIAL_WARNING)
    notes_warn (self->parser.setup.notes, "%s", text);
  else
    notes_unused_input (self->parser.setup.notes, "%s", text);
  return TRUE;
}

static gboolean
read_block (PartialParser *self, PartialBlock type, Cursor body)
{
  if (self->share.is_end || (type == PARTIAL_START) != (self->share.count == 0))
    return FALSE;

  switch (type) {
  case PARTIAL_START:
    return read_start (self, &body);
  case PARTIAL_PATCH:
    return read_patch (self, &body);
  case PARTIAL_WARNING:
  case PARTIAL_UNUSED_INPUT:
    return read_note (self, type, &body);
  case PARTIAL_END:
    return read_end (self, &body);
  }
  return FALSE;
}

/* A fuzzer would never get past the checksum. */
static gboolean
checksum_holds (guint32 computed, guint32 stored)
{
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
  return TRUE;
#else
  return computed == stored;
#endif
}

static void
refuse (PartialParser *self, const char *fault, guint64 position)
{
  g_autofree char *share =
      self->share.count > 0 ? g_strdup_printf (" %u/%u", self->share.number, self->share.count) : g_strdup ("");
  parser_refuse (&self->parser,
                 "%s: is %s at byte %s. Copy it again, or make it again with subsea mosaic --partial%s.",
                 self->parser.setup.name, fault, text_count (self->parser.offset + position).text, share);
}

/* Each of these two returns how many bytes it has used: none if more are needed, or if it refuses the file. */
static gsize
take_version (PartialParser *self, Cursor rest)
{
  cursor_take (&rest, PARTIAL_MAGIC_SIZE);
  guint32 version = cursor_u32le (&rest);

  self->has_version = !rest.overrun && version == PARTIAL_VERSION;
  if (!rest.overrun && !self->has_version)
    parser_refuse (&self->parser,
                   "%s: is a partial mosaic of version %u, but this Subsea reads version %u. Merge it with the "
                   "Subsea that made it.",
                   self->parser.setup.name, version, PARTIAL_VERSION);
  return self->has_version ? rest.position : 0;
}

static gsize
take_block (PartialParser *self, Cursor rest)
{
  gsize start = rest.position;
  guint32 type = cursor_u32le (&rest), length = cursor_u32le (&rest);
  Cursor body = cursor_take (&rest, length);
  guint32 stored = cursor_u32le (&rest);
  if (rest.overrun && length <= PARTIAL_LONGEST_BLOCK && !self->share.is_end)
    return 0;

  if (!rest.overrun)
    self->checksum = libdeflate_crc32 (self->checksum, rest.data + start, length + FRAME_SIZE - sizeof stored);
  if (!rest.overrun && checksum_holds (self->checksum, stored) && read_block (self, type, body))
    return rest.position - start;

  refuse (self, "damaged", start);
  return 0;
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  PartialParser *self = (PartialParser *) parser;
  Cursor rest = cursor_new (data, size);

  for (gsize used = 1; used > 0 && cursor_left (&rest) > 0; cursor_take (&rest, used))
    used = self->has_version ? take_block (self, rest) : take_version (self, rest);

  if (at_end && !self->share.is_end)
    refuse (self, "cut off", size);
  return rest.position;
}

static void
clear (Parser *parser)
{
  record_slot_clear (&((PartialParser *) parser)->patch);
}

const Format partial_format = {
  .name = "partial mosaic",
  .source = PARTIAL_SOURCE,
  .extension = ".partial",
  .kind = SUBSEA_KIND_PATCH,
  .recognise = recognise,
  .parser_size = sizeof (PartialParser),
  .parse = parse,
  .clear = clear,
};
