/* A compressed file, unpacked into the temporary folder for a parser that must move about in it. */
#pragma once

#include "input-file.h"

#include <stdio.h>

typedef struct {
  char *path;
  FILE *stream; /* NULL once the copy is complete */
} UnpackedCopy;

UnpackedCopy *unpacked_copy_new (const InputFile *file, GError **error);

/* Removes the copy. One that is open elsewhere can still be read there. */
void unpacked_copy_free (UnpackedCopy *copy);

/* Adds the next piece of @file, whose head serves as the buffer. Damage ends the copy there, with a warning. */
gboolean unpacked_copy_extend (UnpackedCopy *copy, InputFile *file, Notes *notes, GError **error);
