/* The coverage so far, counted again every few seconds on the track as SLAM now has it. */
#pragma once

#include "board.h"
#include "coverage.h"

typedef struct {
  const Area *area; /* may be NULL */
  CoverageOptions options;
  void (*on_warning) (const char *text, gpointer data); /* hears, once, that the area does not fit the data */
  gpointer data;
} LiveCoverageSetup;

/* Moves the looks to where the track now has them. */
typedef void (*LookCorrector) (Looks *looks, gpointer data);

/* One thread at a time may use it. */
typedef struct _LiveCoverage LiveCoverage;

/* The area must outlive it. */
LiveCoverage *live_coverage_new (Board *board, const LiveCoverageSetup *setup, LookCorrector correct,
                                 gpointer data);
void live_coverage_free (LiveCoverage *self);

/* @ping must be one that can give looks. */
void live_coverage_add (LiveCoverage *self, const SubseaPing *ping);

/* Counts the last pings too, which were waiting for those after them. */
void live_coverage_end (LiveCoverage *self);
