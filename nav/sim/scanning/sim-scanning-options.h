/* All that can be chosen about the scanning payload. */
#pragma once

#include <glib.h>
#include <math.h>

typedef enum {
  SIM_SITE_HARBOUR, /* quays, a jetty and piles, around a pier */
  SIM_SITE_TANK,    /* that of Fula's thesis, with its pole */
  SIM_SITE_BASIN,   /* a bare rectangle, which looks the same from either end */
  SIM_SITE_CANAL,   /* a ring so long that its start goes out of sight */
  SIM_SITE_WALL,    /* one straight wall */
} SimSiteKind;

/* Metres, seconds and radians. */
typedef struct {
  SimSiteKind site;
  guint layout; /* draws the site, as the survey's seed draws the path */
  double duration;
  double speed;      /* negative for the site's own */
  gboolean anywhere; /* the path begins at any of its points, not at the site's origin */
  gboolean buoy;

  double range; /* 0 for the site's own */
  double step;  /* from one beam to the next */
  double rate;
} SimScanningOptions;

/* The Micron of Fula's thesis: 200 beams in 8 s. */
#define SIM_SCANNING_DEFAULTS                                                                                      \
  {                                                                                                                \
    .layout = 1, .duration = 240, .speed = -1, .step = G_PI / 100, .rate = 25                                      \
  }
