/* A command's flags are its description's variables, and their help is that of the properties that they set. */
#pragma once

#include "variables.h"

/* The variable that makes subsea mosaic draw one share. */
#define PARTIAL "partial"

/* Those that run all the shares. */
typedef struct {
  int processes, shares; /* 0 if not given */
  gboolean slurm;
  GStrv slurm_options;
} JobFlags;

typedef struct {
  Variables *values;
  GStrv given; /* the description's own flags, each as one word */
  JobFlags job;
  gboolean json, quiet, print_pipeline;
} Flags;

/* @description has all its lines. --help prints and exits. */
gboolean flags_parse (Flags *flags, const Description *description, GStrv arguments, GError **error);
void flags_clear (Flags *flags);

gboolean flags_ask_for_job (const Flags *flags);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Flags, flags_clear)
