/* What the readers of multibeams' files share. */
#include "datagrams.h"

#include "text.h"

#include <math.h>

#define GREATEST_SETTING 1e5

gboolean
datagrams_recognise (const DatagramLayout *layout, const guint8 *head, gsize size)
{
  FrameFinder quiet = frame_finder_new (&layout->datagrams, NULL, 0, NULL, NULL);
  Cursor input = cursor_new (head, size), datagram;

  quiet.frames.is_lost = TRUE; /* which asks for more proof */
  return layout->datagrams.measure (NULL, input, 0) > size || frame_finder_next (&quiet, &input, TRUE, &datagram);
}

static void
finish (DatagramParser *self, const DatagramLayout *layout)
{
  const char *advice = layout->finish (self);
  vessel_finish (self->vessel);

  if (self->pings > 0)
    frame_finder_finish (&self->finder, self->pings);
  else
    parser_refuse (&self->parser, "%s: has no usable pings in its %s bytes. %s", self->parser.setup.name,
                   text_count (self->finder.offset).text,
                   self->finder.frames.is_lost ? "Its end is damaged or cut short; copy or export it again."
                                               : advice);
}

gsize
datagrams_parse (Parser *parser, const DatagramLayout *layout, const guint8 *data, gsize size, gboolean at_end)
{
  DatagramParser *self = (DatagramParser *) parser;
  Cursor input = cursor_new (data, size);

  if (!self->vessel) {
    self->finder = frame_finder_new (&layout->datagrams, NULL, 0, parser->setup.name, parser->setup.notes);
    self->vessel = vessel_new (parser);
    layout->start (self);
  }

  for (Cursor datagram; !parser->error && frame_finder_next (&self->finder, &input, at_end, &datagram);) {
    const char *fault = layout->take (self, datagram);
    if (fault)
      frame_tally_leave_out (&self->finder.frames, fault);
  }
  if (at_end)
    finish (self, layout);
  return input.position;
}

void
datagrams_clear (Parser *parser)
{
  DatagramParser *self = (DatagramParser *) parser;

  g_clear_pointer (&self->vessel, vessel_free);
  record_slot_clear (&self->slot);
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
