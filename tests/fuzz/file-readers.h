/* The parsers that are no Format, each as a function that reads a file and forgets the result. */
#pragma once

#include "notes.h"

typedef struct {
  const char *name;
  void (*read) (const char *path, Notes *notes);
} FileReader;

/* Ends with an empty row. */
extern const FileReader file_readers[];
