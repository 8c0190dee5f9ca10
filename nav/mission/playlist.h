/* The recordings that some locations name, in order of time. */
#pragma once

#include "file-source.h"
#include "recording.h"

typedef struct {
  GPtrArray *recordings; /* of RecordingFacts */
  GPtrArray *faults;     /* a message for each input that cannot be used */
  gint64 first, last;    /* of all the recordings */
  KindSet kinds;         /* likewise */
} Playlist;

Playlist *playlist_new (const Locations *locations);
void playlist_free (Playlist *self);

/* Whether @location is a recording, by its content or else its extension, or a folder that holds one. */
gboolean playlist_suits (const char *location);

/* The first recording that has a vehicle file, or NULL. */
const RecordingFacts *playlist_find_vehicle (const Playlist *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Playlist, playlist_free)
