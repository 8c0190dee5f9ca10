/* An output that is an SQLite database. */
#include "database.h"

#include <errno.h>

static gboolean
check (int result, sqlite3 *database)
{
  if (result == SQLITE_OK || result == SQLITE_DONE)
    return TRUE;

  errno = result == SQLITE_FULL ? ENOSPC : sqlite3_system_errno (database);
  return FALSE;
}

static gboolean
run (sqlite3 *database, const char *statements)
{
  return check (sqlite3_exec (database, statements, NULL, NULL, NULL), database);
}

sqlite3 *
database_new (OutputFile *output, const char *schema, GError **error)
{
  g_autofree char *path = output_file_find_draft (output, error);
  g_autoptr (sqlite3) database = NULL;
  if (!path)
    return NULL;

  /* Nobody sees the file until it is whole, so it needs no journal, and no lock, which some network drives lack. */
  int result = sqlite3_open_v2 (path, &database, SQLITE_OPEN_READWRITE, "unix-none");
  if (check (result, database) && run (database, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN") &&
      run (database, schema))
    return g_steal_pointer (&database);

  output_error (output_file_name (output), error);
  return NULL;
}

gboolean
database_step (sqlite3_stmt *statement)
{
  return check (sqlite3_step (statement), sqlite3_db_handle (statement)) && sqlite3_reset (statement) == SQLITE_OK;
}

gboolean
database_finish (sqlite3 *database, OutputFile *output, GError **error)
{
  return run (database, "COMMIT") || output_error (output_file_name (output), error);
}
