/* What runs a job's tasks: some shares, and then the merge. */
#pragma once

#include "job-folder.h"
#include "job.h"

typedef enum {
  PHASE_SHARES, /* some wait or run */
  PHASE_MERGE,  /* they have ended, well or not; the merge waits or runs */
  PHASE_OVER,
} Phase;

typedef struct _Runner Runner;

/* The first member of each runner's own struct. A failure goes to its notes. */
struct _Runner {
  const JobOptions *options;
  const JobFolder *folder;
  Notes *notes;

  /* @shares holds numbers as guint, and may be empty. */
  void (*start) (Runner *runner, const GArray *shares);
  /* Waits a moment at most. */
  Phase (*poll) (Runner *runner);
  /* Ends all that was started. Call it before each new start, and before g_free. */
  void (*stop) (Runner *runner);
};

Runner *local_runner_new (const JobOptions *options, const JobFolder *folder, Notes *notes);
Runner *slurm_runner_new (const JobOptions *options, const JobFolder *folder, Notes *notes);
