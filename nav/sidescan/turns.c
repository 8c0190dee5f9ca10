/* Finds turns, as the change of the mean heading from the seconds before a ping to those after it. Yawing about a
 * straight line averages out. */
#include "turns.h"

#include "angle.h"
#include "ping-window.h"
#include "ping.h"
#include "share.h"
#include "text.h"
#include "utc.h"

#define SPAN 5.0       /* s on either side; a boat or a fish yaws to and fro in about this time */
#define LEAST_SPAN 1.0 /* s between the two means; over less, a rate is noise */
#define REACH 250      /* pings, which fill the span at 50 a second */

const TurnOptions turn_defaults = { TURN_RATE_DEFAULT, TRIM_NOTHING };

typedef struct {
  gint64 time;
  Vec2 bow;
} Heading;

typedef struct {
  PingWindow window;
  double rate;
} Turns;

typedef struct {
  Stage stage;
  TurnTrim trim;
  guint64 straight, turning;
} Trimmer;

static gboolean
summarise (PingWindow *window, const SubseaPing *ping, gpointer summary)
{
  *(Heading *) summary = (Heading){ ping->header.time, vec2_from_angle (ping->pose.heading) };
  return isfinite (ping->pose.heading);
}

typedef struct {
  Vec2 bow;
  double seconds; /* from the ping */
} MeanHeading;

/* Over the ping and those in the span before it, for a @step of -1, or after it, for 1. */
static MeanHeading
find_mean (Neighbours neighbours, int step)
{
  const Heading *all = neighbours.summaries;
  MeanHeading sum = { { 0 } };
  guint count = 0;

  for (int i = neighbours.own; i >= 0 && i < (int) neighbours.count; i += step, count++) {
    double seconds = utc_to_seconds (all[i].time - all[neighbours.own].time);
    if (fabs (seconds) > SPAN)
      break;
    sum = (MeanHeading){ vec2_add (sum.bow, all[i].bow), sum.seconds + seconds };
  }
  return (MeanHeading){ sum.bow, sum.seconds / count };
}

static void
change (PingWindow *window, SubseaPing *ping, Neighbours neighbours)
{
  MeanHeading before = find_mean (neighbours, -1), after = find_mean (neighbours, 1);
  double turn = angle_wrap (vec2_angle (after.bow) - vec2_angle (before.bow));

  ping->flags &= ~SUBSEA_PING_TURNING;
  if (fabs (turn) > ((Turns *) window)->rate * MAX (after.seconds - before.seconds, LEAST_SPAN))
    ping->flags |= SUBSEA_PING_TURNING;
}

static void
trim (Stage *stage, SubseaRecord *record)
{
  Trimmer *self = (Trimmer *) stage;
  SubseaPing *ping = record_as_sidescan_ping (record);
  gboolean is_turning = ping && ping->flags & SUBSEA_PING_TURNING;

  self->turning += is_turning;
  self->straight += ping && !is_turning;
  if (is_turning && self->trim == TRIM_ECHOES)
    ping->swath[SUBSEA_PORT].count = ping->swath[SUBSEA_STARBOARD].count = 0;
  if (!is_turning || self->trim != TRIM_PINGS)
    stage_emit (stage, record);
}

static void
report (Stage *stage)
{
  Trimmer *self = (Trimmer *) stage;

  notes_figure (stage->notes, "turning_pings", g_variant_new_uint64 (self->turning));
  if (self->trim != TRIM_NOTHING && self->turning > 0 && self->straight == 0 && !notes_are_of_share (stage->notes))
    notes_fail (stage->notes, NAV_ERROR_SETTING,
                "All %s pings were made in turns, so trimming leaves none. Raise --turn-rate-deg.",
                text_count (self->turning).text);
}

Stage *
turns_new (const TurnOptions *options, Notes *notes)
{
  static const PingWindowClass finder_class = { sizeof (Heading), REACH, summarise, change };
  static const StageClass trimmer_class = { .push = trim, .finish = report };
  Turns *finder = ping_window_new (&finder_class, sizeof *finder, notes);
  Trimmer *trimmer = stage_new (&trimmer_class, sizeof *trimmer, notes);

  finder->rate = options->rate;
  trimmer->trim = options->trim;
  return stage_chain (&finder->window.stage, &trimmer->stage, NULL);
}
