/* One mark as a GeoJSON feature, which also holds its place before SLAM's corrections. */
#pragma once

#include "scene.h"

#include <json-glib/json-glib.h>

typedef struct {
  guint id;
  const char *name, *note;
  GeoPoint place; /* NaN while it is not known */
  double time;    /* Unix seconds at which the sonar saw it, or NaN */
  double range;   /* on the waterfall, negative to port; or NaN */
  gboolean is_removed;
} Mark;

/* From a request, or from a feature's properties. Members that are out of bounds count as unknown. The texts are
 * borrowed. */
Mark mark_read_members (JsonObject *members);
Mark mark_feature_read (JsonObject *feature);

/* It is placed at once if @scene can do that. */
JsonObject *mark_feature_new (const Mark *mark, Scene *scene);

/* Moves it with the seabed that it was made on, and returns whether it moved. A mark of an earlier dive stays,
 * since the track does not hold its time. */
gboolean mark_feature_follow (JsonObject *feature, Scene *scene);
