/* The folder OUTPUT.parts, with each share's N.partial, and each task's N.json and N.log of what it printed. */
#pragma once

#include "notes.h"

/* Tasks have the numbers of their shares, and the merge has this. */
#define MERGE_TASK 0

typedef struct {
  char *path; /* absolute */
  char *name; /* for messages */
  int descriptor;
} JobFolder;

/* Makes it if need be, and locks it against another job. */
JobFolder *job_folder_new (const char *output, GError **error);

/* Removes the folder too, if it is empty. */
void job_folder_free (JobFolder *folder);

/* The path of a task's file with the extension "partial", "json" or "log". */
char *job_folder_find (const JobFolder *folder, guint task, const char *extension);

/* The regular files in the folder whose names match the regular expression are removed. */
void job_folder_remove (const JobFolder *folder, const char *pattern);
#define JOB_DRAFTS "^([.]subsea-.{6}[.]part|job[.]sh)$"
#define JOB_TASK_FILES "^[0-9]+[.](partial|json|log)$"

/* What a task printed with --json, as an a{sv}; NULL if it did not get that far. */
GVariant *job_folder_read_outcome (const JobFolder *folder, guint task);
