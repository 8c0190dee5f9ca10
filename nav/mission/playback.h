/* A source that plays recordings, one after the other, each in the order in which it was written. */
#pragma once

#include "playlist.h"
#include "stage.h"

typedef struct {
  gint64 from;    /* it starts at the first record of this time or later */
  gint64 until;   /* and ends before the first of this time or later */
  gboolean pings; /* FALSE leaves out those of every sonar, with the boundaries of their files */

  /* A vehicle file that stands in for the recorded one. Without its text, records come just as they were. */
  const char *vehicle_text;
  const Vehicle *vehicle;
} PlaybackOptions;

#define PLAYBACK_DEFAULTS ((PlaybackOptions){ .until = G_MAXINT64, .pings = TRUE })

/* @playlist and the vehicle must outlive it. */
Stage *playback_new (const Playlist *playlist, PlaybackOptions options, Notes *notes);
