/* The beams that a sonar's file holds, and the choice of those that are read. */
#pragma once

#include "parser.h"

#define MOST_BEAMS 32 /* further ones are ignored */

typedef enum {
  BEAM_PORT = SUBSEA_PORT,
  BEAM_STARBOARD = SUBSEA_STARBOARD,
  BEAM_BOTH_SIDES,
  BEAM_DOWNWARD,
} BeamSide;

typedef struct {
  guint group; /* the beams that make a ping together share it; the lowest is read by default */
  BeamSide side;
  const char *name; /* static */
  double frequency;
  guint bits;
  guint64 pings; /* 0 if they were not counted */
} Beam;

/* Zero it to start. */
typedef struct {
  Beam all[MOST_BEAMS]; /* side-scan first, then by group */
  guint count;
  gboolean has_chosen;
  Beam chosen;
} BeamList;

/* Adds @beam unless it is known, and returns its entry, or NULL if the list is full. */
Beam *beam_list_add (BeamList *self, const Beam *beam);

/* Whether the parser's options ask for @beam. The first call chooses among the beams that are known by then:
 * side-scan if there is any, or else one downward beam, until side-scan turns up. */
gboolean beam_list_wants (BeamList *self, const Beam *beam, Parser *parser);

/* Sets the summary's list of channels. */
void beam_list_report (const BeamList *self, Notes *notes);
