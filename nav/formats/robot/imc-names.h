/* The names of IMC's messages. */
#pragma once

#include <glib.h>

/* From a type's number to its name: for the types that we read, and for all that the IMC.xml or IMC.xml.gz beside
 * the log at @path defines. @path may be NULL. */
GHashTable *imc_names_new (const char *path);
