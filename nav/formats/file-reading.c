/* One file on its way through its parser. */
#include "file-reading.h"

#define READ_SIZE (64 << 10)

void
file_reading_open (FileReading *reading, const char *path, const char *source, ParserSetup setup)
{
  *reading = (FileReading){ NULL };
  reading->file = input_file_new (path, &reading->error);
  if (!reading->file)
    return;

  const Format *format = input_file_find_format (reading->file, source, setup.vehicle, &reading->error);
  setup.name = reading->file->name;
  setup.path = reading->file->path;
  reading->parser = format ? parser_new (format, &setup) : NULL;
}

static gboolean
reading_feed (FileReading *reading)
{
  guint8 buffer[READ_SIZE];
  gboolean at_start = reading->bytes_read == 0;
  gssize size = at_start ? (gssize) reading->file->head_size
                         : input_file_read (reading->file, buffer, sizeof buffer, &reading->error);
  if (size > 0) {
    parser_feed (reading->parser, at_start ? reading->file->head : buffer, size);
    reading->bytes_read = reading->file->position;
  } else {
    parser_finish (reading->parser);
  }
  return size > 0;
}

gboolean
file_reading_step (FileReading *reading)
{
  Parser *parser = reading->parser;
  if (!parser)
    return FALSE;

  gboolean has_more = parser->format->pull ? parser->format->pull (parser) : reading_feed (reading);
  if (parser->format->pull)
    reading->bytes_read = parser->offset;

  if (!reading->error)
    reading->error = g_steal_pointer (&parser->error);
  return has_more && !reading->error;
}

void
file_reading_close (FileReading *reading)
{
  g_clear_pointer (&reading->parser, parser_free);
  g_clear_pointer (&reading->file, input_file_free);
  g_clear_error (&reading->error);
  reading->bytes_read = 0;
}
