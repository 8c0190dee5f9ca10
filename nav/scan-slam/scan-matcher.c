/* Each sighting is tested against the surfaces near it, with the graph's joint uncertainty of both. A surface that
 * was seen lately, or whose place is sharp, is taken at once. One that comes back after a long drift could be
 * mistaken, so it waits for a second that tells of the same drift. */
#include "scan-matcher.h"

#include "scalar.h"
#include "surface-check.h"
#include "text.h"

#define GATE 12.0      /* chi2 of two numbers: 99.75 % */
#define PAIR_GATE 13.3 /* of four: 99 % */
#define SHARP 0.25     /* m of sigma; two surfaces are seldom nearer to each other than three of these */
#define LATELY 2.5     /* turns of the head */

#define MOST_DRIFT 8.0       /* m between a sighting and a surface that are tested at all */
#define MOST_SLIP 5.0        /* the same for a surface that was seen lately */
#define LEAST_FACING 0.8     /* the cosine between their normals */
#define WALL_GAP 1.5         /* m over which a wall is taken to go on, as behind a pile, */
#define WALL_GAP_SHARE 0.15  /* and this share of the range, since far echoes are sparse */
#define FRAGMENT_ACROSS 0.6  /* m from a wall's line within which a lone echo is a glint of that, and no pile, */
#define FRAGMENT_BEYOND 15.0 /* up to this far past its end */
#define PROVEN 3             /* sightings, below which a surface is soon forgotten */
#define MOST_CANDIDATES 8

#define STRANGENESS_MEMORY 0.05 /* the weight of each sighting */
#define LOST_STRANGENESS 0.45   /* even in new waters, most pieces of wall join those beside them */
#define MOST_HIDDEN 0.03        /* of the sightings, that a sound map has behind another wall, as through a gap */

#define SETTLED 0.1 /* m of sigma, below which a match waits for the next knot, since each update is dear */

#define RISKY 0.12        /* m of sigma, beyond which a pose counts as vague */
#define RISKY_PILE 0.5    /* the same for a pile, which looks like the next one a few metres away */
#define SAFE_FACING 0.966 /* the cosine of 15 degrees; a piece that is turned further may cut across a corner */
#define MOSTLY 0.75       /* of a piece of wall */
#define SQUARE_ON 0.6     /* the cosine of the incidence below which a wall's bend looks like a turn */
#define JUST_NOW 0.2      /* turns */
#define HINDSIGHT 0.75    /* turns for which a risky match waits, until later sightings have made its pose sharp */

typedef struct {
  Surface *surface;
  double cost;
  double sigma;
  gboolean is_risky;
} Candidate;

typedef struct {
  Candidate sure[MOST_CANDIDATES]; /* the best first */
  guint sure_count;
  Surface *old; /* the last of those that fit only within a long drift */
  guint old_count;
} Candidates;

/* That the surface which a sighting was given to is an older one. */
typedef struct {
  Pairing old;
  Surface *young;
} Proposal;

struct _ScanMatcher {
  SurfaceMap *map;
  GPtrArray *remembered; /* the surfaces that sightings are tested against */
  GArray *proposals;
  GArray *waiting; /* of ScanSighting */
  GArray *settled; /* of Pairing: matched, but not yet in the graph */
  guint sightings, matched, closures;
  double strangeness; /* the share of the latest sightings that matched nothing */
  double lost_at;     /* the turn in which that first grew too great, or infinity */
};

ScanMatcher *
scan_matcher_new (Model *model, const ScanRay *ray)
{
  ScanMatcher *matcher = g_new (ScanMatcher, 1);
  *matcher = (ScanMatcher){ surface_map_new (model, ray),
                            g_ptr_array_new (),
                            g_array_new (FALSE, FALSE, sizeof (Proposal)),
                            g_array_new (FALSE, FALSE, sizeof (ScanSighting)),
                            g_array_new (FALSE, FALSE, sizeof (Pairing)),
                            .lost_at = INFINITY };
  return matcher;
}

void
scan_matcher_free (ScanMatcher *matcher)
{
  g_array_unref (matcher->settled);
  g_array_unref (matcher->waiting);
  g_array_unref (matcher->proposals);
  g_ptr_array_unref (matcher->remembered);
  surface_map_free (matcher->map);
  g_free (matcher);
}

static void
forget (ScanMatcher *matcher, double turns)
{
  for (guint i = matcher->remembered->len; i-- > 0;) {
    const Surface *surface = matcher->remembered->pdata[i];
    if (surface->ties->len == 0 || (surface->ties->len < PROVEN && turns - surface->last_turns > LATELY))
      g_ptr_array_remove_index (matcher->remembered, i);
  }
  while (matcher->proposals->len > 0 &&
         turns - g_array_index (matcher->proposals, Proposal, 0).old.sighting.turns > LATELY)
    g_array_remove_index (matcher->proposals, 0);
}

/* A smooth wall glints only where it is nearest, and that place moves along with the vehicle. */
static gboolean
is_fragment_of_wall (ScanMatcher *matcher, const Outline *outline)
{
  for (guint i = 0; i < matcher->remembered->len; i++) {
    const Surface *surface = matcher->remembered->pdata[i];
    Offset offset = surface_map_offset (matcher->map, surface, outline);
    if (!surface->is_pile && offset.across < FRAGMENT_ACROSS && offset.beyond < FRAGMENT_BEYOND)
      return TRUE;
  }
  return FALSE;
}

static void
rank (Candidates *candidates, Candidate candidate)
{
  guint slot = MIN (candidates->sure_count, MOST_CANDIDATES - 1);

  for (; slot > 0 && candidates->sure[slot - 1].cost > candidate.cost; slot--)
    candidates->sure[slot] = candidates->sure[slot - 1];
  candidates->sure[slot] = candidate;
  candidates->sure_count = MIN (candidates->sure_count + 1, MOST_CANDIDATES);
}

/* While the pose is vague, almost anything fits. So a match is then safe only within what is known of a surface
 * that has been seen more than once, or where the sweep goes on along a wall that it meets squarely. */
static gboolean
is_safe (const Surface *surface, const ScanSighting *sighting, const Outline *outline, Offset offset, double sigma)
{
  gboolean is_known = surface->ties->len > 1;

  if (sigma < RISKY)
    return TRUE;
  if (surface->is_pile)
    return is_known && sigma < RISKY_PILE;
  if (offset.facing < SAFE_FACING)
    return FALSE;
  if (is_known && offset.beyond <= -MOSTLY * vec2_distance (outline->ends[0], outline->ends[1]))
    return TRUE;
  return outline->squareness > SQUARE_ON &&
         ((is_known && offset.beyond < 0) || sighting->turns - surface->last_turns < JUST_NOW);
}

static Candidates
find_candidates (ScanMatcher *matcher, const ScanSighting *sighting, const Outline *outline)
{
  Candidates candidates = { .sure_count = 0 };

  for (guint i = 0; i < matcher->remembered->len; i++) {
    Surface *surface = matcher->remembered->pdata[i];
    if (surface->is_pile != sighting->is_pile)
      continue;

    gboolean is_recent = sighting->turns - surface->last_turns < LATELY;
    Offset offset = surface_map_offset (matcher->map, surface, outline);
    if (offset.across > (is_recent ? MOST_SLIP : MOST_DRIFT) || offset.facing < LEAST_FACING ||
        offset.beyond > WALL_GAP + WALL_GAP_SHARE * outline->range)
      continue;

    Innovation innovation = surface_map_test (matcher->map, &(Pairing){ *sighting, surface }, 1);
    if (innovation.chi2 < GATE && (is_recent || innovation.sigma < SHARP)) {
      rank (&candidates, (Candidate){ surface, innovation.chi2 + innovation.vagueness, innovation.sigma,
                                      !is_safe (surface, sighting, outline, offset, innovation.sigma) });
    } else if (innovation.chi2 < GATE && offset.beyond <= 0) {
      candidates.old = surface;
      candidates.old_count++;
    }
  }
  return candidates;
}

/* Whether a few sightings from all over @lesser's life are sharply of @greater. */
static gboolean
are_one (ScanMatcher *matcher, Surface *greater, const Surface *lesser)
{
  const guint samples = MIN (lesser->ties->len, 5);

  for (guint i = 0; i < samples; i++) {
    const Tie *sample = surface_tie (lesser, i * (lesser->ties->len - 1) / MAX (samples - 1, 1));
    Innovation innovation = surface_map_test (matcher->map, &(Pairing){ sample->sighting, greater }, 1);
    if (!(innovation.chi2 < GATE && innovation.sigma < SHARP))
      return FALSE;
  }
  return TRUE;
}

/* A wall that was first seen in two places becomes one where they meet. Returns the best candidate after that. */
static Surface *
unite (ScanMatcher *matcher, const Candidates *candidates)
{
  Surface *best = candidates->sure[0].surface;

  for (guint i = 1; i < candidates->sure_count; i++) {
    Surface *other = candidates->sure[i].surface;
    Surface *greater = other->ties->len > best->ties->len ? other : best, *lesser = greater == best ? other : best;
    if (are_one (matcher, greater, lesser)) {
      surface_map_merge (matcher->map, greater, lesser);
      best = greater;
    }
  }
  return best;
}

static gboolean
are_apart (const Proposal *a, const Proposal *b)
{
  return a->young != b->young && a->old.surface != b->old.surface && a->young != b->old.surface &&
         b->young != a->old.surface && a->young->ties->len > 0 && a->old.surface->ties->len > 0;
}

static void
propose (ScanMatcher *matcher, Proposal proposal)
{
  for (guint i = matcher->proposals->len; i-- > 0;) {
    Proposal other = g_array_index (matcher->proposals, Proposal, i);
    if (!are_apart (&other, &proposal) ||
        !(surface_map_test (matcher->map, (Pairing[]){ other.old, proposal.old }, 2).chi2 < PAIR_GATE))
      continue;

    surface_map_merge (matcher->map, other.old.surface, other.young);
    surface_map_merge (matcher->map, proposal.old.surface, proposal.young);
    graph_solve (matcher->map->model->graph);
    surface_map_measure (matcher->map);
    g_array_set_size (matcher->proposals, 0);
    matcher->closures++;
    return;
  }
  g_array_append_val (matcher->proposals, proposal);
}

static void
count_sighting (ScanMatcher *matcher, const ScanSighting *sighting, gboolean is_matched)
{
  matcher->sightings++;
  matcher->matched += is_matched;
  if (sighting->turns > 1)
    matcher->strangeness = lerp (matcher->strangeness, !is_matched, STRANGENESS_MEMORY);
  if (matcher->strangeness > LOST_STRANGENESS)
    matcher->lost_at = fmin (matcher->lost_at, sighting->turns);
}

static void
tie_settled (ScanMatcher *matcher)
{
  for (guint i = 0; i < matcher->settled->len; i++) {
    const Pairing *pairing = &g_array_index (matcher->settled, Pairing, i);
    surface_map_tie (matcher->map, pairing->surface, &pairing->sighting);
  }
  g_array_set_size (matcher->settled, 0);
}

/* Returns the surface that has the sighting now. */
static Surface *
tie (ScanMatcher *matcher, const ScanSighting *sighting, const Candidates *candidates)
{
  Surface *surface;

  tie_settled (matcher);
  if (candidates->sure_count > 0) {
    surface = unite (matcher, candidates);
    surface_map_tie (matcher->map, surface, sighting);
  } else {
    surface = surface_map_add (matcher->map, sighting);
    g_ptr_array_add (matcher->remembered, surface);
  }
  graph_update (matcher->map->model->graph);
  return surface;
}

static void
place (ScanMatcher *matcher, const ScanSighting *sighting, gboolean may_wait)
{
  forget (matcher, sighting->turns);
  Outline outline = surface_map_outline (matcher->map, sighting);
  if (sighting->is_pile && is_fragment_of_wall (matcher, &outline))
    return;

  Candidates candidates = find_candidates (matcher, sighting, &outline);
  if (may_wait && candidates.sure_count > 0 && candidates.sure[0].is_risky) {
    g_array_append_vals (matcher->waiting, sighting, 1);
    return;
  }

  count_sighting (matcher, sighting, candidates.sure_count > 0);
  Surface *best = candidates.sure[0].surface;
  if (candidates.sure_count == 1 && candidates.sure[0].sigma < SETTLED && candidates.old_count == 0 &&
      best->ties->len >= PROVEN) {
    surface_map_stretch (matcher->map, best, sighting);
    g_array_append_vals (matcher->settled, &(Pairing){ *sighting, best }, 1);
    return;
  }

  Surface *surface = tie (matcher, sighting, &candidates);
  if (candidates.old_count == 1 && surface->ties->len >= PROVEN)
    propose (matcher, (Proposal){ { *sighting, candidates.old }, surface });
}

static void
place_waiting (ScanMatcher *matcher, double until)
{
  while (matcher->waiting->len > 0 && g_array_index (matcher->waiting, ScanSighting, 0).turns < until) {
    place (matcher, &g_array_index (matcher->waiting, ScanSighting, 0), FALSE);
    g_array_remove_index (matcher->waiting, 0);
  }
}

void
scan_matcher_add (ScanMatcher *matcher, const ScanSighting *sighting)
{
  place (matcher, sighting, TRUE);
  place_waiting (matcher, sighting->turns - HINDSIGHT);
}

void
scan_matcher_pause (ScanMatcher *matcher, gboolean is_ending)
{
  if (is_ending)
    place_waiting (matcher, INFINITY);
  tie_settled (matcher);
}

static void
warn_of_doubt (ScanMatcher *matcher, Notes *notes)
{
  Contradiction contradiction = surface_map_check (matcher->map);
  double turns = fmin (matcher->lost_at, contradiction.share > MOST_HIDDEN ? contradiction.first_turns : INFINITY);

  notes_figure (notes, "hidden_sightings_percent", g_variant_new_double (100 * contradiction.share));
  if (isfinite (turns))
    notes_warn (
        notes,
        "From turn %s of the head, much of what the sonar saw does not agree with its map, so the track may "
        "be further out than its sigmas say. Look for doubled walls. Check the mounts and the compass's "
        "sigma in the vehicle file, and whether the head hangs upside down.",
        text_number (ceil (turns), 0).text);
}

void
scan_matcher_report (ScanMatcher *matcher, Notes *notes)
{
  guint64 counts[2] = { 0 };

  for (guint i = 0; i < matcher->remembered->len; i++) {
    const Surface *surface = matcher->remembered->pdata[i];
    counts[surface->is_pile] += surface->ties->len >= PROVEN;
  }
  notes_figure (notes, "walls", g_variant_new_uint64 (counts[FALSE]));
  notes_figure (notes, "piles", g_variant_new_uint64 (counts[TRUE]));
  notes_figure (notes, "sightings", g_variant_new_uint64 (matcher->sightings));
  notes_figure (notes, "matched_sightings", g_variant_new_uint64 (matcher->matched));
  notes_figure (notes, "loop_closures", g_variant_new_uint64 (matcher->closures));
  warn_of_doubt (matcher, notes);
}
