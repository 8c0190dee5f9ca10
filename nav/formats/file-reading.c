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
  if (format && format->pull && reading->file->decompressor)
    reading->copy = unpacked_copy_new (reading->file, &reading->error);
  if (!format || reading->error)
    return;

  if (reading->copy) {
    g_free (reading->file->path);
    reading->file->path = g_strdup (reading->copy->path);
  }
  setup.name = reading->file->name;
  setup.path = reading->file->path;
  reading->parser = parser_new (format, &setup);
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

static gboolean
reading_pull (FileReading *reading)
{
  Parser *parser = reading->parser;
  if (reading->copy && reading->copy->stream)
    return unpacked_copy_extend (reading->copy, reading->file, parser->setup.notes, &reading->error);

  gboolean has_more = parser->format->pull (parser);
  g_clear_pointer (&reading->copy, unpacked_copy_free);
  reading->bytes_read = parser->offset;
  return has_more;
}

gboolean
file_reading_step (FileReading *reading)
{
  Parser *parser = reading->parser;
  if (!parser)
    return FALSE;

  gboolean has_more = parser->format->pull ? reading_pull (reading) : reading_feed (reading);
  if (!reading->error)
    reading->error = g_steal_pointer (&parser->error);
  return has_more && !reading->error;
}

void
file_reading_close (FileReading *reading)
{
  g_clear_pointer (&reading->parser, parser_free);
  g_clear_pointer (&reading->copy, unpacked_copy_free);
  g_clear_pointer (&reading->file, input_file_free);
  g_clear_error (&reading->error);
  reading->bytes_read = 0;
}
