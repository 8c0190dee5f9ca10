/* Writes a survey's two pages: the report, which is that of SLAM with the means to edit, and the contacts' sheets.
 */
#pragma once

#include "bottom-picture.h"
#include "coverage.h"
#include "line-mosaics.h"
#include "review.h"

typedef struct {
  const SlamDrafts *drafts;
  const Review *review;
  const char *edits; /* the text to which the report appends */
  const BottomPicture *waterfall;
  const GArray *lines;      /* of SurveyLine */
  const Coverage *coverage; /* or NULL */
} SurveyPages;

gboolean survey_report_write (const SurveyPages *pages, const Notes *notes, GError **error);
gboolean survey_sheets_write (const SurveyPages *pages, const char *path, const Notes *notes, GError **error);
