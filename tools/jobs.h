/* --jobs and --slurm: a mosaic as a job of shares, each of which is this command again with --partial. */
#pragma once

#include "console.h"
#include "flags.h"

/* Runs the description @text so, and returns the exit status. */
int jobs_run (const char *text, const char *name, const Flags *flags, Console *console);
