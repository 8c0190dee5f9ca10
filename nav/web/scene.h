/* Turns the records of several unsynchronised streams into messages on a board. Any thread may use it. */
#pragma once

#include "board.h"
#include "geodesy.h"
#include "live-coverage.h"

#include <subsea/record.h>

typedef struct _Scene Scene;

Scene *scene_new (Board *board, gsize map_bytes);
void scene_free (Scene *scene);

/* From now on it shows coverage too. Call it before any record comes. */
void scene_show_coverage (Scene *scene, const LiveCoverageSetup *setup);

/* Takes any record. A ping also becomes a row if it @is_for_waterfall. FALSE for a patch that cannot be placed. */
gboolean scene_add (Scene *scene, const SubseaRecord *record, gboolean is_for_waterfall);

/* Tells viewers that no more will come. */
void scene_end (Scene *scene);

/* Starts again with nothing, as after a seek. */
void scene_reset (Scene *scene);

/* The uncorrected place of a point of the waterfall, whose @range is negative to port. FALSE if it is not known. */
gboolean scene_locate_echo (Scene *scene, gint64 time, double range, GeoPoint *place);

/* Applies to @place, or undoes, SLAM's correction of what was seen at @time. FALSE if the track lacks that time. */
gboolean scene_correct (Scene *scene, gint64 time, GeoPoint *place);
gboolean scene_uncorrect (Scene *scene, gint64 time, GeoPoint *place);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Scene, scene_free)
