/* The file of marks: a GeoJSON feature collection that several programs can change in turn. */
#pragma once

#include "json-tree.h"

/* Changes the @features in place, or returns FALSE to leave the file as it is. */
typedef gboolean (*MarkEdit) (JsonArray *features, gpointer data, GError **error);

/* The collection at @path, which is empty if there is no file. Every feature has an object of properties. */
JsonNode *mark_file_read (const char *path, GError **error);

/* Reads the file, edits it, and has it safe on the disk before it returns the new collection. */
JsonNode *mark_file_edit (const char *path, MarkEdit edit, gpointer data, GError **error);

JsonArray *mark_file_features (JsonNode *collection);

/* A member of any object, or NaN or NULL if it is missing or of another type. */
double member_number (JsonObject *object, const char *name);
const char *member_text (JsonObject *object, const char *name);
JsonObject *member_object (JsonObject *object, const char *name);
JsonArray *member_array (JsonObject *object, const char *name);

/* The object in @size bytes of JSON, or NULL. */
JsonNode *parse_json_object (const char *text, gsize size);
