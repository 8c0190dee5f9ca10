/* Seabeds that are given by formulas. Each gives the echo of one look. */
#pragma once

#include "angle.h"
#include "vec2.h"

#define LINE_DIRECTION (60 * DEGREE) /* of the pipeline, the edge and the furrows */

typedef struct {
  Vec2 place;
  Vec2 direction; /* in which the sound travels */
  double range;
  double travel; /* along the pass */
} Look;

typedef double (*Seabed) (const Look *look);

double mottled (const Look *look);

double featureless (const Look *look);

/* Bands of range, stripes of roll, and a bright nadir, the same on every pass. */
double banded (const Look *look);

double rippled (const Look *look);

/* Hummocks of one material: the slopes that face the sonar are bright. */
double hummocky (const Look *look);

/* Identical rocks on a lattice, each with its shadow. */
double rocky (const Look *look);

/* Bright on the side that faces the sonar, and dark on the other. */
double piped (const Look *look);

double edged (const Look *look);

/* Furrows of uneven width, which fix one direction well. */
double furrowed (const Look *look);
