/* Writes a stream of records as an MCAP recording. */
#include "recorder.h"

#include "channels.h"
#include "chunk-saver.h"
#include "codec.h"
#include "location.h"
#include "output-file.h"
#include "text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

typedef struct {
  Stage stage;
  const RecorderOptions *options;
  char *path, *name;

  OutputFile *atomic_file;
  int descriptor;  /* of the file that is written in place, or -1 */
  gboolean is_new; /* we made that file */
  FILE *index;

  Channels *channels;
  ChunkSaver *saver;
  guint64 count;
} Recorder;

static gboolean
refuse_to_overwrite (const Recorder *self, GError **error)
{
  g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING,
               "%s: already exists, and is left as it is. Choose another name, or ask for --overwrite.",
               self->name);
  return FALSE;
}

static gboolean
check_vacant (const Recorder *self, GError **error)
{
  return self->options->overwrite || !g_file_test (self->path, G_FILE_TEST_IS_REGULAR) ||
         refuse_to_overwrite (self, error);
}

/* A pipe or a device holds nothing that could be lost. */
static gboolean
open_in_place (Recorder *self, GError **error)
{
  self->descriptor = g_open (self->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  self->is_new = self->descriptor >= 0;

  if (!self->is_new && errno == EEXIST) {
    if (!check_vacant (self, error))
      return FALSE;
    self->descriptor = g_open (self->path, O_WRONLY | O_CLOEXEC | (self->options->overwrite ? O_CREAT : 0), 0666);
  }
  return self->descriptor >= 0 || output_error (self->name, error);
}

static gboolean
open_atomic (Recorder *self, GError **error)
{
  if (check_vacant (self, error))
    self->atomic_file = output_file_new (self->options->location, error);
  return self->atomic_file != NULL;
}

static gboolean
open_files (Recorder *self, GError **error)
{
  const char *location = self->options->location;
  if (!location || !*location) {
    g_set_error (error, NAV_ERROR, NAV_ERROR_SETTING, "No recording is named. Set mission-sink's location.");
    return FALSE;
  }

  self->path = location_to_path (location, error);
  if (!self->path)
    return FALSE;
  self->name = text_for_display (self->path);

  if (!(self->options->atomic ? open_atomic (self, error) : open_in_place (self, error)))
    return FALSE;

  self->index = scratch_file_new (location, error);
  return self->index != NULL;
}

/* An old file is emptied only for the first record, so that a pipeline that cannot start does not cost it. */
static gboolean
start_saving (Recorder *self)
{
  if (!self->atomic_file && self->options->overwrite && ftruncate (self->descriptor, 0) != 0 && errno != EINVAL)
    return FALSE;

  int descriptor = self->atomic_file ? fileno (output_file_stream (self->atomic_file)) : self->descriptor;
  self->saver = chunk_saver_new (descriptor, self->index, !self->atomic_file);
  return TRUE;
}

/* With the cause from errno. */
static GError *
explain_failure (const Recorder *self)
{
  g_autoptr (GError) cause = NULL;
  output_error (self->name, &cause);

  gboolean is_kept = !self->atomic_file && g_file_test (self->path, G_FILE_TEST_IS_REGULAR);
  return g_error_new (NAV_ERROR, NAV_ERROR_OUTPUT, "%s%s", cause->message,
                      is_kept ? " The recording has stopped; what it holds so far can be read." : "");
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Recorder *self = (Recorder *) stage;

  if (record->size > RECORD_LIMIT) {
    notes_count (stage->notes, "%s: left out a record of kind %u with %s bytes, since the limit is %s.", self->name,
                 record->kind, text_count (record->size).text, text_count (RECORD_LIMIT).text);
  } else if ((self->saver || start_saving (self)) &&
             chunk_saver_add (self->saver, channels_encode (self->channels, record))) {
    self->count++;
  } else {
    notes_take_error (stage->notes, explain_failure (self));
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Recorder *self = (Recorder *) stage;
  GError *error = NULL;

  if (self->count == 0) {
    notes_fail (stage->notes, NAV_ERROR_INPUT, "%s: not written, because no records came. Check the sources.",
                self->name);
    return;
  }

  guint64 size = chunk_saver_close (g_steal_pointer (&self->saver));
  if (size == 0)
    error = explain_failure (self);
  else if (self->atomic_file && check_vacant (self, &error))
    output_file_commit (self->atomic_file, &error);

  if (error)
    notes_take_error (stage->notes, error);
  notes_figure (stage->notes, "records", g_variant_new_uint64 (self->count));
  notes_figure (stage->notes, "recording_bytes", g_variant_new_uint64 (size));
}

static void
clear (Stage *stage)
{
  Recorder *self = (Recorder *) stage;

  if (self->saver && chunk_saver_close (self->saver) == 0 && !self->atomic_file && !notes_error (stage->notes)) {
    g_autoptr (GError) error = explain_failure (self);
    notes_warn (stage->notes, "%s", error->message);
  }
  if (self->is_new && self->count == 0)
    g_unlink (self->path);

  if (self->descriptor >= 0)
    close (self->descriptor);
  g_clear_pointer (&self->index, fclose);
  g_clear_pointer (&self->atomic_file, output_file_free);
  channels_free (self->channels);
  g_free (self->path);
  g_free (self->name);
}

Stage *
recorder_new (const RecorderOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Recorder *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  self->options = options;
  self->descriptor = -1;
  self->channels = channels_new ();

  /* A new file is a recording from the start, so that it opens however early the program is killed. */
  if (!open_files (self, &error))
    notes_take_error (notes, error);
  else if (self->is_new)
    start_saving (self);
  return &self->stage;
}
