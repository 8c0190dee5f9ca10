/* The sub-maps, and the links between them that the graph holds or has refused. */
#pragma once

#include "tie.h"

#define HEAD_SIGMA (1.5 * DEGREE) /* of a head that was mounted by eye */

typedef struct {
  guint id;
  Submap *submaps[2]; /* the earlier first */
  SubseaLinkVerdict verdict;
  gboolean in_graph;
  guint factor;
  guint round; /* of the last attempt */

  Tie tie; /* if it was refused, only the times and the offsets are sure to be set */
  double area, misfit;
  guint directions;
  Covariance2 seen; /* projects north and east on to those directions */
} SubmapLink;

typedef struct {
  Model *model;
  guint calibration;  /* the variable */
  GPtrArray *submaps; /* in order of time */
  GPtrArray *links;   /* by id less 1 */
  GHashTable *pairs;  /* the links, by the ids of their sub-maps */

  guint round; /* sub-maps are placed anew in each, with this calibration: */
  double placing[CALIBRATION_SIZE];
} Network;

Network *network_new (Model *model);
void network_free (Network *network);

/* Takes over @submap, and links it to the earlier ones that it overlaps. */
void network_add (Network *network, Submap *submap);

/* Brings up to date where each sub-map is thought to lie, for the search for overlaps. */
void network_refresh (Network *network);

/* Builds every sub-map again on the corrected track, registers all overlaps again, and solves the whole graph. */
void network_rebuild (Network *network);

/* How many accepted links fix some direction, and the sum of their projections. */
guint network_count_steering (const Network *network, Covariance2 *seen);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Network, network_free)
