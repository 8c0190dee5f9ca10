/* The channels of an XTF file. Offsets are those of the specification's tables 4 (file header), 5 (channel), 6
 * (ping header) and 7 (ping's channel header). */
#include "xtf-channels.h"

#include "angle.h"
#include "ping.h"
#include "sonar-options.h"
#include "text.h"

#define MOST_SAMPLES (1 << 18) /* on one side */

enum {
  CHANNEL_SUB_BOTTOM = 0,
  CHANNEL_PORT = 1,
  CHANNEL_STARBOARD = 2
};
enum {
  STORED_AS_GROUND_RANGE = 2
};

static guint
count_channels (Cursor header)
{
  guint sonar = cursor_u16le (cursor_at (&header, 166));
  return MIN (sonar + cursor_u16le (&header), XTF_MOST_CHANNELS);
}

gsize
xtf_header_size (Cursor header)
{
  return MAX ((256 + 128 * count_channels (header) + 1023) / 1024, 1) * 1024;
}

/* Writers give kilohertz or hertz. */
static double
hertz (double frequency)
{
  return frequency < 1 ? NAN : frequency < 5000 ? frequency * 1000 : frequency;
}

static XtfChannel
read_channel (Cursor info, guint seen[2])
{
  XtfChannel channel = { 0 };
  guint type = cursor_u8 (cursor_at (&info, 0));
  if (type == CHANNEL_PORT || type == CHANNEL_STARBOARD) {
    channel.side = type == CHANNEL_PORT ? SUBSEA_PORT : SUBSEA_STARBOARD;
    channel.pair = ++seen[channel.side];
  }

  channel.is_downward = type == CHANNEL_SUB_BOTTOM;
  channel.is_ground_range = cursor_u16le (cursor_at (&info, 2)) == STORED_AS_GROUND_RANGE;
  gboolean is_unipolar = cursor_u16le (&info) != 0;
  guint bytes_per_sample = cursor_u16le (&info);
  channel.usual_samples = cursor_u32le (&info);
  channel.encoding = xtf_encoding_new (bytes_per_sample, cursor_u8 (cursor_at (&info, 74)), is_unipolar);
  for (int i = 0; i < 16; i++) {
    char letter = cursor_u8 (cursor_at (&info, 12 + i));
    channel.name[i] = letter == 0 || g_ascii_isprint (letter) ? letter : '?';
  }

  channel.frequency = hertz (xtf_read_within (&info, 32, 0, 1e8, 0));
  channel.model = (SubseaSwath){
    .horizontal_beam = radians (xtf_read_within (&info, 36, 0.01, 20, NAN)),
    .tilt = radians (xtf_read_within (&info, 40, 0.1, 90, NAN)),
    .vertical_beam = radians (xtf_read_within (&info, 44, 1, 180, NAN)),
    .position = { xtf_read_within (&info, 52, -500, 500, 0), xtf_read_within (&info, 48, -500, 500, 0),
                  xtf_read_within (&info, 56, -500, 500, 0) },
    .rotation = { radians (xtf_read_within (&info, 68, -360, 360, 0)),
                  radians (xtf_read_within (&info, 64, -360, 360, 0)),
                  radians (xtf_read_within (&info, 60, -360, 360, 0)) },
  };
  return channel;
}

/* For a header whose types lack a side, but whose names have both. */
static void
take_sides_from_names (XtfChannels *self)
{
  XtfChannel *named[2][XTF_MOST_CHANNELS];
  guint seen[2] = { 0, 0 };

  for (XtfChannel *channel = self->all; channel < self->all + self->count; channel++) {
    g_autofree char *name = g_ascii_strdown (channel->name, -1);
    if (strstr (name, "port"))
      named[SUBSEA_PORT][seen[SUBSEA_PORT]++] = channel;
    else if (strstr (name, "starb") || strstr (name, "stbd"))
      named[SUBSEA_STARBOARD][seen[SUBSEA_STARBOARD]++] = channel;
  }

  FOR_EACH_SIDE (side) {
    for (guint i = 0; i < seen[side] && seen[!side] > 0; i++) {
      named[side][i]->side = side;
      named[side][i]->pair = i + 1;
    }
  }
}

/* A sub-bottom channel is read only from a file without side-scan. Its beam is held as the starboard swath. */
static void
settle_downward (XtfChannels *self)
{
  gboolean has_sidescan = FALSE;
  for (guint i = 0; i < self->count; i++)
    has_sidescan |= self->all[i].pair > 0;

  for (guint i = 0, seen = 0; i < self->count; i++) {
    XtfChannel *channel = &self->all[i];
    channel->is_downward &= !has_sidescan && i < self->sonar_count;
    if (channel->is_downward) {
      channel->side = SUBSEA_STARBOARD;
      channel->pair = ++seen;
    }
  }
}

void
xtf_channels_init (XtfChannels *self, Parser *parser, Cursor header)
{
  guint seen[2] = { 0, 0 };

  *self = (XtfChannels){ .parser = parser, .count = count_channels (header) };
  self->sonar_count = cursor_u16le (cursor_at (&header, 166));
  for (guint i = 0; i < self->count; i++)
    self->all[i] = read_channel (cursor_take (cursor_at (&header, 256 + 128 * i), 128), seen);
  if (self->sonar_count >= 2 && (seen[SUBSEA_PORT] == 0 || seen[SUBSEA_STARBOARD] == 0))
    take_sides_from_names (self);
  settle_downward (self);
  self->first_number =
      cursor_u8 (cursor_at (&header, 256 + 1)) == 1 && cursor_u8 (cursor_at (&header, 384 + 1)) == 2;
}

/* Choosing a pair of channels. */

static void
report_channels (const XtfChannels *self)
{
  GVariantBuilder list = G_VARIANT_BUILDER_INIT (G_VARIANT_TYPE ("aa{sv}"));

  for (const XtfChannel *channel = self->all; channel < self->all + self->count; channel++)
    if (channel->pair > 0)
      g_variant_builder_add_parsed (
          &list, "{'name': <%s>, 'side': <%s>, 'pair': <%u>, 'frequency_khz': <%d>, 'bits': <%u>}", channel->name,
          channel->is_downward           ? "down"
          : channel->side == SUBSEA_PORT ? "port"
                                         : "starboard",
          channel->pair, channel->frequency / 1000, 8 * channel->encoding.size);
  notes_figure (self->parser->setup.notes, "channels", g_variant_builder_end (&list));
}

/* @first_heard is the first side-scan channel that has samples. */
static void
choose_pair (XtfChannels *self, const XtfChannel *first_heard)
{
  const SonarOptions *options = self->parser->setup.options;
  double wanted = options->frequency_khz * 1000;
  const XtfChannel *nearest = NULL;
  guint pairs = 0;

  for (const XtfChannel *channel = self->all; channel < self->all + self->count; channel++) {
    pairs = MAX (pairs, channel->pair);
    if (channel->pair > 0 && channel->frequency > 0 &&
        (!nearest || fabs (channel->frequency - wanted) < fabs (nearest->frequency - wanted)))
      nearest = channel;
  }

  const char *name = self->parser->setup.name;
  self->pair = options->channel_pair   ? options->channel_pair
               : wanted > 0 && nearest ? nearest->pair
                                       : first_heard->pair;
  report_channels (self);

  if (self->pair > pairs)
    parser_refuse (self->parser, "%s: the header has %u pair%s of side-scan channels, so there is no pair %u.",
                   name, pairs, text_plural (pairs), self->pair);
  else if (pairs > 1 && !options->channel_pair && !(wanted > 0 && nearest))
    notes_warn (self->parser->setup.notes,
                "%s: holds %u pairs of channels, and pair %u was read. subsea info lists them; choose with "
                "%s--channel-pair.",
                name, pairs, self->pair, nearest ? "--frequency-khz or " : "");
}

/* Some writers give every channel the number 0. Their places in the packet then tell. */
static XtfChannel *
find_channel (XtfChannels *self, guint number, const XtfBlock *earlier, guint place)
{
  if (number == 0 && place > 0 && earlier[0].channel == &self->all[0])
    number = place;
  else
    number -= self->first_number;
  return number < self->count ? &self->all[number] : NULL;
}

/* A count of 0 means a silent channel, unless the packet has room for this and all later ones at the usual count.
 */
static guint64
count_samples (XtfBlock *block, gsize bytes_left, guint later_channels)
{
  guint64 stated = cursor_u32le (cursor_at (&block->header, 42));
  guint64 usual = block->channel ? block->channel->usual_samples : 0;
  guint64 usual_bytes = usual > 0 ? usual * block->channel->encoding.size : 0;

  return stated == 0 && usual_bytes >= 64 && bytes_left >= usual_bytes + later_channels * (64 + usual_bytes)
             ? usual
             : stated;
}

static const char *
read_blocks (XtfChannels *self, Cursor packet, XtfBlock *blocks, guint count)
{
  cursor_at (&packet, 256);
  for (XtfBlock *block = blocks; block < blocks + count; block++) {
    block->header = cursor_take (&packet, 64);
    block->channel = find_channel (self, cursor_u16le (&block->header), blocks, block - blocks);
    guint64 samples = count_samples (block, cursor_left (&packet), blocks + count - block - 1);

    if (samples > 0 && (!block->channel || block->channel->encoding.size == 0))
      return "has a channel that the file header does not describe";
    block->samples = cursor_take (&packet, samples ? samples * block->channel->encoding.size : 0);
    if (packet.overrun)
      return "counts more samples than it has room for";
    if (samples > MOST_SAMPLES)
      return "has more samples than the limit of 262,144 a side";
    if (samples > 0 && !isfinite (block->channel->frequency))
      block->channel->frequency = hertz (cursor_u16le (cursor_at (&block->header, 26)));
  }
  return NULL;
}

const char *
xtf_channels_find (XtfChannels *self, Cursor packet, XtfBlock sides[2])
{
  guint count = cursor_u16le (cursor_at (&packet, 4));
  XtfBlock blocks[XTF_MOST_CHANNELS];
  if (count > XTF_MOST_CHANNELS)
    return "has more channels than the limit of 64";

  /* Some writers count channels from 1. The header hints at it, and a packet that can only be read so proves it. */
  const char *fault = read_blocks (self, packet, blocks, count);
  if (fault) {
    self->first_number = !self->first_number;
    if (read_blocks (self, packet, blocks, count)) {
      self->first_number = !self->first_number;
      return fault;
    }
  }

  for (const XtfBlock *block = blocks; block < blocks + count; block++) {
    if (block->samples.size == 0 || block->channel->pair == 0)
      continue;
    if (self->pair == 0)
      choose_pair (self, block->channel);
    if (block->channel->pair == self->pair)
      sides[block->channel->side] = *block;
  }
  return NULL;
}
