/* Which columns of a table hold a scanning sonar's bearing, range and samples. */
#include "scan-layout.h"

#include "order.h"
#include "parser.h"

#include <string.h>

#define MOST_DIGITS 9

/* A column such as "s12" or "bin[12]". */
typedef struct {
  CompactName name; /* whose whole is without the number */
  guint number, cell;
} Numbered;

static int
compare_numbered (gconstpointer a, gconstpointer b)
{
  const Numbered *first = a, *second = b;
  int by_name = strcmp (first->name.whole, second->name.whole);
  return by_name ? by_name : COMPARE (first->number, second->number);
}

static GArray *
list_numbered (const Header *header)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (Numbered));

  for (guint cell = 0; cell < header->names->len; cell++) {
    const char *name = header->names->pdata[cell];
    Numbered column = { column_compact ((Span){ name, name + strlen (name) }), .cell = cell };
    char *end = column.name.whole + strlen (column.name.whole), *digits = end;

    while (digits > column.name.whole && end - digits < MOST_DIGITS && g_ascii_isdigit (digits[-1]))
      digits--;
    column.number = g_ascii_strtoull (digits, NULL, 10);
    *digits = '\0';
    if (digits < end)
      g_array_append_val (list, column);
  }
  g_array_sort (list, compare_numbered);
  return list;
}

GArray *
scan_layout_find_samples (const Header *header)
{
  g_autoptr (GArray) list = list_numbered (header);
  const Numbered *columns = (const Numbered *) (gpointer) list->data;
  guint first = 0, longest = 0;

  for (guint i = 0, run = 0; i < list->len; i++) {
    gboolean follows = i > 0 && columns[i].number == columns[i - 1].number + 1 &&
                       g_str_equal (columns[i].name.whole, columns[i - 1].name.whole);
    run = follows ? run + 1 : 1;
    if (run > longest) {
      longest = run;
      first = i + 1 - run;
    }
  }

  GArray *cells = g_array_new (FALSE, FALSE, sizeof (guint));
  for (guint i = first; i < first + longest; i++)
    g_array_append_val (cells, columns[i].cell);
  return cells;
}

/* Gives @column the first @name that is one of @words, alone or with a unit. */
static void
take_name (const char *name, const char *const *words, Column column, LogSettings *settings)
{
  ColumnName *given = &settings->names[column];
  CompactName compact = column_compact ((Span){ name, name + strlen (name) });
  double unit;

  for (; *words && !given->text[0]; words++) {
    const char *rest = g_str_has_prefix (compact.stem, *words) ? compact.stem + strlen (*words) : NULL;
    if (rest && *rest && !compact.has_brackets && column_find_unit (column, rest, &unit))
      g_snprintf (given->text, sizeof given->text, "%.60s [%.15s]", name, rest);
    else if (rest && !*rest)
      g_strlcpy (given->text, name, sizeof given->text);
  }
}

static void
peek_line (const Line *line, gpointer data)
{
  static const char *const bearings[] = { "bearing", "angle", "headangle", "azimuth", NULL };
  static const char *const ranges[] = { "range", "maxrange", "fullrange", "rangemax", NULL };
  LogSettings *settings = data;
  if (settings->names[COLUMN_BEARING].text[0] || line->number > MOST_TITLE_LINES ||
      span_length (line->text) < 2 * (gsize) SCAN_LEAST_SAMPLES ||
      memchr (line->text.start, '\0', span_length (line->text)))
    return;

  g_autoptr (Header) header = header_new (line, settings);
  g_autoptr (GArray) samples = header ? scan_layout_find_samples (header) : NULL;
  for (guint i = 0; samples && samples->len >= SCAN_LEAST_SAMPLES && i < header->names->len; i++) {
    take_name (header->names->pdata[i], bearings, COLUMN_BEARING, settings);
    take_name (header->names->pdata[i], ranges, COLUMN_FULL_RANGE, settings);
  }
}

gboolean
scan_layout_peek (const guint8 *head, gsize size, LogSettings *settings)
{
  g_autoptr (LineReader) lines = line_reader_new (peek_line, settings);

  *settings = (LogSettings){ 0 };
  line_reader_feed (lines, head, MIN (size, FORMAT_HEAD_SIZE));
  line_reader_finish (lines);
  return settings->names[COLUMN_BEARING].text[0] != '\0';
}
