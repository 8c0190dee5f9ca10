/* The beams that a sonar's file holds, and the choice of those that are read. To the user, each group is a pair of
 * channels, counted from 1. */
#include "beam-list.h"

#include "sonar-options.h"
#include "text.h"

#include <math.h>
#include <string.h>

static gboolean
is_downward (const Beam *beam)
{
  return beam->side == BEAM_DOWNWARD;
}

static int
compare_groups (const Beam *a, const Beam *b)
{
  return is_downward (a) != is_downward (b) ? is_downward (a) - is_downward (b) : (int) a->group - (int) b->group;
}

static int
compare_beams (const Beam *a, const Beam *b)
{
  return compare_groups (a, b) ? compare_groups (a, b) : (int) a->side - (int) b->side;
}

Beam *
beam_list_add (BeamList *self, const Beam *beam)
{
  Beam *place = self->all, *end = self->all + self->count;
  while (place < end && compare_beams (place, beam) < 0)
    place++;
  if (place < end && compare_beams (place, beam) == 0)
    return place;
  if (self->count == MOST_BEAMS)
    return NULL;

  memmove (place + 1, place, (end - place) * sizeof *place);
  self->count++;
  *place = *beam;
  return place;
}

static guint
number_pair (const BeamList *self, const Beam *beam)
{
  guint pair = 1;
  for (const Beam *earlier = self->all; earlier < beam; earlier++)
    pair += compare_groups (earlier, earlier + 1) != 0;
  return pair;
}

static void
choose_by_number (BeamList *self, guint pair, Parser *parser)
{
  guint pairs = number_pair (self, &self->all[self->count - 1]);
  if (pair > pairs)
    parser_refuse (parser, "%s: holds %u pair%s of channels, so there is no pair %u. subsea info lists them.",
                   parser->setup.name, pairs, text_plural (pairs), pair);

  for (const Beam *beam = self->all; beam < self->all + self->count; beam++)
    if (number_pair (self, beam) == pair)
      self->chosen = *beam;
}

static void
choose_by_frequency (BeamList *self, double wanted, Parser *parser)
{
  const Beam *nearest = NULL, *last = self->all;

  for (const Beam *beam = self->all; beam < self->all + self->count; beam++) {
    if (is_downward (beam) != is_downward (self->all))
      break;
    if (wanted > 0 && beam->frequency > 0 &&
        (!nearest || fabs (beam->frequency - wanted) < fabs (nearest->frequency - wanted)))
      nearest = beam;
    last = beam;
  }

  self->chosen = nearest ? *nearest : self->all[0];
  if (!nearest && number_pair (self, last) > 1)
    notes_warn (parser->setup.notes,
                "%s: holds %u %s, and the first was read. subsea info lists them; choose with --frequency-khz or "
                "--channel-pair.",
                parser->setup.name, number_pair (self, last),
                is_downward (last) ? "downward beams" : "pairs of side-scan channels");
}

gboolean
beam_list_wants (BeamList *self, const Beam *beam, Parser *parser)
{
  const SonarOptions *options = parser->setup.options;

  if (!self->has_chosen && options->channel_pair)
    choose_by_number (self, options->channel_pair, parser);
  else if (!self->has_chosen || (is_downward (&self->chosen) && !is_downward (beam) && !options->channel_pair))
    choose_by_frequency (self, options->frequency_khz * 1000, parser);
  self->has_chosen = TRUE;
  return !parser->error && compare_groups (beam, &self->chosen) == 0;
}

void
beam_list_report (const BeamList *self, Notes *notes)
{
  static const char *const sides[] = { "port", "starboard", "both", "down" };
  GVariantBuilder list = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("aa{sv}"));

  for (const Beam *beam = self->all; beam < self->all + self->count; beam++) {
    g_variant_builder_open (&list, G_VARIANT_TYPE_VARDICT);
    g_variant_builder_add_parsed (&list, "{'name', <%s>}", beam->name);
    g_variant_builder_add_parsed (&list, "{'side', <%s>}", sides[beam->side]);
    g_variant_builder_add_parsed (&list, "{'pair', <%u>}", number_pair (self, beam));
    g_variant_builder_add_parsed (&list, "{'frequency_khz', <%d>}", beam->frequency / 1000);
    g_variant_builder_add_parsed (&list, "{'bits', <%u>}", beam->bits);
    if (beam->pings > 0)
      g_variant_builder_add_parsed (&list, "{'pings', <%t>}", beam->pings);
    g_variant_builder_close (&list);
  }
  notes_figure (notes, "channels", g_variant_builder_end (&list));
}
