/* Reads a whole file as a table. */
#include "input-file.h"
#include "location.h"
#include "table.h"

/* A file that cannot be read to its end is used as far as it goes. */
static void
feed_file (Table *table, InputFile *file, Notes *notes)
{
  g_autoptr (GError) error = NULL;

  for (gssize size = file->head_size; size > 0 && !notes_error (notes);) {
    table_feed (table, file->head, size);
    size = input_file_read (file, file->head, sizeof file->head, &error);
  }
  if (error)
    notes_warn (notes, "%s Used what comes before it.", error->message);
  table_finish (table);
}

gboolean
table_read_file (const char *location, const TableOptions *options, char **name, Notes *notes)
{
  GError *error = NULL;
  g_autofree char *path = location_to_path (location, &error);
  g_autoptr (InputFile) file = path ? input_file_new (path, &error) : NULL;
  if (!file) {
    notes_take_error (notes, error);
    return FALSE;
  }

  if (name)
    *name = g_strdup (file->name);

  TableOptions named = *options;
  named.name = file->name;
  g_autoptr (Table) table = table_new (&named, notes);
  feed_file (table, file, notes);
  return !notes_error (notes);
}
