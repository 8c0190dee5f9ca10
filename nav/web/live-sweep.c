/* Turns each beam of a scanning sonar into a wedge of the live page's round picture. */
#include "live-sweep.h"

#include "angle.h"
#include "message.h"

#define MOST_LEVELS 600
#define ORDINARY_SAMPLE 0.2f /* is drawn as bright as ordinary seabed is in the waterfall */

void
live_sweep_add (LiveSweep *self, const SubseaScanBeam *beam, Board *board)
{
  gboolean is_shown =
      self->sweep.has_begun && (beam->header.time <= self->last_time || beam->header.sensor != self->sensor);
  if (is_shown || beam->count == 0)
    return;

  Wedge wedge = sweep_follow (&self->sweep, beam);
  guint count = MIN (beam->count, MOST_LEVELS);
  float samples[MOST_LEVELS];
  guint8 levels[MOST_LEVELS];

  scan_beam_resample (beam, samples, count);
  for (guint i = 0; i < count; i++)
    levels[i] = echo_to_level (samples[i] / ORDINARY_SAMPLE);
  self->last_time = beam->header.time;
  self->sensor = beam->header.sensor;

  GString *message = message_new ("beam");
  message_time (message, "time", beam->header.time);
  message_number (message, "bearing_deg", degrees (wedge.direction), 3);
  message_number (message, "width_deg", degrees (wedge.width), 3);
  message_number (message, "range", scan_beam_range (beam), 3);
  board_pin (board, LANE_ROWS, &self->numbers[lround (wedge.direction / (2 * G_PI) * WEDGES_KEPT) % WEDGES_KEPT],
             message_end_binary (message, levels, count));
}
