/* Gathers the looks, and pins the coverage that they give. */
#include "live-coverage.h"

#include "message.h"
#include "records.h"

#include <malloc.h>

#define MOST_CELLS 2000000 /* more than a screen shows */
#define MOST_LOOKS 30000   /* 2.4 MB, and twice as much again while they are counted */
#define LEAST_REST (2 * G_TIME_SPAN_SECOND)
#define REST_RATIO 50                    /* to the time that counting took, so that it takes little of a core */
#define LONGEST_LAG (60 * SUBSEA_SECOND) /* by which one pad may bring a ping after another has */

struct _LiveCoverage {
  Board *board;
  LiveCoverageSetup setup;
  LookCorrector correct;
  gpointer data;

  Notes *notes;
  Looks *looks;
  Stage *finder;
  gint64 last_ping_time;
  gint64 due; /* by the monotonic clock */
  guint64 number;
  gboolean has_warned;
};

LiveCoverage *
live_coverage_new (Board *board, const LiveCoverageSetup *setup, LookCorrector correct, gpointer data)
{
  LiveCoverage *self = g_new (LiveCoverage, 1);
  *self = (LiveCoverage){ board, *setup, correct, data, notes_new (NULL, NULL), looks_new () };
  self->setup.options.most_cells = MOST_CELLS;
  self->setup.options.most_looks = MOST_LOOKS;
  self->finder = look_finder_new (self->looks, NULL, &self->setup.options, self->notes);

  if (setup->area) {
    GString *message = message_new ("area");
    message_json (message, "polygons", "");
    shapes_append_json (setup->area->shapes, message);
    board_pin (board, LANE_MAP, &(guint64){ 0 }, message_end (message));
  }
  return self;
}

void
live_coverage_free (LiveCoverage *self)
{
  stage_free (self->finder);
  g_array_unref (self->looks);
  notes_free (self->notes);
  g_free (self);
}

static void
publish (LiveCoverage *self)
{
  g_autoptr (GArray) looks = g_array_copy (self->looks);
  g_autoptr (Notes) unheard = notes_new (NULL, NULL);
  g_autoptr (GError) error = NULL;
  self->correct (looks, self->data);

  g_autoptr (Coverage) coverage = coverage_new (looks, self->setup.area, &self->setup.options, unheard, &error);
  g_autofree char *json = coverage ? coverage_to_json (coverage) : NULL;
  GString *message = message_new ("coverage");
  message_json (message, "coverage", json ? json : "null");
  message_text (message, "fault", error ? error->message : "");
  board_pin (self->board, LANE_MAP, &self->number, message_end (message));

  if (error && !self->has_warned && self->setup.on_warning)
    self->setup.on_warning (error->message, self->setup.data);
  self->has_warned |= error != NULL;
}

void
live_coverage_add (LiveCoverage *self, const SubseaPing *ping)
{
  gint64 lag = self->last_ping_time - ping->header.time;
  if (lag >= 0 && lag < LONGEST_LAG)
    return;

  self->last_ping_time = ping->header.time;
  stage_push (self->finder, (SubseaRecord *) &ping->header);

  gint64 start = g_get_monotonic_time ();
  if (start < self->due || self->looks->len == 0)
    return;

  publish (self);
  gint64 rest = REST_RATIO * (g_get_monotonic_time () - start);
  self->due = start + MAX (LEAST_REST, rest);
#ifdef __GLIBC__
  /* A large count borrows some 30 MB, which would otherwise stay with the process. */
  if (rest > LEAST_REST)
    malloc_trim (0);
#endif
}

void
live_coverage_end (LiveCoverage *self)
{
  self->has_warned = TRUE; /* the listener may be the caller, and hold a lock */
  stage_finish (self->finder);
  if (self->looks->len > 0)
    publish (self);
}
