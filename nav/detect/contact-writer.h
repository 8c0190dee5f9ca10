/* Writes contacts as GeoJSON, CSV, KML, GPX, GeoPackage or DXF, by the extension; GeoJSON if there is none. */
#pragma once

#include "contact-entry.h"
#include "stage.h"

/* Passes every record on, and writes the file at the end. Sightings are not objects, and are left out. */
Stage *contact_writer_new (const char *location, Notes *notes);

/* Writes an array of ListedContact, each with a position and a review. DXF is drawn in @crs. */
gboolean reviewed_contacts_write (const char *path, const GArray *contacts, const char *crs, GError **error);
