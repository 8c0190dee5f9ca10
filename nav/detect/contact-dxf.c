/* Contacts as DXF of release 12, which every CAD program reads: a point, an outline and a label for each, on three
 * layers. DXF has no place for a CRS, so a comment names it. */
#include "contact-entry.h"

#include "projection.h"

#define LONGEST_VALUE 250 /* bytes; AutoCAD refuses a whole file for a value over 256 */
#define LABEL_HEIGHT 1.0  /* m */

typedef struct {
  FILE *stream;
  Projection *projection;
} Drawing;

/* In DXF a line break ends a value, a caret starts a control code, and %%, %< and a backslash start commands. */
static void
append_letter (GString *value, const char *at, gboolean follows_percent)
{
  gunichar letter = g_utf8_get_char (at);

  if (letter < ' ' || letter == 0x7f)
    g_string_append_c (value, ' ');
  else if (letter == '^')
    g_string_append (value, "^ ");
  else if (letter == '%' && (at[1] == '%' || at[1] == '<' || follows_percent))
    g_string_append (value, "%%%");
  else if (letter == '\\' || letter > 0x7f)
    g_string_append_printf (value, "\\U+%04X", letter > 0xffff ? 0xfffd : letter);
  else
    g_string_append_c (value, (char) letter);
}

static void
put_text (const Drawing *drawing, const char *text)
{
  g_autoptr (GString) value = g_string_new (NULL);

  for (const char *at = text; *at && value->len < LONGEST_VALUE - sizeof "\\U+0000...";
       at = g_utf8_next_char (at)) {
    append_letter (value, at, at > text && at[-1] == '%');
    if (value->len >= LONGEST_VALUE - sizeof "\\U+0000..." && *g_utf8_next_char (at))
      g_string_append (value, "...");
  }
  fprintf (drawing->stream, "1\n%s\n", value->str);
}

/* Starts an entity at @offset, in metres north and east of @middle. */
static void
put_entity (const Drawing *drawing, const char *type, const char *layer, GeoPoint middle, Vec2 offset)
{
  MapPoint point = { 0, 0 };
  projection_forward (drawing->projection, geo_move (middle, offset), &point);
  fprintf (drawing->stream, "0\n%s\n8\n%s\n10\n%s\n20\n%s\n30\n0\n", type, layer, text_number (point.x, 3).text,
           text_number (point.y, 3).text);
}

static void
put_outline (const Drawing *drawing, const SubseaLandmark *contact, GeoPoint middle)
{
  static const Vec2 corners[] = { { 0.5, 0.5 }, { 0.5, -0.5 }, { -0.5, -0.5 }, { -0.5, 0.5 } };

  fputs ("0\nPOLYLINE\n8\nOUTLINES\n66\n1\n10\n0\n20\n0\n30\n0\n70\n1\n", drawing->stream);
  for (gsize i = 0; i < G_N_ELEMENTS (corners); i++) {
    Vec2 corner = vec2 (corners[i].x * contact->length, corners[i].y * contact->width);
    put_entity (drawing, "VERTEX", "OUTLINES", middle, vec2_rotate (corner, contact->orientation));
  }
  fputs ("0\nSEQEND\n8\nOUTLINES\n", drawing->stream);
}

static void
put_contact (const Drawing *drawing, const ContactEntry *entry)
{
  const SubseaLandmark *contact = entry->contact->landmark;
  GeoPoint middle = { contact->latitude, contact->longitude };
  g_autofree char *title = contact_entry_make_title (entry);

  put_entity (drawing, "POINT", "CONTACTS", middle, vec2 (0, 0));
  if (isfinite (contact->length + contact->width + contact->orientation))
    put_outline (drawing, contact, middle);

  put_entity (drawing, "TEXT", "LABELS", middle, vec2 (LABEL_HEIGHT / 2, LABEL_HEIGHT / 2));
  fprintf (drawing->stream, "40\n%s\n", text_number (LABEL_HEIGHT / projection_unit (drawing->projection), 3).text);
  put_text (drawing, title);
}

/* CAD needs lengths, so a CRS in degrees gives way to UTM. */
static Projection *
choose_projection (const ContactTable *table, GError **error)
{
  Projection *chosen = table->crs ? projection_new (table->crs, NULL) : NULL;
  if (chosen && projection_unit (chosen) > 0)
    return chosen;

  const SubseaLandmark *first = table->contacts->len > 0 ? contact_table_entry (table, 0).contact->landmark : NULL;
  g_clear_pointer (&chosen, projection_free);
  return projection_new_epsg (
      projection_default_epsg (first ? (GeoPoint){ first->latitude, first->longitude } : (GeoPoint){ 0, 0 }),
      error);
}

gboolean
contacts_write_dxf (const ContactTable *table, OutputFile *file, GError **error)
{
  g_autoptr (Projection) projection = choose_projection (table, error);
  Drawing drawing = { output_file_stream (file), projection };
  if (!projection)
    return FALSE;

  fprintf (drawing.stream, "999\nContacts in EPSG:%u\n", projection_epsg (projection));
  fputs ("0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n", drawing.stream);
  for (guint i = 0; i < table->contacts->len; i++) {
    ContactEntry entry = contact_table_entry (table, i);
    put_contact (&drawing, &entry);
  }
  fputs ("0\nENDSEC\n0\nEOF\n", drawing.stream);
  return TRUE;
}
