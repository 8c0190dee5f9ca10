/* Writes JSON's plain values, for the writers that stream their text and build no tree. */
#pragma once

#include <glib.h>

/* In quotes. Bytes that are not UTF-8 become the replacement character. */
void json_append_text (GString *json, const char *text);

/* With a fixed number of decimals, or null if it is not known. */
void json_append_number (GString *json, double value, int decimals);
