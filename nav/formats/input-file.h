/* Opens input files, unpacks those that are compressed, and finds their formats by their content. */
#pragma once

#include "decompressor.h"
#include "parser.h"

typedef struct _Unpacking Unpacking;

typedef struct {
  char *path;
  char *name; /* for messages */
  int descriptor;
  guint64 size;     /* as it is stored; 0 for a pipe */
  guint64 position; /* how many of the stored bytes have been read */

  /* Both are NULL unless it is compressed. The head and all that is read are then the unpacked bytes. */
  Decompressor *decompressor;
  Unpacking *unpacking;

  guint8 head[FORMAT_HEAD_SIZE];
  gsize head_size;
} InputFile;

/* Opens the file and reads its head. */
InputFile *input_file_new (const char *path, GError **error);
void input_file_free (InputFile *file);

/* Reads on from where the last read ended, until @buffer is full or the file ends. -1 is an error. */
gssize input_file_read (InputFile *file, guint8 *buffer, gsize size, GError **error);

/* The format in which the element @source reads the file. The error says what the file seems to be instead. */
const Format *input_file_find_format (const InputFile *file, const char *source, const Vehicle *vehicle,
                                      GError **error);

/* In any letter case, and also before that of a compression. @extension has its dot, and may be NULL. */
gboolean input_path_has_extension (const char *path, const char *extension);

/* Whether the file at @path is meant for the element @source: by its content, or else by its extension. */
gboolean input_path_suits (const char *path, const char *source, const Vehicle *vehicle);

/* The paths of the files in @folder that suit @source, in order of name. Folders in it are searched only for
 * side-scan files. */
GPtrArray *input_folder_list (const char *folder, const char *source, const Vehicle *vehicle, GError **error);

/* The same for the folder at @location, or else its one path. */
GPtrArray *input_location_list (const char *location, const char *source, const Vehicle *vehicle, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (InputFile, input_file_free)
