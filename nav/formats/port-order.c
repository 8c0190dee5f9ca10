/* Mends files whose port samples are stored the wrong way round. */
#include "port-order.h"

#include "kernels.h"
#include "ping.h"

#define PINGS_TO_JUDGE 12
#define PROFILE_SIZE 32
/* By how much the sides must correlate better with port reversed. Rightly stored files give about -1. */
#define CLEAR_MARGIN 0.5
#define CHANCE_CORRELATION 0.2 /* that sides reach which have nothing in common */

typedef struct {
  Stage stage;
  PortOrder wanted;
  gboolean is_live;

  char *file_name;
  RecordQueue *waiting;
  guint seen; /* pings of this file, until it is judged */
  gboolean is_judged, is_reversed;
  double profile[2][PROFILE_SIZE];
} PortOrderStage;

/* FALSE if the ping has no echo at all, as before a sonar starts to transmit. */
static gboolean
add_to_profiles (PortOrderStage *self, const SubseaPing *ping)
{
  gboolean is_heard = FALSE;

  FOR_EACH_SIDE (side) {
    const float *samples = subsea_ping_samples (ping, side);
    guint64 count = ping->swath[side].count;

    for (guint64 i = 0; i < count; i++) {
      self->profile[side][i * PROFILE_SIZE / count] += samples[i];
      is_heard |= samples[i] > 0;
    }
  }
  return is_heard;
}

/* Of the profiles' square roots, so that neither the transmit pulse nor silence decides alone. */
static double
correlate (const PortOrderStage *self, gboolean reversed)
{
  double sum_a = 0, sum_b = 0, sum_aa = 0, sum_bb = 0, sum_ab = 0;

  for (int i = 0; i < PROFILE_SIZE; i++) {
    double a = sqrt (self->profile[SUBSEA_PORT][reversed ? PROFILE_SIZE - 1 - i : i]);
    double b = sqrt (self->profile[SUBSEA_STARBOARD][i]);
    sum_a += a;
    sum_b += b;
    sum_aa += a * a;
    sum_bb += b * b;
    sum_ab += a * b;
  }

  double spreads = (PROFILE_SIZE * sum_aa - sum_a * sum_a) * (PROFILE_SIZE * sum_bb - sum_b * sum_b);
  return spreads > 0 ? (PROFILE_SIZE * sum_ab - sum_a * sum_b) / sqrt (spreads) : 0;
}

/* A raw waveform has no profile to judge by. */
static SubseaPing *
as_echoes (const SubseaRecord *record)
{
  SubseaPing *ping = record_as_ping (record);
  return ping && !(ping->flags & SUBSEA_PING_RAW_CHIRP) ? ping : NULL;
}

static void
pass_on (PortOrderStage *self, SubseaRecord *record)
{
  SubseaPing *ping = as_echoes (record);
  if (ping && self->is_reversed)
    kernels ()->reverse (subsea_ping_samples (ping, SUBSEA_PORT), ping->swath[SUBSEA_PORT].count);
  stage_emit (&self->stage, record);
}

static void
judge (Stage *stage)
{
  PortOrderStage *self = (PortOrderStage *) stage;
  if (self->is_judged)
    return;

  self->is_judged = TRUE;
  self->is_reversed = correlate (self, TRUE) > MAX (correlate (self, FALSE), CHANCE_CORRELATION) + CLEAR_MARGIN;
  if (self->is_reversed)
    notes_count (stage->notes,
                 "%s: the port samples run against the format's rule (in XTF, that is from near to far), and were "
                 "read so. If port now looks inside out, say how they are stored with --port-order.",
                 self->file_name);

  for (SubseaRecord *record; (record = record_queue_pop (self->waiting));)
    pass_on (self, record);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  PortOrderStage *self = (PortOrderStage *) stage;
  const char *file_name = record_starts_file (record, SUBSEA_KIND_PING);

  if (file_name && self->wanted == PORT_ORDER_AUTO) {
    judge (stage);
    g_free (self->file_name);
    *self = (PortOrderStage){ self->stage, self->wanted, self->is_live, g_strdup (file_name), self->waiting };
  }
  if (self->is_judged) {
    pass_on (self, record);
    return;
  }

  if (as_echoes (record) && add_to_profiles (self, as_echoes (record)))
    self->seen++;
  if (self->is_live || self->seen == 0)
    stage_emit (stage, record);
  else
    record_queue_push (self->waiting, record);
  if (self->seen >= PINGS_TO_JUDGE || record_queue_length (self->waiting) > PINGS_TO_JUDGE)
    judge (stage);
}

static void
clear (Stage *stage)
{
  PortOrderStage *self = (PortOrderStage *) stage;
  record_queue_free (self->waiting);
  g_free (self->file_name);
}

Stage *
port_order_new (PortOrder order, gboolean is_live, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = judge, .clear = clear };
  PortOrderStage *self = stage_new (&klass, sizeof *self, notes);

  self->wanted = order;
  self->is_live = is_live;
  self->waiting = record_queue_new ();
  self->is_judged = TRUE;
  self->is_reversed = order == PORT_ORDER_NEAR_FIRST;
  return &self->stage;
}
