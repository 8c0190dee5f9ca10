/* Joins a file's pings with its positions and attitudes, which come in datagrams of their own, seconds early or
 * late. Sonars give soundings that are level already; they leave here along the body's axes. */
#pragma once

#include "parser.h"
#include "soundings.h"

#define DEEPEST_HEAD 12000.0 /* m */

typedef struct {
  gint64 time;
  GeoPoint position; /* of the antenna */
  Vec2 velocity;     /* north and east; NaN if not known */
  double sigma;      /* NaN if not known */
  gboolean is_gnss;  /* it came from a receiver's sentence */
} VesselFix;

typedef struct {
  gint64 time;
  double roll, pitch, heading;
  double heave; /* up */
} VesselAttitude;

/* Soundings or beam echoes, in level axes that are turned with the heading. Soundings are forward and right of the
 * antenna, and down from the head. What the record's pose lacks is taken from the fixes and attitudes. */
typedef struct {
  SubseaPosed *record;
  Vec3 head, antenna; /* from the reference point, along the body's axes */
  double head_depth;  /* NaN takes it from the water line and the heave */
  double water_line;  /* below the reference point */
} LevelPing;

typedef struct _Vessel Vessel;

/* Emits through @parser. */
Vessel *vessel_new (Parser *parser);
void vessel_free (Vessel *vessel);

/* Where the vehicle file has the head, or else the reference point. A file that does not tell the head's place
 * takes this one, so that its soundings stay where the sonar put them. */
Vec3 vessel_get_stated_head (const Vessel *vessel);

void vessel_add_fix (Vessel *vessel, VesselFix fix);
void vessel_add_attitude (Vessel *vessel, VesselAttitude attitude);

/* Copies the record. */
void vessel_add_ping (Vessel *vessel, LevelPing ping);

/* Emits the pings that still wait. */
void vessel_finish (Vessel *vessel);
