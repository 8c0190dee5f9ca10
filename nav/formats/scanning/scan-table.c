/* A scanning sonar's beams as a table: a time, a bearing, the full range, and a numbered column for each sample. */
#include "log-parser.h"
#include "scan-layout.h"
#include "scan-source.h"
#include "table-cell.h"
#include "text.h"

#define MOST_WAITING 256 /* beams, behind one whose time is in doubt */

typedef struct {
  Parser parser;
  Notes *notes; /* of this file alone, so that its failure need not end the run */
  LogSettings settings;
  Table *table;
  GArray *sample_cells; /* of guint */
  GArray *cells;        /* of Span: the present row */

  guint last_count;
  double full_scale; /* 0 until the first row */
  RecordSlot slot;
  RowOrder *order;
  RecordQueue *waiting; /* with their lines as their numbers */
  guint64 emitted;
} ScanTable;

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  LogSettings settings;
  return scan_layout_peek (head, size, &settings);
}

static void
check_header (Table *table, gpointer data)
{
  ScanTable *self = data;
  g_clear_pointer (&self->sample_cells, g_array_unref);
  self->sample_cells = scan_layout_find_samples (table_header (table));
  self->last_count = self->sample_cells->len;
}

static Span
sample_text (const ScanTable *self, guint index)
{
  const char *nothing = "";
  guint cell = g_array_index (self->sample_cells, guint, index);
  return cell < self->cells->len ? g_array_index (self->cells, Span, cell) : (Span){ nothing, nothing };
}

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
  float *samples = subsea_scan_beam_samples (beam);

  for (guint i = 0; i < beam->count; i++) {
    double value = read_sample (self, sample_text (self, i));
    gboolean is_sound = value >= 0 && value <= G_MAXUINT16;
    samples[i] = is_sound ? value : 0;
    if (!is_sound) {
      g_autofree char *shown = cell_for_display (sample_text (self, i));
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
  guint count = self->sample_cells->len;
  while (count > 0 && span_length (sample_text (self, count - 1)) == 0)
    count--;

  /* A sonar that changes its range may give fewer samples, but a single short row has been cut. */
  gboolean is_whole =
      count >= SCAN_LEAST_SAMPLES && (count == self->sample_cells->len || count == self->last_count);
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
    .settings = &self->settings,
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

    if (!scan_layout_peek (data, size, &self->settings) || !self->settings.names[COLUMN_FULL_RANGE].text[0]) {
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
  g_clear_pointer (&self->sample_cells, g_array_unref);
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
