/* Finds the datagrams of a multibeam's file, and finds them again after damage. */
#include "datagrams.h"

#include "text.h"

#include <math.h>

#define GREATEST_SETTING 1e5

static Cursor
skip (Cursor bytes, gsize count)
{
  return cursor_new (bytes.data + count, bytes.size - count);
}

static gboolean
holds_another (const DatagramFraming *framing, Cursor rest, gsize size)
{
  for (gsize i = 1; i < size; i++)
    if (framing->measure (skip (rest, i)) > 0)
      return TRUE;
  return FALSE;
}

/* After damage, a candidate is first searched for the start of another. That stops at the next candidate, so no
 * byte is checked twice, however many false starts there are. */
static gboolean
is_sound (const DatagramFraming *framing, Cursor rest, gsize size, gboolean is_lost)
{
  if (size == 0 || size > rest.size || (is_lost && holds_another (framing, rest, size)))
    return FALSE;
  if (framing->is_intact)
    return framing->is_intact (cursor_new (rest.data, size));
  return framing->measure (skip (rest, size)) > 0 || (!is_lost && !holds_another (framing, rest, size)) ||
         size == rest.size;
}

gboolean
datagrams_recognise (const DatagramFraming *framing, const guint8 *head, gsize size)
{
  for (gsize i = 0; i < size; i++) {
    Cursor rest = cursor_new (head + i, size - i);
    gsize length = framing->measure (rest);
    if ((i == 0 && length > size) || is_sound (framing, rest, length, TRUE))
      return TRUE;
  }
  return FALSE;
}

static void
end_damage (DatagramParser *self, const DatagramFraming *framing, guint64 offset, gboolean at_end)
{
  const ParserSetup *setup = &self->parser.setup;
  guint64 skipped = offset - self->lost_at;

  if (at_end && (self->is_cut_short || skipped < framing->header_size))
    notes_warn (setup->notes, "%s: %s %s at byte %s is cut short. Used the %s ping%s before it.", setup->name,
                framing->noun, text_count (self->datagrams).text, text_count (self->lost_at).text,
                text_count (self->pings).text, text_plural (self->pings));
  else
    notes_count (setup->notes, "%s: %s %s at byte %s is damaged. Skipped %s bytes to the %s.", setup->name,
                 framing->noun, text_count (self->datagrams).text, text_count (self->lost_at).text,
                 text_count (skipped).text, at_end ? "end of the file" : "next sound one");
  self->parser.garbage_bytes += skipped;
  self->is_lost = FALSE;
}

static void
take (DatagramParser *self, const DatagramFraming *framing, Cursor datagram, guint64 offset)
{
  if (self->is_lost)
    end_damage (self, framing, offset, FALSE);
  self->datagrams++;

  const char *fault = framing->take (self, datagram);
  if (fault)
    notes_count (self->parser.setup.notes, "%s: %s %s at byte %s %s, and was left out.", self->parser.setup.name,
                 framing->noun, text_count (self->datagrams).text, text_count (offset).text, fault);
}

static void
finish (DatagramParser *self, const DatagramFraming *framing, guint64 offset)
{
  const char *advice = framing->finish (self);

  if (self->pings == 0)
    parser_refuse (&self->parser, "%s: has no usable pings in its %s bytes. %s", self->parser.setup.name,
                   text_count (offset).text,
                   self->is_lost ? "Its end is damaged or cut short; copy or export it again." : advice);
  else if (self->is_lost)
    end_damage (self, framing, offset, TRUE);
}

gsize
datagrams_parse (Parser *parser, const DatagramFraming *framing, const guint8 *data, gsize size, gboolean at_end)
{
  DatagramParser *self = (DatagramParser *) parser;
  gsize position = 0;

  while (position < size && !parser->error) {
    Cursor rest = cursor_new (data + position, size - position);
    gsize length = framing->measure (rest);
    if (!at_end && rest.size < length + framing->header_size)
      break;

    if (is_sound (framing, rest, length, self->is_lost)) {
      take (self, framing, cursor_new (rest.data, length), parser->offset + position);
      position += length;
      continue;
    }

    if (!self->is_lost) {
      self->datagrams++;
      self->is_lost = TRUE;
      self->is_cut_short = length > rest.size;
      self->lost_at = parser->offset + position;
    }
    position++;
  }

  if (at_end)
    finish (self, framing, parser->offset + size);
  return position;
}

double
settings_find_number (const char *text, const char *key, double fallback)
{
  for (const char *found = text; found && (found = strstr (found, key)); found++) {
    const char *after = found + strlen (key);
    if (*after != '=' || (found > text && g_ascii_isalnum (found[-1])))
      continue;

    char *end;
    double value = g_ascii_strtod (after + 1, &end);
    return end > after + 1 && fabs (value) < GREATEST_SETTING ? value : fallback;
  }
  return fallback;
}
