/* Keeps a survey's soundings on disk, to be played again any number of times. */
#pragma once

#include "notes.h"
#include "soundings.h"

typedef struct _SoundingSpool SoundingSpool;

/* Its nameless file is made beside @near. A failure of the disk ends the run through @notes. */
SoundingSpool *sounding_spool_new (const char *near, Notes *notes);
void sounding_spool_free (SoundingSpool *spool);

void sounding_spool_add (SoundingSpool *spool, const SubseaSoundings *soundings);

/* Add nothing afterwards. */
void sounding_spool_rewind (SoundingSpool *spool);

/* NULL at the end. It is valid until the next call. */
const SubseaSoundings *sounding_spool_next (SoundingSpool *spool);
