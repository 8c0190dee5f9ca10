/* Writes a report: one HTML file that needs no network.
 *
 * A page is NAME.html, the fixed text of its body, and NAME.js, which fills that in from JSON with the help of
 * report.js. It may also have NAME.css, and scripts NAME-PART.js, which run before NAME.js in the order of their
 * names. The meson.build of its folder lists them. Users' text travels only in the JSON, and so stays text.
 */
#pragma once

#include "notes.h"
#include "output-file.h"

#include <json-glib/json-glib.h>

/* Writes the page @name with the object that @data has built, and commits @file. */
gboolean report_write (OutputFile *file, const char *name, const char *title, JsonBuilder *data, GError **error);

/* Each adds a member called @name to the object that is being built, or an item to the array if that is NULL. */
void report_add_number (JsonBuilder *data, const char *name, double value); /* null if not finite */
void report_add_text (JsonBuilder *data, const char *name, const char *bytes);
void report_add_image (JsonBuilder *data, const char *name, const char *media_type,
                       GBytes *image); /* a data: URI */

/* Adds the members "figures", an object with the summary so far, and "warnings", an array. */
void report_add_notes (JsonBuilder *data, const Notes *notes);

/* Starts an array as the member @name. */
void report_begin_array (JsonBuilder *data, const char *name);
