/* The records of a Humminbird's SON file. Its numbers are big-endian. */
#include "humminbird-son.h"

#include <math.h>

#define RECORD_MAGIC 0xc0deab21
#define HEADER_END 0x21
#define LONGEST_HEADER 512 /* bytes; the models have 67, 72 and 152 */
#define MOST_SAMPLES (1 << 16)
#define LEAST_FREQUENCY 5000 /* Hz; some models give kilohertz */
#define READ_SIZE (64 << 10)

gboolean
son_read_header (Cursor bytes, SonHeader *header)
{
  if (cursor_unsigned_be (&bytes, 4) != RECORD_MAGIC)
    return FALSE;

  *header = (SonHeader){ { 0 } };
  bytes.size = MIN (bytes.size, LONGEST_HEADER);
  for (guint8 tag = 0; tag != TAG_COUNT && !bytes.overrun;) {
    tag = cursor_u8 (&bytes);
    header->fields[tag] = tag >= TAG_NUMBER ? cursor_unsigned_be (&bytes, 4) : cursor_u8 (&bytes);
  }
  header->size = bytes.position + 1;
  return cursor_u8 (&bytes) == HEADER_END && header->fields[TAG_COUNT] <= MOST_SAMPLES;
}

static gsize
measure (gconstpointer reader, Cursor head, guint64 offset)
{
  SonHeader header;
  return son_read_header (head, &header) ? header.size + header.fields[TAG_COUNT] : 0;
}

static const FrameRules record_rules = { "record", LONGEST_HEADER, measure };

Beam
son_identify (const SonHeader *header)
{
  static const Beam beams[] = {
    { 0, BEAM_DOWNWARD, "low frequency" }, { 1, BEAM_DOWNWARD, "high frequency" }, { 0, BEAM_PORT, "Side Imaging" },
    { 0, BEAM_STARBOARD, "Side Imaging" }, { 4, BEAM_DOWNWARD, "Down Imaging" },
  };
  guint number = header->fields[TAG_BEAM];
  double frequency = header->fields[TAG_FREQUENCY];

  Beam beam = number < G_N_ELEMENTS (beams) ? beams[number] : (Beam){ number, BEAM_DOWNWARD, "other" };
  beam.frequency = frequency == 0 ? NAN : frequency < LEAST_FREQUENCY ? 1000 * frequency : frequency;
  beam.bits = 8;
  return beam;
}

static gboolean
find_first_header (const guint8 *head, gsize size, SonHeader *header)
{
  for (const guint8 *at = head; (at = memchr (at, RECORD_MAGIC >> 24, head + size - at)); at++)
    if (son_read_header (cursor_new (at, head + size - at), header))
      return TRUE;
  return FALSE;
}

void
son_file_free (gpointer data)
{
  SonFile *son = data;
  input_file_free (son->file);
  g_byte_array_unref (son->bytes);
  g_free (son);
}

SonFile *
son_file_open (const char *path, Notes *notes)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (InputFile) file = input_file_new (path, &error);
  SonHeader first;

  if (!file || !find_first_header (file->head, file->head_size, &first)) {
    if (file)
      notes_warn (notes, "%s: is empty or damaged, so its beam is missing.", file->name);
    else
      notes_warn (notes, "%s", error->message);
    return NULL;
  }

  SonFile *son = g_new0 (SonFile, 1);
  son->beam = son_identify (&first);
  son->finder = frame_finder_new (&record_rules, NULL, 0, file->name, notes);
  son->bytes = g_byte_array_append (g_byte_array_new (), file->head, file->head_size);
  son->file = g_steal_pointer (&file);
  return son;
}

static void
son_file_read_more (SonFile *son, GError **error)
{
  g_byte_array_remove_range (son->bytes, 0, son->used);
  son->used = 0;

  guint kept = son->bytes->len;
  g_byte_array_set_size (son->bytes, kept + READ_SIZE);
  gssize size = input_file_read (son->file, son->bytes->data + kept, READ_SIZE, *error ? NULL : error);
  g_byte_array_set_size (son->bytes, kept + MAX (size, 0));
  son->is_read = size <= 0;
}

void
son_file_advance (SonFile *son, Parser *parser)
{
  guint64 before = son->finder.offset;

  for (son->record = cursor_new (NULL, 0);; son_file_read_more (son, &parser->error)) {
    Cursor input = cursor_new (son->bytes->data + son->used, son->bytes->len - son->used);
    gboolean is_found = frame_finder_next (&son->finder, &input, son->is_read, &son->record);
    son->used += input.position;
    if (is_found || son->is_read)
      break;
  }
  if (son->record.size == 0)
    frame_finder_finish (&son->finder, son->finder.frames.sound);
  son_read_header (son->record, &son->header);
  parser->offset += son->finder.offset - before;
}
