/* Reads the partial mosaics of all of a survey's shares as one stream of patches. */
#include "partial-source.h"

#include "file-reading.h"
#include "location.h"
#include "order.h"
#include "partial.h"
#include "progress.h"
#include "text.h"

#define MOST_LISTED 10 /* missing shares in a message */

typedef struct {
  char *path, *name;
  guint64 size;
  SubseaShare share;
} Partial;

typedef struct {
  Stage stage;
  const Vehicle *vehicle;
  GArray *partials;
  guint done;
  guint64 bytes_in_all, bytes_done, pings, unused_inputs;
  GHashTable *said; /* each share repeats what is said of a navigation log */
  Notes *of_shares; /* what they said when they were made */
  FileReading reading;
  GHashTable *grids; /* from an area's number to its SubseaGrid */
} PartialSource;

static void
keep_share (SubseaRecord *record, gpointer data)
{
  if (record_as_share (record))
    *(SubseaShare *) data = *record_as_share (record);
}

static gboolean
are_of_one_plan (const SubseaShare *a, const SubseaShare *b)
{
  return a->count == b->count && memcmp (a->plan, b->plan, PLAN_SIZE) == 0;
}

gboolean
partial_file_holds (const char *path, const SubseaShare *wanted)
{
  g_autoptr (Notes) unheard = notes_new (NULL, NULL);
  g_autoptr (Vehicle) vehicle = vehicle_new (NULL, "", NULL);
  g_auto (FileReading) reading = { NULL };
  SubseaShare found = { 0 };

  file_reading_open (&reading, path, PARTIAL_SOURCE,
                     (ParserSetup){ NULL, NULL, vehicle, unheard, keep_share, &found });
  while (file_reading_step (&reading))
    if (found.number != wanted->number || !are_of_one_plan (&found, wanted))
      return FALSE;
  return !reading.error && found.is_end;
}

static void
add_file (PartialSource *self, const char *path)
{
  g_autoptr (Notes) unheard = notes_new (NULL, NULL);
  g_auto (FileReading) reading = { NULL };
  Partial partial = { g_strdup (path), text_for_display (path) };

  /* Its start is read now, and then all of it. */
  if (g_file_test (path, G_FILE_TEST_EXISTS) && !g_file_test (path, G_FILE_TEST_IS_REGULAR))
    notes_fail (self->stage.notes, NAV_ERROR_INPUT, "%s: is a pipe or a device. Save it as a file first.",
                partial.name);
  else
    file_reading_open (&reading, path, PARTIAL_SOURCE,
                       (ParserSetup){ NULL, NULL, self->vehicle, unheard, keep_share, &partial.share });
  while (partial.share.count == 0 && file_reading_step (&reading))
    continue;

  if (reading.error)
    notes_take_error (self->stage.notes, g_steal_pointer (&reading.error));
  partial.size = reading.file ? reading.file->size : 0;
  self->bytes_in_all += partial.size;
  g_array_append_val (self->partials, partial);
}

static void
add_location (PartialSource *self, const char *location)
{
  GError *error = NULL;
  g_autoptr (GPtrArray) paths = input_location_list (location, PARTIAL_SOURCE, self->vehicle, &error);

  for (guint i = 0; paths && i < paths->len; i++)
    add_file (self, paths->pdata[i]);
  if (error)
    notes_take_error (self->stage.notes, error);
}

static const Partial *
partial_at (const PartialSource *self, guint index)
{
  return &g_array_index (self->partials, Partial, index);
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  guint first = ((const Partial *) a)->share.number, second = ((const Partial *) b)->share.number;
  return COMPARE (first, second);
}

static void
check_pair (const Partial *before, const Partial *partial, Notes *notes)
{
  if (partial->share.count != before->share.count)
    notes_fail (notes, NAV_ERROR_INPUT, "%s: is one of %u shares, but %s is one of %u. Give those of one run.",
                partial->name, partial->share.count, before->name, before->share.count);
  else if (!are_of_one_plan (&before->share, &partial->share))
    notes_fail (notes, NAV_ERROR_INPUT,
                "%s: was made from other inputs, with other options or by another Subsea than %s. Make all shares "
                "with one command line, from files of the same names, sizes and times.",
                partial->name, before->name);
  else if (partial->share.number == before->share.number)
    notes_fail (notes, NAV_ERROR_INPUT, "%s: is share %u/%u, which was already given as %s. Give each share once.",
                partial->name, partial->share.number, partial->share.count, before->name);
}

static void
check_none_is_missing (const PartialSource *self)
{
  guint count = partial_at (self, 0)->share.count, given = self->partials->len;
  g_autoptr (GString) list = g_string_new (NULL);
  if (given >= count)
    return;

  for (guint number = 1, next = 0, listed = 0; listed < MIN (count - given, MOST_LISTED); number++) {
    if (next < given && partial_at (self, next)->share.number == number)
      next++;
    else
      g_string_append_printf (list, "%s%u/%u", listed++ ? ", " : "", number, count);
  }
  notes_fail (self->stage.notes, NAV_ERROR_INPUT,
              "%u of the %u shares %s missing: %s%s. Make each with subsea mosaic --partial, and give them all.",
              count - given, count, count - given == 1 ? "is" : "are", list->str,
              count - given > MOST_LISTED ? " and more" : "");
}

static void
list_partials (PartialSource *self, const Locations *locations)
{
  Notes *notes = self->stage.notes;

  if (locations->location)
    add_location (self, locations->location);
  for (char **location = locations->locations; location && *location; location++)
    add_location (self, *location);
  if (self->partials->len == 0)
    notes_fail (notes, NAV_ERROR_INPUT, "There is no partial mosaic to read. subsea mosaic --partial makes them.");

  g_array_sort (self->partials, compare_numbers);
  for (guint i = 1; i < self->partials->len; i++)
    check_pair (partial_at (self, i - 1), partial_at (self, i), notes);
  if (!notes_error (notes))
    check_none_is_missing (self);
}

/* Shares take their grid from the survey's first pings, and can disagree if none of those is mapped. */
static void
check_grid (PartialSource *self, const SubseaGrid *grid)
{
  const SubseaGrid *known = g_hash_table_lookup (self->grids, GUINT_TO_POINTER (grid->area));

  if (!known)
    g_hash_table_insert (self->grids, GUINT_TO_POINTER (grid->area), g_memdup2 (grid, sizeof *grid));
  else if (known->epsg != grid->epsg || known->cell_width != grid->cell_width ||
           known->cell_height != grid->cell_height)
    notes_fail (self->stage.notes, NAV_ERROR_INPUT,
                "%s: is drawn on another grid than the shares before it. Make them all again with a --resolution "
                "and a projected --crs.",
                partial_at (self, self->done)->name);
}

static void
emit_parsed (SubseaRecord *record, gpointer data)
{
  PartialSource *self = data;

  if (record_as_share (record)) {
    self->pings += record_as_share (record)->pings;
  } else {
    check_grid (self, &((SubseaPatch *) record)->grid);
    stage_emit (&self->stage, record);
  }
}

static void
repeat_note (NoteKind kind, const char *text, gpointer data)
{
  PartialSource *self = data;

  if (!g_hash_table_add (self->said, g_strdup (text)))
    return;

  if (kind == NOTE_WARNING) {
    notes_warn (self->stage.notes, "%s", text);
  } else {
    notes_unused_input (self->stage.notes, "%s", text);
    notes_figure (self->stage.notes, "unused_inputs", g_variant_new_uint64 (++self->unused_inputs));
  }
}

static double
produce (Stage *stage)
{
  PartialSource *self = (PartialSource *) stage;
  FileReading *reading = &self->reading;
  if (self->done == self->partials->len)
    return 1;

  if (!reading->parser)
    file_reading_open (reading, partial_at (self, self->done)->path, PARTIAL_SOURCE,
                       (ParserSetup){ NULL, NULL, self->vehicle, self->of_shares, emit_parsed, self });
  if (!file_reading_step (reading)) {
    if (reading->error)
      notes_take_error (stage->notes, g_steal_pointer (&reading->error));
    self->bytes_done += partial_at (self, self->done++)->size;
    file_reading_close (reading);
  }
  return progress_before_end ((double) (self->bytes_done + reading->bytes_read) / MAX (self->bytes_in_all, 1));
}

static void
finish (Stage *stage)
{
  PartialSource *self = (PartialSource *) stage;

  notes_figure (stage->notes, "shares", g_variant_new_uint64 (self->partials->len));
  notes_figure (stage->notes, "pings", g_variant_new_uint64 (self->pings));
  if (g_hash_table_size (self->grids) == 0)
    notes_fail (stage->notes, NAV_ERROR_INPUT,
                "No share could map any of its pings. subsea mosaic on one file, with the same options, says why.");
}

static void
clear (Stage *stage)
{
  PartialSource *self = (PartialSource *) stage;

  file_reading_close (&self->reading);
  for (guint i = 0; i < self->partials->len; i++) {
    g_free (partial_at (self, i)->path);
    g_free (partial_at (self, i)->name);
  }
  g_array_unref (self->partials);
  g_hash_table_unref (self->grids);
  g_hash_table_unref (self->said);
  notes_free (self->of_shares);
}

Stage *
partial_source_new (const Locations *locations, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .produce = produce, .finish = finish, .clear = clear };
  PartialSource *self = stage_new (&klass, sizeof *self, notes);

  self->vehicle = vehicle;
  self->said = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  self->of_shares = notes_new (repeat_note, self);
  self->partials = g_array_new (FALSE, FALSE, sizeof (Partial));
  self->grids = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  list_partials (self, locations);
  return &self->stage;
}
