/* All the sectors of a dive with what was believed after each, so that the filter can also run backward. */
#pragma once

#include "localiser.h"

typedef struct {
  gint64 time;
  Pose2 plain; /* as it was reckoned */
  double depth;
  gboolean is_coasting;
  double turns; /* since the start */
  guint first_ray, ray_count;
  Belief belief;
} LoggedSector;

typedef struct {
  GArray *sectors;
  GArray *rays; /* of ScanRay; those after the last sector are still in the frame of the reckoning */
} SectorLog;

SectorLog sector_log_make (void);
void sector_log_clear (SectorLog *log);

/* @plain is the reckoned pose at the ray's time, and @pose that of its beam. Returns whether it ends a sector. */
gboolean sector_log_add (SectorLog *log, const ScanRay *ray, Pose2 plain, const SubseaPose *pose);

static inline LoggedSector *
sector_log_at (const SectorLog *log, guint index)
{
  return &g_array_index (log->sectors, LoggedSector, index);
}

/* The sector at @index, as it is reached from the one at @from. */
Sector sector_log_get (const SectorLog *log, guint index, guint from);

/* The estimate at a time when the reckoning gave @plain, from the sectors on either side. There must be one. */
Estimate sector_log_estimate (const SectorLog *log, gint64 time, Pose2 plain);

/* Joins the log's beliefs with those in @backward: a copy of any number of its first sectors, after a run back. */
void sector_log_smooth (SectorLog *log, const GArray *backward);
