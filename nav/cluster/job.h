/* A mosaic that is made in shares by other processes, here or through Slurm, and then merged.
 *
 * The partial mosaics wait in a folder beside the output until the map is whole. A share is done if its file is
 * there, so rerunning what failed and resuming an interrupted job are the same thing.
 */
#pragma once

#include "share.h"
#include "stage.h"

typedef struct {
  const char *program; /* the subsea command, by a path that holds on every machine */
  const char *output;
  GStrv mapping_arguments; /* of subsea mosaic, but for --partial and -o */
  GStrv merging_arguments; /* of subsea merge, but for its files */
  guint8 plan[PLAN_SIZE];  /* that those arguments lead to */
  guint shares;

  guint processes; /* at once; with Slurm, 0 leaves that to the cluster */
  gboolean uses_slurm;
  GStrv slurm_options; /* for sbatch; may be NULL */

  void (*announce) (const char *text, gpointer data); /* says what is going on */
  gpointer data;
} JobOptions;

/* It does not depend on the machine, so that a job can be resumed on another. */
guint job_suggest_shares (guint files, guint64 bytes);

/* A source without records, whose every step waits a moment. Its notes get the merge's warnings and figures.
 * Freeing it stops whatever still runs, and keeps the shares that are done. @options must outlive it. */
Stage *job_new (const JobOptions *options, Notes *notes);
