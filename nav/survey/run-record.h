/* The record of a run: its inputs with their checksums, its settings and the version, from which it can be
 * repeated. */
#pragma once

#include <glib.h>

/* From a file's name to its SHA-256, in order of name. */
typedef GTree Checksums;

typedef struct {
  char *flag;       /* that names it, or NULL for a plain input */
  char *path;       /* absolute */
  Checksums *files; /* itself, those that belong with it, or those in it; none for a pipe */
} RunInput;

typedef struct {
  char *version, *command; /* the latter is NULL if no command made the run */
  char *folder;            /* of its results, when it was made */
  GPtrArray *settings;     /* "flag=value", or a switch's name alone */
  GPtrArray *defaults;     /* likewise, for the flags that were not given */
  GPtrArray *inputs;       /* of RunInput */
  Checksums *outputs;
} RunRecord;

#define RUN_RECORD_NAME "record.txt"

/* @invocation may be NULL. Each of its words is "command:NAME", "input:PATH", "file:FLAG=PATH", "set:FLAG=VALUE",
 * "set:SWITCH" or "default:FLAG=VALUE". No file is read yet. */
RunRecord *run_record_new (const char *const *invocation, const char *folder);
RunRecord *run_record_read (const char *location, GError **error);
gboolean run_record_write (const RunRecord *record, const char *path, GError **error);
void run_record_free (RunRecord *record);

/* Its files are still to be filled in. */
RunInput *run_record_add_input (RunRecord *record, const char *flag, const char *path);

Checksums *checksums_new (void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (RunRecord, run_record_free)
