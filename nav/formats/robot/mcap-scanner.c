/* Walks through the data of an MCAP file. */
#include "mcap-scanner.h"

#include "location.h"
#include "mcap-chunk.h"
#include "text.h"
#include "unpack.h"

#include <errno.h>
#include <libdeflate.h>
#include <unistd.h>

#define READ_SIZE (128 << 10)

struct _McapScanner {
  InputFile *file;
  Notes *notes;
  gboolean is_ours; /* we always close a file with a summary */

  Packer window; /* bytes of the file */
  guint64 window_start;

  guint64 offset, next_offset;
  gboolean has_ended;
  guint32 crc;        /* of all before the next offset */
  gboolean knows_crc; /* nothing was passed over */

  Packer chunk;
  guint64 unpacked; /* bytes of all chunks so far */
  Cursor in_chunk;
};

typedef struct {
  guint8 opcode;
  guint64 length;
  gboolean is_cut; /* by the end of the file */
  gboolean is_plausible;
} Prefix;

/* The @size bytes at @offset, or as many of them as the file has. */
static Cursor
view (McapScanner *self, guint64 offset, gsize size)
{
  Packer *window = &self->window;
  guint64 left = self->file->size - MIN (offset, self->file->size);
  size = MIN (size, left);

  if (offset < self->window_start || offset + size > self->window_start + window->size || !window->data) {
    gsize wanted = MIN (MAX (size, READ_SIZE), left);
    self->window_start = offset;
    window->size = 0;
    if (window->capacity > 16 * MAX (wanted, READ_SIZE))
      packer_clear (window);
    packer_reserve (window, wanted);

    for (gssize count = 1; window->size < wanted && count > 0; window->size += MAX (count, 0)) {
      count =
          pread (self->file->descriptor, window->data + window->size, wanted - window->size, offset + window->size);
      GError *error = NULL;
      if (count < 0 && !input_error (self->file->name, &error))
        notes_take_error (self->notes, error);
    }
  }

  gsize start = offset - self->window_start;
  return cursor_new (window->data + start, MIN (size, window->size - start));
}

static Prefix
read_prefix (McapScanner *self, guint64 offset)
{
  Cursor bytes = view (self, offset, MCAP_PREFIX_SIZE + MCAP_CHUNK_HEAD_SIZE);
  Prefix prefix = { .opcode = cursor_u8 (&bytes) };
  prefix.length = cursor_u64le (&bytes);
  prefix.is_cut = bytes.overrun || prefix.length > self->file->size - offset - MCAP_PREFIX_SIZE;

  Cursor head = cursor_take (&bytes, MIN (prefix.length, cursor_left (&bytes)));
  if (prefix.is_cut)
    prefix.is_plausible = FALSE;
  else if (prefix.opcode == MCAP_CHUNK)
    prefix.is_plausible = mcap_chunk_is_plausible (head, prefix.length);
  else if (prefix.opcode == MCAP_MESSAGE_INDEX)
    prefix.is_plausible = prefix.length == 6 + (guint64) cursor_u32le (cursor_at (&head, 2));
  else if (prefix.opcode == MCAP_DATA_END)
    prefix.is_plausible = prefix.length == 4;
  else if (prefix.opcode == MCAP_FOOTER)
    prefix.is_plausible = prefix.length == MCAP_FOOTER_SIZE - MCAP_PREFIX_SIZE;
  else
    prefix.is_plausible = prefix.opcode != 0;
  return prefix;
}

static const char *
find_refusal (McapScanner *self)
{
  Cursor magic = view (self, 0, MCAP_MAGIC_SIZE);

  if (self->file->head_size == 0)
    return "the file is empty (0 bytes). Copy it again";
  if (self->file->size == 0)
    return "a recording cannot be read from a pipe. Save it to a file first";
  if (self->file->decompressor)
    return "a recording cannot be read through gzip or zstd. Unpack it first";
  if (mcap_string_is (magic, MCAP_MAGIC))
    return NULL;
  if (magic.size == MCAP_MAGIC_SIZE && memcmp (magic.data, MCAP_MAGIC, 5) == 0 && magic.data[5] != MCAP_MAGIC[5])
    return "byte 5 gives a version of MCAP other than 0. A newer Subsea may read it";
  return "byte 0 does not start an MCAP recording. Is it the right file?";
}

McapScanner *
mcap_scanner_new (const char *path, Notes *notes, GError **error)
{
  InputFile *file = input_file_new (path, error);
  if (!file)
    return NULL;

  g_autoptr (McapScanner) self = g_new0 (McapScanner, 1);
  self->file = file;
  self->notes = notes;

  const char *refusal = find_refusal (self);
  if (refusal) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "%s: %s%s", file->name, refusal,
                 g_str_has_suffix (refusal, "?") ? "" : ".");
    return NULL;
  }

  Cursor header = view (self, MCAP_MAGIC_SIZE + MCAP_PREFIX_SIZE, READ_SIZE);
  mcap_take_sized (&header); /* the profile */
  Cursor library = mcap_take_sized (&header);
  self->is_ours = mcap_string_is (cursor_take (&library, strlen (MCAP_LIBRARY)), MCAP_LIBRARY);

  self->next_offset = MCAP_MAGIC_SIZE;
  self->crc = libdeflate_crc32 (0, MCAP_MAGIC, MCAP_MAGIC_SIZE);
  self->knows_crc = TRUE;
  return g_steal_pointer (&self);
}

void
mcap_scanner_free (McapScanner *self)
{
  input_file_free (self->file);
  packer_clear (&self->window);
  packer_clear (&self->chunk);
  g_free (self);
}

void
mcap_scanner_rename (McapScanner *self, const char *name)
{
  g_free (self->file->name);
  self->file->name = g_strdup (name);
}

const InputFile *
mcap_scanner_file (const McapScanner *self)
{
  return self->file;
}

guint64
mcap_scanner_offset (const McapScanner *self)
{
  return self->offset;
}

void
mcap_scanner_jump (McapScanner *self, guint64 offset)
{
  self->next_offset = MIN (offset, self->file->size);
  self->in_chunk = (Cursor){ NULL };
  self->knows_crc = FALSE;
}

Cursor
mcap_scanner_summary (McapScanner *self)
{
  const Cursor none = { NULL };
  guint64 end = self->file->size - MIN (self->file->size, MCAP_FOOTER_SIZE + MCAP_MAGIC_SIZE);
  Prefix prefix = read_prefix (self, end);

  Cursor footer = view (self, end + MCAP_PREFIX_SIZE, MCAP_FOOTER_SIZE);
  guint64 start = cursor_u64le (&footer);
  guint32 crc = cursor_u32le (cursor_at (&footer, 16));
  if (prefix.opcode != MCAP_FOOTER || !prefix.is_plausible || start == 0 || start > end ||
      end - start > MCAP_SIZE_LIMIT)
    return none;

  Cursor checked = view (self, start, end - start + MCAP_FOOTER_SIZE - sizeof crc);
  if (crc != 0 && crc != libdeflate_crc32 (0, checked.data, checked.size))
    return none;
  return cursor_take (&checked, end - start);
}

/* The offset of the first chunk from @offset on, or 0 if there is none. */
static guint64
find_chunk (McapScanner *self, guint64 offset)
{
  for (Cursor bytes; (bytes = view (self, offset, MCAP_CHUNK_HEAD_SIZE)).size > 0;) {
    const guint8 *found = memchr (bytes.data, MCAP_CHUNK, bytes.size);
    offset += found ? (gsize) (found - bytes.data) : bytes.size;
    if (found && read_prefix (self, offset++).is_plausible)
      return offset - 1;
  }
  return 0;
}

static void
pass_damage (McapScanner *self, Prefix prefix)
{
  guint64 next = find_chunk (self, self->offset + 1);
  const char *name = self->file->name;
  ShortText place = text_count (self->offset);

  if (next > 0)
    notes_count (self->notes, "%s: damaged at byte %s. Went on with the next chunk, %s bytes later.", name,
                 place.text, text_count (next - self->offset).text);
  else
    notes_warn (self->notes, "%s: %s at byte %s of %s. Used what comes before it.", name,
                prefix.is_cut ? "cut short or damaged" : "damaged", place.text, text_count (self->file->size).text);

  mcap_scanner_jump (self, next);
  self->has_ended = next == 0;
}

/* The data has ended. This looks at what follows only to say what is odd about it. */
static void
check_ending (McapScanner *self)
{
  const char *name = self->file->name;
  guint64 offset = self->offset;
  Prefix prefix;

  while ((prefix = read_prefix (self, offset)).is_plausible && prefix.opcode != MCAP_FOOTER)
    offset += MCAP_PREFIX_SIZE + prefix.length;
  guint64 end = offset + MCAP_FOOTER_SIZE + MCAP_MAGIC_SIZE;

  if (!prefix.is_plausible || end > self->file->size)
    notes_warn (self->notes, "%s: the index is cut short or damaged at byte %s. Read the data without it.", name,
                text_count (offset).text);
  else if (end < self->file->size)
    notes_warn (self->notes, "%s: the recording ends at byte %s. Left out the %s bytes after it.", name,
                text_count (end).text, text_count (self->file->size - end).text);
  else if (self->is_ours && offset == self->next_offset)
    notes_warn (self->notes,
                "%s: the recording was not closed, so its last moments may be missing. subsea convert makes a "
                "copy with an index.",
                name);
  self->has_ended = TRUE;
}

static void
check_data (McapScanner *self)
{
  Cursor content = view (self, self->offset + MCAP_PREFIX_SIZE, sizeof self->crc);
  guint32 stated = cursor_u32le (&content);

  if (self->knows_crc && stated != 0 && stated != self->crc)
    notes_warn (self->notes, "%s: fails its checksum, so some records may be wrong or missing. Copy it again.",
                self->file->name);
}

static void
skip_part (McapScanner *self, const char *part, const char *fault)
{
  notes_count (self->notes, "%s: the %s at byte %s %s. Skipped it.", self->file->name, part,
               text_count (self->offset).text, fault);
  self->knows_crc = FALSE;
}

/* Takes one entry from the top level of the file. Returns TRUE if it is for the caller. */
static gboolean
step (McapScanner *self, guint8 *opcode, Cursor *content)
{
  self->offset = self->next_offset;
  Prefix prefix = read_prefix (self, self->offset);
  if (!prefix.is_plausible) {
    pass_damage (self, prefix);
    return FALSE;
  }
  self->next_offset += MCAP_PREFIX_SIZE + prefix.length;

  if (prefix.opcode == MCAP_DATA_END)
    check_data (self);
  if (prefix.opcode == MCAP_DATA_END || prefix.opcode == MCAP_FOOTER) {
    check_ending (self);
    return FALSE;
  }

  if (prefix.length > MCAP_SIZE_LIMIT) {
    skip_part (self, "entry", "is larger than the limit of 256 MiB");
    return FALSE;
  }

  /* Our messages are all in chunks, under a checksum. One bit turns an index into one that is not. */
  if (prefix.opcode == MCAP_MESSAGE && self->is_ours) {
    skip_part (self, "entry", "is damaged");
    return FALSE;
  }

  Cursor entry = view (self, self->offset, MCAP_PREFIX_SIZE + prefix.length);
  self->crc = libdeflate_crc32 (self->crc, entry.data, entry.size);
  if (!mcap_next_entry (&entry, opcode, content) || *opcode != MCAP_CHUNK)
    return !entry.overrun && entry.size > 0;

  if (!unpack_is_within_limit (self->unpacked, self->file->size)) {
    notes_warn (self->notes, "%s: " UNPACK_LIMIT_FAULT " Used what comes before byte %s.", self->file->name,
                text_count (self->offset).text);
    self->has_ended = TRUE;
    return FALSE;
  }

  const char *fault = mcap_chunk_unpack (*content, &self->chunk);
  self->unpacked += self->chunk.size;
  if (fault)
    skip_part (self, "chunk", fault);
  else
    self->in_chunk = packer_view (&self->chunk);
  return FALSE;
}

gboolean
mcap_scanner_next (McapScanner *self, guint8 *opcode, Cursor *content)
{
  while (!self->has_ended && !notes_error (self->notes)) {
    if (mcap_next_entry (&self->in_chunk, opcode, content))
      return TRUE;
    if (self->in_chunk.overrun)
      skip_part (self, "rest of the chunk", "is damaged");

    self->in_chunk = (Cursor){ NULL };
    if (step (self, opcode, content))
      return TRUE;
  }
  return FALSE;
}
