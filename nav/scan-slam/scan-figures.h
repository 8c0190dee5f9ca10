/* The figures of an estimator as a record, so that a report in a later element can tell of them. */
#pragma once

#include "stage.h"

/* A SubseaText: a dictionary in GVariant's text format. */
#define SUBSEA_KIND_SCAN_FIGURES ((SubseaKind) 59)

/* Emits all the figures that the notes of @stage have. */
void scan_figures_emit (Stage *stage, gint64 time);

/* Adds the figures in @record to @notes. A record of another kind, or a damaged one, is passed over. */
void scan_figures_take (Notes *notes, const SubseaRecord *record);
