/* Reads the partial mosaics of all of a survey's shares as one stream of patches, in the order of the survey. */
#pragma once

#include "file-source.h"
#include "share.h"

/* It refuses to start unless it has each share of one plan exactly once. @vehicle must outlive it. */
Stage *partial_source_new (const Locations *locations, const Vehicle *vehicle, Notes *notes);

/* Whether the file at @path is that very share, whole and undamaged. A file of another plan is hardly read. */
gboolean partial_file_holds (const char *path, const SubseaShare *wanted);
