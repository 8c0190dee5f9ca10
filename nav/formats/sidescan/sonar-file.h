/* What the readers of the makers' own formats share. A reader describes its frames, and turns those of the chosen
 * beams into pings. This finds the frames, chooses the beams, joins the sides, and says what went wrong. */
#pragma once

#include "beam-list.h"
#include "frame-finder.h"
#include "ping.h"

typedef struct _SonarFile SonarFile;

typedef struct {
  FrameRules frames;
  gsize header_size; /* bytes before the first frame */

  /* Optional. */
  void (*read_header) (SonarFile *file, Cursor header);
  /* Whether @frame holds echoes, and if so, of which beam. */
  gboolean (*identify) (const SonarFile *file, Cursor frame, Beam *beam);
  /* Optional. Sees every frame, for its navigation. */
  void (*observe) (SonarFile *file, Cursor frame);
  /* Sees the frames of the chosen beams. */
  void (*read) (SonarFile *file, Cursor frame, const Beam *beam);
} SonarLayout;

/* The first member of each reader's own struct. */
struct _SonarFile {
  Parser parser;
  FrameFinder finder;
  BeamList beams;
  gboolean is_port_far_first; /* by the format's rule */

  RecordSlot slot;
  Stage *pairer;
  guint64 pings;
  double last_heading;
  gboolean has_warned_of_date;
};

/* A Format's parse and clear. */
gsize sonar_file_parse (Parser *parser, const SonarLayout *layout, const guint8 *data, gsize size, gboolean at_end);
void sonar_file_clear (Parser *parser);

/* Emits what is held back, and refuses a file that gave no pings. sonar_file_parse calls it. */
void sonar_file_finish (SonarFile *self);

/* The time from which a file without a date counts, with a warning. */
gint64 sonar_file_assume_start (SonarFile *self);

/* A ping of @beam of which nothing else is known yet. */
SubseaPing sonar_ping_model (const Beam *beam);

/* Gives @model a swath, and returns the side that holds it. */
SubseaSide sonar_ping_set_swath (SubseaPing *model, BeamSide side, guint count, double start, double spacing);

/* Room for the samples of @model. NULL, with a warning, if its ranges make no sense. */
SubseaPing *sonar_file_build (SonarFile *self, const SubseaPing *model);

/* Passes on a ping whose samples run from near to far. One with a single side waits for its other half. */
void sonar_file_emit (SonarFile *self, SubseaPing *ping);
