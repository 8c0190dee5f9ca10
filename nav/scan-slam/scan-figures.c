/* Prints and parses the summary. */
#include "scan-figures.h"

#include "records.h"

void
scan_figures_emit (Stage *stage, gint64 time)
{
  g_autoptr (GVariant) figures = g_variant_ref_sink (notes_summary (stage->notes));
  g_autofree char *text = g_variant_print (figures, TRUE);
  g_autofree SubseaText *record = text_record_new (SUBSEA_KIND_SCAN_FIGURES, time, text);

  stage_emit (stage, &record->header);
}

void
scan_figures_take (Notes *notes, const SubseaRecord *record)
{
  const SubseaText *text = (const SubseaText *) record;
  if (record->kind != SUBSEA_KIND_SCAN_FIGURES || record->size < sizeof *text ||
      !record_holds (record, sizeof *text, text->offset, 1, 1))
    return;

  g_autofree char *printed = g_strndup (subsea_text_get (text), record->size - text->offset);
  g_autoptr (GVariant) figures = g_variant_parse (G_VARIANT_TYPE_VARDICT, printed, NULL, NULL, NULL);
  if (!figures)
    return;

  GVariantIter each;
  const char *name;
  GVariant *value;
  for (g_variant_iter_init (&each, figures); g_variant_iter_loop (&each, "{&sv}", &name, &value);)
    notes_figure (notes, name, value);
}
