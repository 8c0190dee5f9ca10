/* GPX 1.0 and 1.1: the points of its tracks, as fixes whose depth is minus their elevation. */
#include "angle.h"
#include "ascii.h"
#include "markup.h"
#include "records.h"
#include "robot-log.h"
#include "row-order.h"
#include "sensor-settings.h"
#include "table-time.h"
#include "text.h"

#define TOKEN_LIMIT (1 << 20) /* bytes between two tags */
#define DEEPEST_NESTING 64
#define RECOGNISED_WITHIN 4096 /* bytes */

typedef struct {
  Parser parser;
  Encoding encoding;
  GMarkupParseContext *markup;
  RowOrder *order;
  TimeReader times;
  gsize since_tag;
  guint nesting, point_nesting; /* the latter is 0 outside a point */
  TableRow point;
  guint64 points, used;
} GpxParser;

static Span
trim (const char *text, gsize length)
{
  Span span = { text, text + length };
  while (span.start < span.end && g_ascii_isspace (span.start[0]))
    span.start++;
  while (span.start < span.end && g_ascii_isspace (span.end[-1]))
    span.end--;
  return span;
}

/* A program that follows its user's locale writes a decimal comma. */
static double
read_number (Span text)
{
  Decimal number;
  char mark = memchr (text.start, ',', span_length (text)) ? ',' : '.';
  return decimal_scan (text, mark, &number) == text.end ? decimal_to_double (number) : NAN;
}

static void
start_point (GpxParser *self, const char **attributes, const char **values)
{
  int line;
  g_markup_parse_context_get_position (self->markup, &line, NULL);

  self->point_nesting = self->nesting;
  self->point =
      (TableRow){ -1, line, { [COLUMN_LATITUDE] = NAN, [COLUMN_LONGITUDE] = NAN, [COLUMN_ALTITUDE] = NAN } };
  for (guint i = 0; attributes[i]; i++) {
    double angle = radians (read_number (trim (values[i], strlen (values[i]))));
    if (g_str_equal (attributes[i], "lat"))
      self->point.values[COLUMN_LATITUDE] = angle;
    else if (g_str_equal (attributes[i], "lon"))
      self->point.values[COLUMN_LONGITUDE] = angle;
  }
}

static void
end_point (GpxParser *self)
{
  const ParserSetup *setup = &self->parser.setup;
  const double *values = self->point.values;
  gboolean is_placed = position_is_fix ((GeoPoint){ values[COLUMN_LATITUDE], values[COLUMN_LONGITUDE] });

  self->point_nesting = 0;
  self->points++;
  if (is_placed && self->point.time >= 0)
    row_order_push (self->order, &self->point);
  else
    notes_count (setup->notes, "%s, line %s: the point has no %s that can be read. Left it out.", setup->name,
                 text_count (self->point.line).text, is_placed ? "time" : "position");
}

static void
start_element (GMarkupParseContext *context, const char *name, const char **attributes, const char **values,
               gpointer data, GError **error)
{
  GpxParser *self = data;

  self->since_tag = 0;
  if (++self->nesting > DEEPEST_NESTING)
    g_set_error (error, NAV_ERROR, NAV_ERROR_INPUT, "Elements are nested more than the limit of 64 deep");
  else if (g_str_equal (xml_local_name (name), "trkpt"))
    start_point (self, attributes, values);
}

static void
end_element (GMarkupParseContext *context, const char *name, gpointer data, GError **error)
{
  GpxParser *self = data;

  if (self->nesting-- == self->point_nesting)
    end_point (self);
}

static void
take_text (GMarkupParseContext *context, const char *text, gsize length, gpointer data, GError **error)
{
  GpxParser *self = data;
  Span value = trim (text, length);
  if (!self->point_nesting || self->nesting != self->point_nesting + 1 || span_length (value) == 0)
    return;

  const char *name = xml_local_name (g_markup_parse_context_get_element (context));
  if (g_str_equal (name, "ele"))
    self->point.values[COLUMN_ALTITUDE] = read_number (value);
  else if (g_str_equal (name, "time") && time_read_text (&self->times, value, &self->point.time) != TIME_READ)
    self->point.time = -1;
}

static void
emit_point (const TableRow *point, gpointer data)
{
  GpxParser *self = data;
  double elevation = point->values[COLUMN_ALTITUDE];
  SubseaFix fix = {
    RECORD_HEADER (SubseaFix, SUBSEA_KIND_FIX, point->time),
    .latitude = point->values[COLUMN_LATITUDE],
    .longitude = angle_wrap (point->values[COLUMN_LONGITUDE]),
    .depth = isfinite (elevation) ? -elevation : NAN,
    .sigma = NAN,
  };

  self->used++;
  parser_emit (&self->parser, &fix.header);
}

/* All that we read is ASCII, so any encoding will do, and so will a bare "&" in a name: the rest becomes spaces. */
static char *
narrow (const guint8 *data, gsize count, Encoding encoding)
{
  char *text = g_malloc0 (count + 1);

  for (gsize i = 0; i < count; i++) {
    guint8 byte = ascii_at (data, i, encoding);
    text[i] = byte == 0 || byte == '&' || byte == NOT_ASCII ? ' ' : byte;
  }
  return text;
}

static void
start (GpxParser *self, const guint8 *head, gsize size)
{
  static const GMarkupParser handlers = { start_element, end_element, take_text };
  const ParserSetup *setup = &self->parser.setup;
  gsize mark_size;

  self->encoding = encoding_detect (head, size, &mark_size);
  self->markup = g_markup_parse_context_new (
      &handlers, G_MARKUP_TREAT_CDATA_AS_TEXT | G_MARKUP_PREFIX_ERROR_POSITION, self, NULL);
  self->order = row_order_new (setup->name, emit_point, self, setup->notes);
  self->times.origin = setup->vehicle->start_time;
}

static void
finish (GpxParser *self, const GError *fault)
{
  Parser *parser = &self->parser;

  row_order_finish (self->order);
  notes_figure (parser->setup.notes, "format", g_variant_new_string (parser->format->name));
  if (fault)
    parser_refuse (parser, "%s: the XML is cut short or damaged. %s.", parser->setup.name, fault->message);
  else if (self->used == 0)
    parser_refuse (parser,
                   "%s: of its %s track points, none has a position and a time. Routes and waypoints are no track.",
                   parser->setup.name, text_count (self->points).text);
}

static gsize
parse (Parser *parser, const guint8 *data, gsize size, gboolean at_end)
{
  GpxParser *self = (GpxParser *) parser;
  if (!self->markup && size < ENCODING_LOOKAHEAD && !at_end)
    return 0;
  if (!self->markup)
    start (self, data, size);

  gsize unit_size = encoding_unit_size (self->encoding), count = size / unit_size;
  g_autofree char *text = narrow (data, count, self->encoding);
  g_autoptr (GError) fault = NULL;

  self->since_tag += count;
  if (g_markup_parse_context_parse (self->markup, text, count, &fault) && at_end)
    g_markup_parse_context_end_parse (self->markup, &fault);
  if (!fault && self->since_tag > TOKEN_LIMIT)
    g_set_error (&fault, NAV_ERROR, NAV_ERROR_INPUT, "More than the limit of 1 MiB lies between two tags");
  if (fault || at_end)
    finish (self, fault);
  return count * unit_size;
}

static gboolean
recognise (const guint8 *head, gsize size, const char *path, const Vehicle *vehicle)
{
  gsize mark_size;
  Encoding encoding = encoding_detect (head, size, &mark_size);

  g_autofree char *text = narrow (head, MIN (size, RECOGNISED_WITHIN) / encoding_unit_size (encoding), encoding);
  return g_strchug (text)[0] == '<' && (strstr (text, "<gpx") || strstr (text, ":gpx "));
}

static void
clear (Parser *parser)
{
  GpxParser *self = (GpxParser *) parser;

  g_clear_pointer (&self->markup, g_markup_parse_context_free);
  g_clear_pointer (&self->order, row_order_free);
}

const Format gpx_format = {
  .name = "GPX",
  .source = LOG_SOURCE,
  .extension = ".gpx",
  .kind = SUBSEA_KIND_FIX,
  .recognise = recognise,
  .parser_size = sizeof (GpxParser),
  .parse = parse,
  .clear = clear,
};
