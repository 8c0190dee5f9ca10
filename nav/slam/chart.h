/* The points of the seabed that a model knows, and the matches that say which of them are the same.
 *
 * Each view has a point of its own in the graph, and a match is a factor between two points. So a match can be
 * made late, or taken back, and nothing else changes.
 */
#pragma once

#include "sighting.h"

#define MATCH_MOST_TARGETS 3

typedef struct _Match Match;

typedef struct {
  const Sighting *sighting; /* NULL for a control point */
  guint variable;
  Vec2 place;             /* as of the last look */
  Covariance2 covariance; /* likewise */
  Covariance2 noise;      /* that its matches must allow for */
  Match *match;           /* to an earlier spot, or NULL */
  GPtrArray *rivals;      /* the earlier spots that it might still be, or NULL before anyone has looked */
} Spot;

struct _Match {
  SubseaEvidence evidence;
  gboolean retracted;
  guint factor;
  double probability;
  double gain; /* in log-likelihood, when it was made */

  /* The two views, the earlier first. */
  guint variables[2];
  View views[2];          /* for a control point, both are the sighting's */
  Vec2 original_gap;      /* from the first to the second, on the track as it came */
  Covariance2 covariance; /* of that gap on a true track */

  /* Of objects only. With several targets the factor is a mixture, and the above is of the one that acts. */
  Spot *subject, *target;
  Spot *targets[MATCH_MOST_TARGETS];
  guint target_count;
};

typedef struct {
  Model *model;
  guint sonar;        /* the variable of its calibration */
  GPtrArray *spots;   /* control points, then sightings in their order */
  GPtrArray *matches; /* also those that were taken back */
  GHashTable *squares;
  guint control_points;

  guint standing[SUBSEA_EVIDENCE_CONTROL + 1]; /* matches, by SubseaEvidence */
  double evidence;                             /* the sum of their gains */
  guint settled;                               /* matches that the graph has taken in */
} Chart;

/* Takes over @model. */
Chart *chart_new (Model *model);
void chart_free (Chart *chart);

void chart_add_control_point (Chart *chart, Vec2 place, double sigma);

/* Every sighting is added, in order, after the control points. */
void chart_add_sighting (Chart *chart, const Sighting *sighting);
Spot *chart_find_spot (const Chart *chart, const Sighting *sighting);

/* The earliest sighting that matches lead to from the spot of one. */
const Sighting *spot_first_sighting (const Spot *spot);

/* The spots that were within about @radius of @place at the last look. */
GPtrArray *chart_find_near (const Chart *chart, Vec2 place, double radius);

/* Brings the place and the covariance of every spot up to date. */
void chart_refresh (Chart *chart);

/* The noise of the factor that would make two spots one. */
Covariance2 spots_noise (const Spot *a, const Spot *b);

/* Says that @subject is one of the @targets, the likeliest first. */
void chart_match_spots (Chart *chart, Spot *subject, Spot *const *targets, const double *probabilities, guint count,
                        double gain);

/* Says that two views, the earlier first, show one place, unless the graph rules that out. */
gboolean chart_match_views (Chart *chart, const View views[2], Covariance2 covariance);

/* Settles the new matches, and takes back the matches from the @first on that the rest of it contradicts. Returns
 * how many those were. */
guint chart_review (Chart *chart, guint first);

/* Where @view lies on the track as it now is. */
Vec2 chart_view_place (Chart *chart, const View *view);

/* Between a match's two views, on the track as it now is. */
Vec2 chart_gap (Chart *chart, const Match *match);

/* The length of a @gap, in the directions that the match tells of. */
double match_length (const Match *match, Vec2 gap);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Chart, chart_free)
