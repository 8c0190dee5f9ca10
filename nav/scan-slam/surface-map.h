/* The walls and piles that the graph holds, and the sightings that are tied to them. */
#pragma once

#include "scan-sighting.h"
#include "surface-factors.h"

typedef struct {
  gboolean is_pile;
  guint variable;
  Vec2 anchor;
  double ends[2];    /* of a wall: how far it has been seen to the left and right of the anchor, from the water */
  double last_turns; /* when it was last seen */
  GArray *ties;      /* of Tie, the oldest first; empty once it has been merged into another */
} Surface;

typedef struct {
  ScanSighting sighting;
  guint factors[2];
} Tie;

typedef struct {
  Model *model;
  guint calibration; /* the variable */
  double beam_width;
  GPtrArray *surfaces;
} SurfaceMap;

/* A sighting, and the surface that it may be of. */
typedef struct {
  ScanSighting sighting;
  Surface *surface;
} Pairing;

/* @ray is any of the sonar's. */
SurfaceMap *surface_map_new (Model *model, const ScanRay *ray);
void surface_map_free (SurfaceMap *map);

/* A sighting as it lies on the plane now. */
typedef struct {
  gboolean is_pile;
  Vec2 ends[2]; /* both the same for a pile */
  Vec2 normal;  /* toward the head */
  double range;
  double squareness; /* the cosine of the incidence */
} Outline;

Outline surface_map_outline (SurfaceMap *map, const ScanSighting *sighting);

/* How an outline lies to a surface of any kind. */
typedef struct {
  double across; /* the distance from a wall's line, or from a pile's centre */
  double beyond; /* the gap along a wall from its nearer end; negative where they overlap */
  double facing; /* the cosine between the normals */
} Offset;

Offset surface_map_offset (SurfaceMap *map, const Surface *surface, const Outline *outline);

/* Of one or two pairings together. */
Innovation surface_map_test (SurfaceMap *map, const Pairing *pairings, guint count);

/* Notes that @surface has been seen as far and as late as @sighting. Tying does so too. */
void surface_map_stretch (SurfaceMap *map, Surface *surface, const ScanSighting *sighting);

/* These three change the graph, and leave it to the caller to update it. */
Surface *surface_map_add (SurfaceMap *map, const ScanSighting *sighting);
void surface_map_tie (SurfaceMap *map, Surface *surface, const ScanSighting *sighting);
void surface_map_merge (SurfaceMap *map, Surface *kept, Surface *gone);

/* Finds the walls' ends again, after the track has moved. */
void surface_map_measure (SurfaceMap *map);

static inline const Tie *
surface_tie (const Surface *surface, guint index)
{
  return &g_array_index (surface->ties, Tie, index);
}
