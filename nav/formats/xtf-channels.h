/* The channels that an XTF file's header describes, and where the chosen pair lies in each sonar packet. */
#pragma once

#include "parser.h"
#include "xtf-samples.h"
#include "xtf-weight.h"

#define XTF_MOST_CHANNELS 64

typedef struct {
  guint pair; /* the nth port and the nth starboard channel make pair n, from 1; 0 is not side-scan */
  SubseaSide side;
  char name[17];
  double frequency;
  gboolean is_ground_range, is_downward;
  XtfEncoding encoding;
  guint usual_samples; /* old writers give the count only here */
  double agreed_range; /* of the last ping whose range and duration agreed */
  XtfWeights weights;
  SubseaSwath model;
} XtfChannel;

/* One channel's part of a packet. */
typedef struct {
  XtfChannel *channel;
  Cursor header, samples;
} XtfBlock;

typedef struct {
  Parser *parser;
  XtfChannel all[XTF_MOST_CHANNELS];
  guint count, sonar_count; /* the sonar channels come first */
  guint first_number;       /* that packets give the first channel: 0 by the specification, or 1 */
  guint pair;               /* 0 until the first packet with echoes */
} XtfChannels;

/* The size of the whole file header, from its first 1,024 bytes. */
gsize xtf_header_size (Cursor header);

void xtf_channels_init (XtfChannels *self, Parser *parser, Cursor header);

/* Finds the sides of the chosen pair in @packet. A side that is not there is left as it is. Returns NULL, or what
 * is wrong with the packet. */
const char *xtf_channels_find (XtfChannels *self, Cursor packet, XtfBlock sides[2]);

static inline double
xtf_read_within (Cursor *cursor, gsize offset, double least, double most, double fallback)
{
  double value = cursor_f32le (cursor_at (cursor, offset));
  return value >= least && value <= most ? value : fallback;
}
