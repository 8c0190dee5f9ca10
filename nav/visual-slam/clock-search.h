/* The first guess of the camera's clock offset. The picture moves as the vehicle rolls, pitches and yaws, and only
 * at the right offset does the trail foretell how. Those motions are nearly periodic, so least squares from a poor
 * start would end a period off: this tries every offset. */
#pragma once

#include "matching.h"
#include "net.h"

typedef struct _ClockSearch ClockSearch;

/* The offset is expected to be 0, with that @sigma in seconds. It keeps both pointers. */
ClockSearch *clock_search_new (const Trail *trail, Net *net, Pose3 mount, double sigma);
void clock_search_free (ClockSearch *search);

/* The greatest offset that is tried. The net must be known that far past a picture's stamp. */
gint64 clock_search_reach (const ClockSearch *search);

/* Takes the @matches between two pictures that were taken close together, and removes those that do not fit. */
void clock_search_add (ClockSearch *search, gint64 stamp_a, gint64 stamp_b, GArray *matches);

/* Whether one offset has clearly won, or more pictures are unlikely to help. */
gboolean clock_search_is_over (const ClockSearch *search);

/* In seconds. */
double clock_search_best (const ClockSearch *search, double *sigma);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ClockSearch, clock_search_free)
