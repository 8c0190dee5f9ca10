/* The upright surfaces around a simulated scanning sonar, and the path among them. Places are north and east of the
 * site's origin. */
#pragma once

#include "sim-payload.h"

enum {
  SITE_MOST_WALLS = 32,
  SITE_MOST_PILES = 12,
};

typedef struct {
  Vec2 from, to;
} SimWall;

typedef struct {
  Vec2 centre;
  double radius;
} SimPile;

typedef struct {
  SimWall walls[SITE_MOST_WALLS];
  SimPile piles[SITE_MOST_PILES];
  guint wall_count, pile_count;
} SimSite;

typedef struct {
  double range; /* infinite if the ray meets nothing */
  Vec2 normal;  /* toward the side that the ray came from */
} SimHit;

/* Fills in the water, and the speed and range that are left to the site. */
void sim_site_complete_options (SimOptions *options);

/* All that stands still. */
SimSite sim_site_draw (const SimScanningOptions *options);

SimPile sim_site_buoy (const SimScanningOptions *options, double seconds);

/* @direction has a length of 1. */
SimHit sim_site_cast (const SimSite *site, Vec2 from, Vec2 direction);

SimWaypoint sim_site_waypoint (const SimOptions *options, double seconds);
