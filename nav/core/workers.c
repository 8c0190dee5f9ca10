/* Independent jobs on every core. */
#include "workers.h"

#include <sched.h>

#define MOST_WORKERS 64

struct _Workers {
  guint count;
  GPtrArray *threads;

  GMutex lock;
  GCond jobs_came, jobs_ended;
  guint started; /* threads that have taken their number */
  gboolean closing;
  JobFunc func;
  gpointer data;
  guint jobs, taken, done;
};

guint
workers_count_cores (void)
{
  const char *wanted = g_getenv ("SUBSEA_THREADS");
  guint64 count;
  if (wanted && g_ascii_string_to_unsigned (wanted, 10, 1, MOST_WORKERS, &count, NULL))
    return count;

  cpu_set_t allowed;
  count =
      sched_getaffinity (0, sizeof allowed, &allowed) == 0 ? (guint) CPU_COUNT (&allowed) : g_get_num_processors ();
  return MIN (count, MOST_WORKERS);
}

/* Call it with the lock held. */
static void
do_jobs (Workers *workers, guint worker)
{
  while (workers->taken < workers->jobs) {
    guint job = workers->taken++;

    g_mutex_unlock (&workers->lock);
    workers->func (job, worker, workers->data);
    g_mutex_lock (&workers->lock);

    if (++workers->done == workers->jobs)
      g_cond_signal (&workers->jobs_ended);
  }
}

static gpointer
serve (gpointer data)
{
  Workers *workers = data;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&workers->lock);
  guint worker = ++workers->started;

  for (do_jobs (workers, worker); !workers->closing; do_jobs (workers, worker))
    g_cond_wait (&workers->jobs_came, &workers->lock);
  return NULL;
}

Workers *
workers_new (void)
{
  Workers *workers = g_new0 (Workers, 1);
  g_mutex_init (&workers->lock);
  g_cond_init (&workers->jobs_came);
  g_cond_init (&workers->jobs_ended);
  workers->count = workers_count_cores ();
  workers->threads = g_ptr_array_new ();

  for (guint i = 1; i < workers->count; i++) {
    GThread *thread = g_thread_try_new ("subsea-worker", serve, workers, NULL);
    if (thread)
      g_ptr_array_add (workers->threads, thread);
  }
  return workers;
}

void
workers_free (Workers *workers)
{
  g_mutex_lock (&workers->lock);
  workers->closing = TRUE;
  g_cond_broadcast (&workers->jobs_came);
  g_mutex_unlock (&workers->lock);

  for (guint i = 0; i < workers->threads->len; i++)
    g_thread_join (workers->threads->pdata[i]);

  g_ptr_array_unref (workers->threads);
  g_cond_clear (&workers->jobs_came);
  g_cond_clear (&workers->jobs_ended);
  g_mutex_clear (&workers->lock);
  g_free (workers);
}

guint
workers_count (const Workers *workers)
{
  return workers->count;
}

void
workers_run (Workers *workers, guint count, JobFunc func, gpointer data)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&workers->lock);
  workers->func = func;
  workers->data = data;
  workers->jobs = count;
  workers->taken = workers->done = 0;
  if (count > 1)
    g_cond_broadcast (&workers->jobs_came);

  do_jobs (workers, 0);
  while (workers->done < count)
    g_cond_wait (&workers->jobs_ended, &workers->lock);
}
