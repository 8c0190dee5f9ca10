/* A figure of a summary, as JSON and as text for people. */
#pragma once

#include <json-glib/json-glib.h>

/* Unlike json_gvariant_serialize, this turns NaN, which JSON does not have, into null. */
JsonNode *figure_to_json (GVariant *value);

/* Any further lines that it needs start with @indent spaces. */
void figure_append_text (GString *text, JsonNode *node, int indent);
