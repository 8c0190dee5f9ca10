/* Writes the page about a run of side-scan SLAM. Its size is bounded, however long the survey. */
#pragma once

#include "overview.h"

/* The page also shows the figures and the warnings in @notes. */
gboolean slam_report_write (const char *location, const SlamOutcome *outcome, const Overview *overview,
                            const Notes *notes, GError **error);

/* Its parts, for pages that build on it. Each adds members to the object that is being built. */
void slam_report_add_mosaic (JsonBuilder *data, const SlamOutcome *outcome, const Overview *overview);
void slam_report_add_correction (JsonBuilder *data, const SlamOutcome *outcome, const Overview *overview);
void slam_report_add_contact (JsonBuilder *data, const Overview *overview, const SubseaLandmark *contact,
                              gboolean has_chip);

/* What is both sure and large comes first. */
int slam_report_compare_interest (const SubseaLandmark *first, const SubseaLandmark *second);
