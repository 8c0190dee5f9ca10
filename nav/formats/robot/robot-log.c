/* What the parsers of ROS bags and IMC logs share. */
#include "robot-log.h"

#include "sensor-settings.h"
#include "table-time.h"

static const SubseaKind kinds[ROBOT_LOG_KINDS] = {
  SUBSEA_KIND_IMU, SUBSEA_KIND_ATTITUDE, SUBSEA_KIND_DVL, SUBSEA_KIND_DEPTH, SUBSEA_KIND_FIX, SUBSEA_KIND_POSE,
};

static gboolean
gives_positions (guint sensor)
{
  return kinds[sensor] == SUBSEA_KIND_FIX || kinds[sensor] == SUBSEA_KIND_POSE;
}

static LogOptions
get_options (const RobotLog *self)
{
  const LogOptions *options = self->parser.setup.options;
  return options ? *options : (LogOptions){ { NULL } };
}

static void
emit_heartbeat (RobotLog *self, gint64 time)
{
  parser_emit (&self->parser, &RECORD_HEADER (SubseaRecord, SUBSEA_KIND_HEARTBEAT, time));
}

void
robot_log_see (RobotLog *self, gint64 time)
{
  self->last = MAX (self->last, time);
  if (self->has_messages)
    return;

  self->has_messages = TRUE;
  self->first = time;
  self->is_whole = g_str_equal (self->parser.format->source, LOG_SOURCE);
  if (self->is_whole)
    emit_heartbeat (self, time);
}

/* The topic that the user asked for, or NULL. In a whole log it is that of the positions. */
static const char *
find_named_topic (const RobotLog *self, guint sensor)
{
  return !self->is_whole || gives_positions (sensor) ? get_options (self).topic : NULL;
}

static const char *
skip_slash (const char *topic)
{
  return topic + (topic[0] == '/');
}

void
robot_log_offer (RobotLog *self, const char *topic, int rank, SubseaRecord *record)
{
  const ParserSetup *setup = &self->parser.setup;
  guint sensor = 0;
  while (sensor + 1 < ROBOT_LOG_KINDS && kinds[sensor] != record->kind)
    sensor++;

  const char *named = find_named_topic (self, sensor);
  if (named ? !g_str_equal (skip_slash (named), skip_slash (topic)) : rank == RANK_UNLIKELY)
    return;

  record->time += sensor_clock_offset (record, setup->vehicle);
  if (!time_is_in_range (record->time)) {
    robot_log_reject (self, topic, "the time is impossible");
    return;
  }

  if (!self->choices[sensor])
    self->choices[sensor] = topic_choice_new (setup->name, setup->emit, setup->data, setup->notes);
  topic_choice_offer (self->choices[sensor], topic, rank, record);
}

void
robot_log_give_start (RobotLog *self, SubseaFix *fix)
{
  self->has_start = !get_options (self).topic && isnan (self->parser.setup.vehicle->start.latitude);
  if (self->has_start)
    parser_emit (&self->parser, &fix->header);
}

void
robot_log_reject (RobotLog *self, const char *topic, const char *reason)
{
  if (!self->is_whole)
    notes_count (self->parser.setup.notes, "%s, %s: %s. Did not use the reading.", self->parser.setup.name, topic,
                 reason);
}

SubseaFixSource
robot_log_find_fix_source (const RobotLog *self, const char *topic)
{
  g_autofree char *words = g_strdelimit (g_strdup (topic), "/", '_');
  return fix_source_find (get_options (self).fix_choice, words, self->parser.setup.vehicle, NULL);
}

static void
finish_choice (RobotLog *self, guint sensor)
{
  const ParserSetup *setup = &self->parser.setup;
  const char *word = sensor_word (kinds[sensor]), *chosen = topic_choice_finish (self->choices[sensor]);
  g_autofree char *others = topic_choice_list_others (self->choices[sensor]);
  g_autofree char *figure = g_strconcat (word, "_topic", NULL);

  notes_figure (setup->notes, figure, g_variant_new_string (chosen));
  if (others && (!self->is_whole || gives_positions (sensor)))
    notes_warn (setup->notes, "%s: took the %s readings from %s, and not from %s. --%s-topic%s chooses.",
                setup->name, word, chosen, others, self->is_whole ? "track" : word,
                self->is_whole ? " of subsea convert" : "");
}

/* A command gives the log to every sensor's source, so it is no fault if one of them finds nothing. */
static void
explain_emptiness (RobotLog *self, guint sensor, const char *contents)
{
  const ParserSetup *setup = &self->parser.setup;
  const char *named = find_named_topic (self, sensor);

  if (named) {
    parser_refuse (&self->parser, "%s: \"%s\" gives no %s reading. It holds %s.", setup->name, named,
                   sensor_word (kinds[sensor]), contents);
    return;
  }
  notes_warn (setup->notes, "%s: gives no %s reading. It holds %s.", setup->name, sensor_word (kinds[sensor]),
              contents);
  emit_heartbeat (self, self->first);
}

void
robot_log_finish (RobotLog *self, const char *contents)
{
  if (!self->has_messages)
    return;
  if (self->is_whole)
    notes_figure (self->parser.setup.notes, "format", g_variant_new_string (self->parser.format->name));

  for (guint sensor = 0; sensor < ROBOT_LOG_KINDS; sensor++) {
    if (self->choices[sensor])
      finish_choice (self, sensor);
    else if (!self->is_whole && !self->has_start && robot_log_wants (self, kinds[sensor]))
      explain_emptiness (self, sensor, contents);
  }
  if (self->is_whole)
    emit_heartbeat (self, self->last);
}

void
robot_log_clear (RobotLog *self)
{
  for (guint sensor = 0; sensor < ROBOT_LOG_KINDS; sensor++)
    g_clear_pointer (&self->choices[sensor], topic_choice_free);
}
