/* A ROS 2 bag in SQLite (.db3): the tables "topics" and "messages".
 *
 * A database can hold code: views, triggers, virtual tables and computed columns. None of it is run, and nothing is
 * written, neither to the file nor beside it.
 */
#include "mcap.h"
#include "ros-bag.h"
#include "text.h"

#include <glib/gstdio.h>
#include <sqlite3.h>

#define MAGIC "SQLite format 3"
#define TELLING_COLUMN "serialization_format"
#define ROWS_AT_ONCE 256
#define VALUE_LIMIT (1 << 20) /* bytes; longer messages are counted without being loaded */
#define LEAST_ROW_SIZE 8      /* bytes; more rows than the file has room for mean that its pages form a loop */

#define COMPUTED_COLUMNS_QUERY "PRAGMA table_xinfo(%s)"
#define HIDDEN_COLUMN 6 /* in the answer to that */
#define TOPICS_QUERY "SELECT id, name, type, serialization_format FROM topics"
#define MESSAGES_QUERY                                                                                             \
  "SELECT topic_id, timestamp, length(data), CASE WHEN length(data) <= ? THEN data END FROM messages NOT INDEXED"

G_DEFINE_AUTOPTR_CLEANUP_FUNC (sqlite3_stmt, sqlite3_finalize)

typedef struct {
  RosBag bag;
  sqlite3 *database;
  sqlite3_stmt *messages;
  guint64 rows, most_rows;
} SqliteParser;

static Cursor
get_bytes (sqlite3_stmt *row, int column)
{
  const guint8 *data = sqlite3_column_blob (row, column);
  return data ? cursor_new (data, sqlite3_column_bytes (row, column)) : cursor_new ((const guint8 *) "", 0);
}

static sqlite3_stmt *
prepare (SqliteParser *self, const char *query)
{
  sqlite3_stmt *statement = NULL;
  sqlite3_prepare_v2 (self->database, query, -1, &statement, NULL);
  return statement;
}

static void
distrust (sqlite3 *database)
{
  sqlite3_db_config (database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
  sqlite3_db_config (database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
  sqlite3_db_config (database, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
  sqlite3_drop_modules (database, NULL);
  sqlite3_limit (database, SQLITE_LIMIT_LENGTH, VALUE_LIMIT);

  /* Despite its name, this only lets a read-only file be shorter than its header says. */
  sqlite3_db_config (database, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, NULL);
  sqlite3_exec (database, "PRAGMA cell_size_check = ON; PRAGMA mmap_size = 0; PRAGMA cache_size = -2000", NULL,
                NULL, NULL);
}

static gboolean
is_plain_table (SqliteParser *self, const char *table)
{
  g_autofree char *query = g_strdup_printf (COMPUTED_COLUMNS_QUERY, table);
  g_autoptr (sqlite3_stmt) columns = prepare (self, query);

  while (columns && sqlite3_step (columns) == SQLITE_ROW)
    if (sqlite3_column_int (columns, HIDDEN_COLUMN) != 0)
      return FALSE;
  return TRUE;
}

static gboolean
step (SqliteParser *self, sqlite3_stmt *statement)
{
  Parser *parser = &self->bag.log.parser;
  int status = ++self->rows > self->most_rows ? SQLITE_CORRUPT : sqlite3_step (statement);

  if (status != SQLITE_ROW && status != SQLITE_DONE)
    parser_refuse (parser, "%s: the database is cut short or damaged at row %s (%s).", parser->setup.name,
                   text_count (self->rows).text, sqlite3_errstr (status));
  return status == SQLITE_ROW;
}

static void
look_at_files (SqliteParser *self)
{
  const ParserSetup *setup = &self->bag.log.parser.setup;
  g_autofree char *journal = g_strconcat (setup->path, "-wal", NULL);
  GStatBuf status;

  self->most_rows = g_stat (setup->path, &status) == 0 ? status.st_size / LEAST_ROW_SIZE : 0;
  if (g_stat (journal, &status) == 0 && status.st_size > 0)
    notes_warn (setup->notes,
                "%s: the bag was not closed, and its last messages are still in the -wal file beside it. Left them "
                "out. To bring them in, run: sqlite3 FILE 'PRAGMA wal_checkpoint'",
                setup->name);
}

static gboolean
open_database (SqliteParser *self)
{
  Parser *parser = &self->bag.log.parser;
  g_autofree char *path = g_canonicalize_filename (parser->setup.path, NULL);
  g_autofree char *escaped = g_uri_escape_string (path, "/", FALSE);
  g_autofree char *uri = g_strconcat ("file://", escaped, "?immutable=1", NULL);
  g_autoptr (sqlite3_stmt) topics = NULL;

  if (sqlite3_open_v2 (uri, &self->database, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL) ==
      SQLITE_OK) {
    distrust (self->database);
    topics =
        is_plain_table (self, "topics") && is_plain_table (self, "messages") ? prepare (self, TOPICS_QUERY) : NULL;
    self->messages = topics ? prepare (self, MESSAGES_QUERY) : NULL;
  }
  if (!self->messages) {
    parser_refuse (
        parser,
        "%s: the database is damaged, or lacks the plain tables \"topics\" and \"messages\" of a ROS 2 bag.",
        parser->setup.name);
    return FALSE;
  }

  look_at_files (self);
  sqlite3_bind_int (self->messages, 1, ROS_MESSAGE_LIMIT);
  while (step (self, topics))
    ros_bag_add_topic (&self->bag, sqlite3_column_int (topics, 0), get_bytes (topics, 1), get_bytes (topics, 2),
                       mcap_string_is (get_bytes (topics, 3), "cdr") ? ROS_ENCODING_CDR : ROS_ENCODING_OTHER);
  return !parser->error;
}

static gboolean
pull (Parser *parser)
{
  SqliteParser *self = (SqliteParser *) parser;
  if (!self->database && !open_database (self))
    return FALSE;

  for (guint i = 0; i < ROWS_AT_ONCE; i++) {
    sqlite3_stmt *row = self->messages;
    if (!step (self, row)) {
      ros_bag_finish (&self->bag);
      return FALSE;
    }
    parser->offset += sqlite3_column_int64 (row, 2);
    ros_bag_add_message (&self->bag, sqlite3_column_int (row, 0), sqlite3_column_int64 (row, 1),
                         get_bytes (row, 3));
  }
  return TRUE;
}

/* The definitions of the tables are on the first pages. */
static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return size > sizeof MAGIC && memcmp (head, MAGIC, sizeof MAGIC) == 0 &&
         memmem (head, size, TELLING_COLUMN, strlen (TELLING_COLUMN)) != NULL;
}

static void
clear (Parser *parser)
{
  SqliteParser *self = (SqliteParser *) parser;

  ros_bag_clear (&self->bag);
  sqlite3_finalize (self->messages);
  sqlite3_close (self->database);
}

DEFINE_ROBOT_LOG_FORMATS (ros_sqlite, SUBSEA_KIND_POSE, ".db3", .name = "ROS bag (SQLite)", .recognise = recognise,
                          .parser_size = sizeof (SqliteParser), .pull = pull, .clear = clear);
