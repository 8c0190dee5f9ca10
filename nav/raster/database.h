/* An output that is an SQLite database, as MBTiles and GeoPackage are. */
#pragma once

#include "output-file.h"

#include <sqlite3.h>

/* Opens the still empty @output, begins a transaction, and runs the statements of @schema. */
sqlite3 *database_new (OutputFile *output, const char *schema, GError **error);

/* Runs @statement with the values that are bound to it, and makes it ready for more. FALSE sets errno. */
gboolean database_step (sqlite3_stmt *statement);

/* Ends the transaction. The caller then closes the database, and commits @output. */
gboolean database_finish (sqlite3 *database, OutputFile *output, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3, sqlite3_close_v2)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)
