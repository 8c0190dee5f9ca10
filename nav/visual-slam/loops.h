/* Decides which loop closures count. A net looks the same everywhere, so no match is believed alone: it must agree
 * with two others, then with the graph, and it is tested again as more becomes known. */
#pragma once

#include "chain.h"

typedef struct {
  Tie tie;
  double distance; /* to the net at the later picture */
  guint id;        /* from 1, once it has counted */
  gboolean is_told_kept;
} Loop;

typedef struct {
  const Trail *trail;
  Chain *chain;
  GPtrArray *all; /* of Loop, in order of their later picture */
  guint recent;   /* the first that is still to be reviewed */
} Loops;

Loops *loops_new (const Trail *trail, Chain *chain);
void loops_free (Loops *loops);

/* Takes a copy of a match whose later picture is the latest so far. */
void loops_propose (Loops *loops, const Tie *tie, double distance);

/* Tests once more those that have counted for a while at @stamp, against all that has come since. */
void loops_review (Loops *loops, gint64 stamp);

guint loops_count_kept (const Loops *loops);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Loops, loops_free)
