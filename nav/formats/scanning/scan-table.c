/* A scanning sonar's beams as a table: a time, a bearing, the full range, and a numbered column for each sample. */
#include "log-parser.h"
#include "scan-source.h"
#include "table-cell.h"
#include "text.h"

/* The table reader has no columns of these names, but reads these two with the same units. */
#define COLUMN_BEARING COLUMN_HEADING
#define COLUMN_FULL_RANGE COLUMN_RANGE_1

#define LEAST_SAMPLES 8
#define MOST_WAITING 256 /* beams, behind one whose time is in doubt */

typedef struct {
  LogSettings settings;
  guint first_sample, samples; /* cells */
} Layout;

typedef struct {
  Parser parser;
  Notes *notes; /* of this file alone, so that its failure need not end the run */
  Layout layout;
  Table *table;
  GArray *cells;

  guint last_count;
  double full_scale; /* 0 until the first row */
  RecordSlot slot;
  RowOrder *order;
  RecordQueue *waiting; /* with their lines as their numbers */
  guint64 emitted;
} ScanTable;

/* The header. */

/* Whether @name is one of @words, alone or with a unit of @column. */
static gboolean
is_named (const char *name, const char *const *words, Column column, ColumnName *given)
{
  CompactName compact = column_compact ((Span){ name, name + strlen (name) });
  double unit;

  for (; *words && !given->text[0]; words++) {
    const char *rest = g_str_has_prefix (compact.stem, *words) ? compact.stem + strlen (*words) : NULL;
    if (rest && *rest && !compact.has_brackets && column_find_unit (column, rest, &unit))
      g_snprintf (given->text, sizeof given->text, "%.60s [%.15s]", name, rest);
    else if (rest && !*rest)
      g_strlcpy (given->text, name, sizeof given->text);
  }
  return given->text[0] != '\0';
}

/* As 12 in "s12" or "bin[12]"; -1 if the name ends with no number. */
static gint64
number_in (const char *name)
{
  CompactName compact = column_compact ((Span){ name, name + strlen (name) });
  const char *end = compact.whole + strlen (compact.whole), *start = end;

  while (start > compact.whole && end - start < 9 && g_ascii_isdigit (start[-1]))
    start--;
  return start < end ? g_ascii_strtoll (start, NULL, 10) : -1;
}

/* The samples are the longest run of columns whose numbers count up. */
static void
find_samples (const Header *header, Layout *layout)
{
  gint64 last = -1;
  layout->samples = 0;

  for (guint i = 0, run = 0; i < header->names->len; i++) {
    gint64 number = number_in (header->names->pdata[i]);
    run = number < 0 ? 0 : number == last + 1 ? run + 1 : 1;
    last = number;
    if (run > layout->samples) {
      layout->samples = run;
      layout->first_sample = i + 1 - run;
    }
  }
}

static void
peek_line (const Line *line, gpointer data)
{
  static const char *const bearings[] = { "bearing", "angle", "headangle", "azimuth", NULL };
  static const char *const ranges[] = { "range", "maxrange", "fullrange", "rangemax", NULL };
  Layout *layout = data, found = { 0 };
  if (layout->samples > 0 || line->number > MOST_TITLE_LINES || span_length (line->text) < 2 * LEAST_SAMPLES ||
      g_ascii_isdigit (*line->text.start) || memchr (line->text.start, '\0', span_length (line->text)))
    return;

  g_autoptr (Header) header = header_new (line, &found.settings);
  gboolean has_bearing = FALSE;
  for (guint i = 0; header && i < header->names->len; i++) {
    has_bearing =
        is_named (header->names->pdata[i], bearings, COLUMN_BEARING, &found.settings.names[COLUMN_BEARING]);
    is_named (header->names->pdata[i], ranges, COLUMN_FULL_RANGE, &found.settings.names[COLUMN_FULL_RANGE]);
  }

  if (has_bearing)
    find_samples (header, &found);
  if (found.samples >= LEAST_SAMPLES)
    *layout = found;
}

/* It has no samples if no header is found. */
static Layout
peek_layout (const guint8 *head, gsize size)
{
  Layout layout = { 0 };
  g_autoptr (LineReader) lines = line_reader_new (peek_line, &layout);

  line_reader_feed (lines, head, MIN (size, FORMAT_HEAD_SIZE));
  line_reader_finish (lines);
  return layout;
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  return peek_layout (head, size).samples > 0;
}

static void
check_header (Table *table, gpointer data)
{
  ScanTable *self = data;
  find_samples (table_header (table), &self->layout);
  self->last_count = self->layout.samples;
}

/* The rows. */

static double
read_sample (const ScanTable *self, Span cell)
{
  guint whole = 0;
  const char *digit = cell.start;
  for (; digit < cell.end && digit - cell.start < 9 && g_ascii_isdigit (*digit); digit++)
    whole = 10 * whole + (*digit - '0');
  if (digit == cell.end && digit > cell.start)
    return whole;

  Decimal number;
  NumberResult result =
      cell_read_number (cell, table_decimal_mark (self->table), table_header (self->table)->separator, &number);
  return result == NUMBER_READ || result == NUMBER_GUESSED ? decimal_to_double (number) : NAN;
}

/* Samples run to 1, to 255 or to 65,535. The ringing at the start of each beam comes close to that. */
static void
scale_samples (ScanTable *self, float *samples, guint count, guint64 line)
{
  float greatest = 0;
  for (guint i = 0; i < count; i++)
    greatest = MAX (greatest, samples[i]);

  double needed = greatest <= 1 ? 1 : greatest <= G_MAXUINT8 ? G_MAXUINT8 : G_MAXUINT16;
  if (self->full_scale <= 1)
    self->full_scale = needed;
  else if (greatest > self->full_scale)
    notes_count (self->notes, "%s, line %s: a sample is above %s, the full scale of the first row. Cut it to that.",
                 table_name (self->table), text_count (line).text, text_count (self->full_scale).text);

  float gain = self->full_scale > 1 ? 1 / (self->full_scale + 1) : 1; /* see SCAN_BYTE_SCALE */
  for (guint i = 0; i < count; i++)
    samples[i] = MIN (samples[i], self->full_scale) * gain;
}

static void
read_samples (ScanTable *self, SubseaScanBeam *beam, guint64 line)
{
  const Span *cells = &g_array_index (self->cells, Span, self->layout.first_sample);
  float *samples = subsea_scan_beam_samples (beam);

  for (guint i = 0; i < beam->count; i++) {
    double value = read_sample (self, cells[i]);
    gboolean is_sound = value >= 0 && value <= G_MAXUINT16;
    samples[i] = is_sound ? value : 0;
    if (!is_sound) {
      g_autofree char *shown = cell_for_display (cells[i]);
      notes_count (self->notes, "%s, line %s: the sample \"%s\" is not a number from 0 to 65,535. Took it as 0.",
                   table_name (self->table), text_count (line).text, shown);
    }
  }
  scale_samples (self, samples, beam->count, line);
}

static void
take_row (const TableRow *row, gpointer data)
{
  ScanTable *self = data;
  double bearing = row->values[COLUMN_BEARING], range = row->values[COLUMN_FULL_RANGE];

  cells_split (table_line (self->table), table_header (self->table)->separator, self->cells);
  guint count = MIN (self->layout.samples, self->cells->len - MIN (self->cells->len, self->layout.first_sample));

  /* A sonar that changes its range may give fewer samples, but a single short row has been cut. */
  gboolean is_whole = count >= LEAST_SAMPLES && (count == self->layout.samples || count == self->last_count);
  self->last_count = count;
  if (!is_whole || isnan (bearing) || !(range >= 1e-3)) {
    notes_count (self->notes, "%s, line %s: the row %s. Left it out.", table_name (self->table),
                 text_count (row->line).text,
                 is_whole ? "has no bearing, or no range" : "lacks some of its samples");
    return;
  }

  SubseaScanBeam *beam = scan_beam_build (&self->slot, row->time, bearing, range / count, count);
  read_samples (self, beam, row->line);
  scan_beam_mount (beam, &self->parser.setup, FALSE);
  beam->number = row->line;
  if (record_queue_length (self->waiting) == MOST_WAITING)
    record_queue_pop (self->waiting);
  record_queue_push (self->waiting, &beam->header);
  row_order_push (self->order, row);
}

/* The beams that wait before that of @row were out of order. */
static void
release_beam (const TableRow *row, gpointer data)
{
  ScanTable *self = data;

  for (SubseaRecord *first;
       (first = record_queue_peek (self->waiting, 0)) && record_as_scan_beam (first)->number <= row->line;) {
    SubseaRecord *beam = record_queue_pop (self->waiting);
    if (record_as_scan_beam (beam)->number == row->line) {
      self->emitted++;
      parser_emit (&self->parser, beam);
    }
  }
}

static void
start (ScanTable *self)
{
  const ParserSetup *setup = &self->parser.setup;
  TableOptions options = {
    .name = setup->name,
    .settings = &self->layout.settings,
    .origin = setup->vehicle->start_time,
    .main = COLUMN_BIT (COLUMN_BEARING) | COLUMN_BIT (COLUMN_FULL_RANGE),
    .any_order = TRUE,
    .check = check_header,
    .row = take_row,
    .data = self,
  };

  self->notes = log_notes_new (&self->parser);
  self->table = table_new (&options, self->notes);
  self->order = row_order_new (setup->name, release_beam, self, self->notes);
  self->waiting = record_queue_new ();
  self->cells = g_array_new (FALSE, FALSE, sizeof (Span));
}

static void
finish (ScanTable *self)
{
  table_finish (self->table);
  if (!notes_error (self->notes))
    row_order_finish (self->order);
  if (self->emitted == 0)
    notes_fail (self->notes, NAV_ERROR_INPUT, "%s: no row has a bearing, a range and all of its samples.",
                table_name (self->table));
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  ScanTable *self = (ScanTable *) parser;
  if (!self->table) {
    if (size < FORMAT_HEAD_SIZE && !at_end && !parser->setup.is_live)
      return 0;

    self->layout = peek_layout (data, size);
    if (!self->layout.settings.names[COLUMN_FULL_RANGE].text[0]) {
      parser_refuse (
          parser,
          "%s: is not a Ping360 capture, a Ping Viewer log, a Tritech capture, or a table of beams. The "
          "header of a table names \"time\", \"bearing_deg\", \"range_m\", and the samples \"s0\", \"s1\" and "
          "so on.",
          parser->setup.name);
      return size;
    }
    start (self);
  }

  table_feed (self->table, data, size);
  if (at_end)
    finish (self);
  log_notes_settle (self->notes, parser, self->emitted > 0, at_end);
  return size;
}

static void
clear (Parser *parser)
{
  ScanTable *self = (ScanTable *) parser;
  if (!self->table)
    return;

  notes_flush (self->notes);
  row_order_free (self->order);
  table_free (self->table);
  notes_free (self->notes);
  record_queue_free (self->waiting);
  record_slot_clear (&self->slot);
  g_array_unref (self->cells);
}

const Format scan_table_format = {
  .name = "table of scan beams",
  .source = "scan-src",
  .kind = SUBSEA_KIND_SCAN_BEAM,
  .recognise = recognise,
  .is_fallback = TRUE,
  .parser_size = sizeof (ScanTable),
  .parse = parse,
  .clear = clear,
};
