/* Independent jobs on every core. */
#pragma once

#include <glib.h>

typedef struct _Workers Workers;

/* @worker is below workers_count, and no two jobs that run at once share it: use it to pick scratch memory. */
typedef void (*JobFunc) (guint job, guint worker, gpointer data);

/* Those that the process may use, or as many as SUBSEA_THREADS says. */
guint workers_count_cores (void);

/* One worker for each core. */
Workers *workers_new (void);
void workers_free (Workers *workers);

guint workers_count (const Workers *workers);

/* Calls @func for each job below @count, in any order, and returns when all are done. The caller works too, so
 * nothing is lost when the other cores are busy. */
void workers_run (Workers *workers, guint count, JobFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Workers, workers_free)
