/* Writes a report: one HTML file that needs no network.
 *
 * A page is NAME.html, the fixed text of its body, and NAME.js, which fills that in from JSON with the help of
 * report.js. It may also have NAME.css, and scripts NAME-PART.js, which run before NAME.js in the order of their
 * names. The meson.build of its folder lists them. Users' text travels only in the JSON, and so stays text.
 *
 * Every page has the scripts and styles in common/:
 *   report-basics.js        what the live page needs too
 *   report.js               elements, and plots (Plot)
 *   report-words.js         lengths, counts and areas in words, addOpening and addFindingList
 *   report-map.js           MapView, a map to pan and zoom, with a divider between two MapPictures
 *   report-map-controls.js  its buttons and switches, and readTrack and trackLayers for drawTracks
 *   report-ramp.js          the key to a picture's colours
 *
 * Their names are global, so a page must not use them again. For a map, extend MapView, and in drawOverlay call
 * begin for each layer, then trace or mark. bathy/ is a short example.
 */
#pragma once

#include "notes.h"
#include "output-file.h"
#include "track.h"

#include <json-glib/json-glib.h>

/* Writes the page @name with the object that @data has built, and commits @file. In a name such as "slam survey",
 * the second page extends the first: its body, styles and scripts come after. */
gboolean report_write (OutputFile *file, const char *name, const char *title, JsonBuilder *data, GError **error);

/* Opens a page's object, with the members "figures", which has the summary so far, and "warnings". */
JsonBuilder *report_begin (const Notes *notes);

/* Closes that object, and writes the page as report_write does. */
gboolean report_finish (JsonBuilder *data, const char *location, const char *name, const char *title,
                        GError **error);

/* Each adds a member called @name to the object that is being built, or an item to the array if that is NULL. */
void report_add_number (JsonBuilder *data, const char *name, double value); /* null if not finite */
void report_add_pair (JsonBuilder *data, const char *name, Vec2 pair);
void report_add_text (JsonBuilder *data, const char *name, const char *bytes);
void report_add_image (JsonBuilder *data, const char *name, const char *media_type, GBytes *image);

/* Adds an item, as a whole number of hundredths, which takes a third of the room. */
void report_add_hundredths (JsonBuilder *data, double value);

/* Starts an array as the member @name. */
void report_begin_array (JsonBuilder *data, const char *name);

/* For a page with a map. A place is in metres right of and below the map's origin. */

typedef Vec2 (*LocateFunc) (GeoPoint point, gconstpointer map);

/* The LocateFunc of a map that is a LocalPlane, north up. */
Vec2 report_locate_on_plane (GeoPoint point, gconstpointer plane);

/* A Picture, with the place of its top left corner. */
void report_add_picture (JsonBuilder *data, const char *name, const char *media_type, GBytes *image, Vec2 corner,
                         Vec2 size);

/* Adds the members "start", "files" and "fileCount", for describeOrigin. */
void report_add_origin (JsonBuilder *data, gint64 time, const GPtrArray *files);

typedef struct {
  GeoPoint position;
  double heading;
} OriginalPose;

typedef struct {
  const Track *track;
  const GArray *originals; /* of OriginalPose: each of its points before correction; or NULL */
  LocateFunc locate;
  gconstpointer map;
} ReportTrack;

/* Adds the members "track", thinned for readTrack, and its "length" and "duration". */
void report_add_track (JsonBuilder *data, const ReportTrack *drawn);
