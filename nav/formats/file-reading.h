/* One file on its way through its parser. */
#pragma once

#include "unpacked-copy.h"

typedef struct {
  InputFile *file;
  Parser *parser;     /* NULL if the file cannot be read */
  UnpackedCopy *copy; /* for a parser that opens the file itself, until it has */
  guint64 bytes_read;
  GError *error;
} FileReading;

/* Reads the file in the format in which the element @source does. It fills in the name and the path of @setup. */
void file_reading_open (FileReading *reading, const char *path, const char *source, ParserSetup setup);

/* Parses one more piece. Returns FALSE at the end, or once the file has been given up. */
gboolean file_reading_step (FileReading *reading);

void file_reading_close (FileReading *reading);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (FileReading, file_reading_close)
