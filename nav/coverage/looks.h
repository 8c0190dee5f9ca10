/* The good part of each swath along a survey. It is small enough to keep, so coverage can be counted again on a
 * corrected track. */
#pragma once

#include "geodesy.h"
#include "stage.h"

/* Metres forward and right of the vehicle. */
typedef struct {
  float forward, right;
} Reach;

typedef struct {
  Reach near, far;
  gboolean is_good;
  gboolean follows; /* all the seabed from the last good look of this side to this one was seen well too */
} LookSide;

typedef struct {
  gint64 time;
  GeoPoint position;
  float heading, altitude;
  float range; /* over the ground, good or not; 0 without echoes */
  gboolean starts_file;
  LookSide sides[2];
} Look;

/* Of Look, in the order of the pings. */
typedef GArray Looks;

/* Free it with g_array_unref. */
Looks *looks_new (void);

static inline Look *
looks_at (const Looks *looks, guint index)
{
  return &g_array_index (looks, Look, index);
}

/* Takes pings whose swaths are cut to their good parts, and adds as many to @looks as it takes to draw them. */
Stage *look_keeper_new (Looks *looks, guint most_looks, Notes *notes);

/* In metres; NaN without the looks to tell. */
typedef struct {
  double range;
  double near, far; /* four in five of the good looks reach each of these */
  double altitude;
} UsualLook;

UsualLook looks_find_usual (const Looks *looks);
