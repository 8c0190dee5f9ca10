/* Gives any bytes to one of our parsers. */
#include "targets.h"

#include "file-readers.h"
#include "format-list.h"
#include "formats.h"
#include "records.h"

#include <stdio.h>
#include <string.h>

#define SPELL(name) #name,
static const char *const format_names[] = { FOR_EACH_FORMAT (SPELL) NULL };

static char *
name_family (const char *format_name)
{
  static const char *const sensors[] = {
    "imu", "attitude", "dvl", "depth", "fix", "track", "sonar", "echoes", NULL
  };
  const char *last = strrchr (format_name, '_');
  return last && g_strv_contains (sensors, last + 1) ? g_strndup (format_name, last - format_name)
                                                     : g_strdup (format_name);
}

GStrv
fuzz_list_targets (void)
{
  GPtrArray *names = g_ptr_array_new_null_terminated (0, NULL, TRUE);

  for (const char *const *name = format_names; *name; name++) {
    g_autofree char *family = name_family (*name);
    if (!g_ptr_array_find_with_equal_func (names, family, g_str_equal, NULL))
      g_ptr_array_add (names, g_steal_pointer (&family));
  }
  for (const FileReader *reader = file_readers; reader->name; reader++)
    g_ptr_array_add (names, g_strdup (reader->name));
  return (GStrv) g_ptr_array_free (names, FALSE);
}

static void
write_scratch (const char *path, const guint8 *data, gsize size)
{
  FILE *file = fopen (path, "wb");
  g_assert (file && (size == 0 || fwrite (data, size, 1, file) == 1) && fclose (file) == 0);
}

static void
check_record (SubseaRecord *record, gpointer data)
{
  g_assert (record_is_sound (record, record->size));
}

/* The size also chooses where the bytes are cut, and whether they come as from a live link. */
static void
run_format (const Format *format, const guint8 *data, gsize size, const char *scratch)
{
  static const guint64 default_options[64]; /* of any source */
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, NULL, NULL);
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  ParserSetup setup = { "input",        default_options, vehicle,
                        notes,          check_record,    .is_live = !format->pull && size % 5 == 0,
                        .path = scratch };

  if (format->pull)
    write_scratch (scratch, data, size);
  if (format->recognise)
    format->recognise (data, MIN (size, FORMAT_HEAD_SIZE), scratch, vehicle);

  g_autoptr (Parser) parser = parser_new (format, &setup);
  if (format->pull) {
    while (format->pull (parser) && !parser->error)
      continue;
  } else {
    gsize piece = size / (1 + size % 3) + 1;
    for (gsize done = 0; done < size; done += piece)
      parser_feed (parser, data + done, MIN (piece, size - done));
    parser_finish (parser);
  }
  notes_flush (notes);
}

void
fuzz_run_target (const char *target, const guint8 *data, gsize size, const char *scratch)
{
  guint runs = 0;

  for (guint i = 0; format_names[i]; i++) {
    g_autofree char *family = name_family (format_names[i]);
    if (g_str_equal (family, target)) {
      run_format (all_formats[i], data, size, scratch);
      runs++;
    }
  }

  for (const FileReader *reader = file_readers; reader->name; reader++) {
    if (g_str_equal (reader->name, target)) {
      g_autoptr (Notes) notes = notes_new (NULL, NULL);
      write_scratch (scratch, data, size);
      reader->read (scratch, notes);
      notes_flush (notes);
      runs++;
    }
  }
  g_assert (runs > 0);
}
