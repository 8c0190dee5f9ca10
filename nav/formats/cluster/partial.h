/* A partial mosaic: the patches of one share of a survey, in the order in which they were drawn. Merging therefore
 * adds the same numbers in the same order as one process does. docs/large-surveys.md has the layout. */
#pragma once

#include "parser.h"
#include "share.h"

#define PARTIAL_SOURCE "partial-src"
#define PARTIAL_MAGIC "\x89SUBPART"
#define PARTIAL_MAGIC_SIZE 8
#define PARTIAL_VERSION 1
#define PARTIAL_WIDEST_PATCH 256 /* cells, and as many high */
#define PARTIAL_LONGEST_BLOCK (1 << 20)

/* Rows of floats are copied as they are. */
G_STATIC_ASSERT (G_BYTE_ORDER == G_LITTLE_ENDIAN);

typedef enum {
  PARTIAL_START = 1,
  PARTIAL_PATCH = 2,
  PARTIAL_WARNING = 3,
  PARTIAL_UNUSED_INPUT = 4,
  PARTIAL_END = 5,
} PartialBlock;

/* Emits a SubseaShare, the patches and the closing SubseaShare, and repeats the share's warnings. */
extern const Format partial_format;
