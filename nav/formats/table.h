/* Reads a table of timed values, such as a CSV file, however it was saved. It is fed bytes in pieces of any size.
 *
 * It finds the header, the separator and the decimal mark, turns the values into SI units, counts the rows and
 * cells that it cannot use, and fails where a file could be read in two ways.
 */
#pragma once

#include "row-order.h"
#include "table-header.h"

typedef struct _Table Table;

typedef struct {
  const char *name;            /* of the file, for messages */
  const char *group;           /* of the vehicle file that can describe this table, or NULL */
  const LogSettings *settings; /* may be NULL */
  gint64 origin;               /* of times that count from the start */

  ColumnSet main;     /* the header is the first line with a time and one of these */
  ColumnSet optional; /* also read, if they are there */
  gboolean any_order; /* otherwise the rows' times rise strictly */

  /* Called before the first row below each header, to check it with table_require. Optional. */
  void (*check) (Table *table, gpointer data);
  RowFunc row;
  gpointer data;
} TableOptions;

Table *table_new (const TableOptions *options, Notes *notes);
void table_free (Table *table);

void table_feed (Table *table, const guint8 *bytes, gsize size);

/* Fails if there was no row to use. */
void table_finish (Table *table);

/* Reads a whole file. The name in @options is not used; unless @name is NULL, it gets a copy of the file's before
 * the first row. FALSE after notes_fail. */
gboolean table_read_file (const char *location, const TableOptions *options, char **name, Notes *notes);

/* The columns in the header, also those that were not asked for. */
ColumnSet table_columns (const Table *table);

/* The file's name, and that of one of its columns, for messages. */
const char *table_name (const Table *table);
const char *table_column_name (const Table *table, Column column);

/* For a table with more values than there are Columns. The line is that of the row that is being handed on, and
 * needs any_order. The decimal mark is 0 while it is not known. */
const Header *table_header (const Table *table);
Span table_line (const Table *table);
char table_decimal_mark (const Table *table);

/* Stops reading @columns, whose units then do not matter. For use in the check. */
void table_ignore (Table *table, ColumnSet columns);

/* Passes in silence over the rows that have none of the main values, as another sensor's. For use in the check. */
void table_skip_foreign_rows (Table *table);

/* Fails, with the names that there are, unless the header has all of @columns. */
gboolean table_require (Table *table, ColumnSet columns);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Table, table_free)
