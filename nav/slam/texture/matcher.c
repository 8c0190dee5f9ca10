/* Compares one side of a chip with an earlier pass: by tone, or failing that by a line of roughness. */
#include "matcher.h"

#include "alignment.h"
#include "ping.h"
#include "scalar.h"

#define FREE_SIGMA 300.0 /* metres along a ridge: so much that a tie says nothing about that direction */
#define RIDGE_BIAS 0.4   /* cells toward the far side of a line, where its shadow lies */
#define RIDGE_ANGLE 0.05 /* radians by which a ridge's direction may be out */

struct _Matcher {
  const TextureOptions *options;
  Correlator *correlator;

  /* These serve one comparison. */
  const Comparison *comparison;
  const TextureTrack *track;
  Sheet earlier, later;
  Surface surface;
};

Matcher *
matcher_new (const TextureOptions *options)
{
  Matcher *matcher = g_new (Matcher, 1);
  matcher->options = options;
  matcher->correlator = correlator_new ();
  return matcher;
}

void
matcher_free (Matcher *matcher)
{
  correlator_free (matcher->correlator);
  g_free (matcher);
}

static void
lay_out (Matcher *matcher, const Comparison *comparison, const TextureTrack *track)
{
  SheetFrame frame = sheet_frame_around (comparison->later, comparison->side, track);
  frame.cell = fmax (frame.cell, comparison->earlier[1]->cell);

  sheet_begin (&matcher->later, frame, SHEET_MARGIN);
  sheet_draw (&matcher->later, comparison->later, comparison->side, track);
  sheet_end (&matcher->later);

  frame.centre = vec2_add (frame.centre, comparison->leap);
  sheet_begin (&matcher->earlier, frame, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (comparison->earlier); i++)
    if (comparison->earlier[i] != NULL)
      FOR_EACH_SIDE (side)
        sheet_draw (&matcher->earlier, comparison->earlier[i], side, track);
  sheet_end (&matcher->earlier);
}

static gboolean
has_leapt (const Matcher *matcher)
{
  return vec2_norm (matcher->comparison->leap) > 0;
}

static gboolean
is_line (const Peak *peak, const TextureOptions *options)
{
  return peak->shape == PEAK_RIDGE && peak->length >= options->line_length;
}

static gboolean
is_convincing (const Matcher *matcher, const Peak *peak, ChipLayer layer)
{
  const TextureOptions *options = matcher->options;

  /* One line is much like another, so it counts only near where the track expects it. */
  if (peak->shape == PEAK_RIDGE && has_leapt (matcher))
    return FALSE;

  /* Roughness is mostly lone objects, which all look alike, so only a line of it is believed. */
  if (layer == LAYER_ROUGHNESS)
    return is_line (peak, options) && peak->correlation >= options->line_correlation &&
           peak->significance >= options->line_significance;
  return peak->shape != PEAK_NONE && peak->significance >= options->significance;
}

static Vec2
find_expected_shift (const Matcher *matcher)
{
  const SheetFrame *frame = &matcher->later.frame;
  return vec2_scale (vec2_rotate (matcher->comparison->leap, -frame->heading), -1 / frame->cell);
}

/* The drift, in the sheet's cells. */
static Covariance2
find_drift (const Matcher *matcher)
{
  const SheetFrame *frame = &matcher->later.frame;
  return covariance2_scale (covariance2_rotate (matcher->comparison->drift, -frame->heading),
                            1 / square (frame->cell));
}

/* The two views may really be some way apart along a ridge, which an error in its direction carries across. */
static Covariance2
find_ridge_error (const Matcher *matcher, Vec2 along)
{
  double apart = sqrt (covariance2_along (find_drift (matcher), along));
  Vec2 slip = vec2_scale (vec2_swing (along), hypot (RIDGE_BIAS, RIDGE_ANGLE * fmin (apart, SHIFT_REACH)));
  Vec2 slide = vec2_scale (along, FREE_SIGMA / matcher->later.frame.cell);
  return covariance2_add (covariance2_outer (slip), covariance2_outer (slide));
}

/* The variance, each way, that comes of taking the seabed to be flat. An even slope moves all that a pass sees by
 * the altitude times the slope across its track. Parallel passes share that error, and crossing ones do not. */
static double
find_relief_variance (const Matcher *matcher, const TextureTie *tie)
{
  const TextureTrack *track = matcher->track;
  double angle =
      track->pose (tie->later.time, track->data).angle - track->pose (tie->earlier.time, track->data).angle;
  return square (matcher->options->floor * matcher->later.frame.cell) +
         square (matcher->options->slope * matcher->comparison->later->altitude * sin (angle));
}

static TextureTie
make_tie (const Matcher *matcher, const Peak *peak, const Pin *pin)
{
  const SheetFrame *frame = &matcher->later.frame;
  TextureTie tie = {
    .earlier = sheet_find_view (&matcher->earlier, vec2_add (pin->place, pin->shift), matcher->track),
    .later = sheet_find_view (&matcher->later, pin->place, matcher->track),
    .significance = peak->significance,
  };

  Covariance2 error = pin->covariance;
  if (peak->shape == PEAK_RIDGE)
    error = covariance2_add (error, find_ridge_error (matcher, peak->along));
  error = covariance2_scale (covariance2_rotate (error, frame->heading), square (frame->cell));

  double relief = find_relief_variance (matcher, &tie);
  tie.covariance = covariance2_add (error, covariance2_round (relief));
  return tie;
}

static gboolean
match_layer (Matcher *matcher, ChipLayer layer, GArray *ties)
{
  const TextureOptions *options = matcher->options;
  const SheetLayer *earlier = &matcher->earlier.layers[layer], *later = &matcher->later.layers[layer];

  correlator_run (matcher->correlator, earlier, later, options->overlap * square (CHIP_CELLS), &matcher->surface);
  Peak peak = peak_find (&matcher->surface, find_expected_shift (matcher), find_drift (matcher), options);
  Alignment alignment;
  if (!is_convincing (matcher, &peak, layer) || !align_layers (earlier, later, &peak, options, &alignment) ||
      alignment.support < (is_line (&peak, options) ? options->line_support : options->support))
    return FALSE;

  for (int i = 0; i < alignment.pin_count; i++) {
    TextureTie tie = make_tie (matcher, &peak, &alignment.pins[i]);
    g_array_append_val (ties, tie);
  }
  return TRUE;
}

gboolean
matcher_compare (Matcher *matcher, const Comparison *comparison, const TextureTrack *track, GArray *ties)
{
  matcher->comparison = comparison;
  matcher->track = track;
  lay_out (matcher, comparison, track);
  return match_layer (matcher, LAYER_TONE, ties) ||
         (!has_leapt (matcher) && match_layer (matcher, LAYER_ROUGHNESS, ties));
}
