/* What the three containers of ROS messages share. */
#include "ros-bag.h"

#include "census.h"
#include "decompressor.h"
#include "ros-readings.h"

#include <zstd.h>

#define MOST_TOPICS 65536
#define MOST_LISTED 8 /* topics in a message */

static void
topic_free (gpointer data)
{
  RosTopic *topic = data;
  g_free (topic->name);
  g_free (topic->type);
  g_free (topic);
}

static char *
copy_type (Cursor bytes)
{
  g_autofree char *given = fields_copy_name (bytes);
  GString *type = g_string_new (given);

  g_string_replace (type, "/msg/", "/", 1);
  return g_string_free (type, FALSE);
}

static RosTopic *
find_topic (const RosBag *self, guint32 number)
{
  return self->topics ? g_hash_table_lookup (self->topics, GUINT_TO_POINTER (number)) : NULL;
}

void
ros_bag_add_topic (RosBag *self, guint32 number, Cursor name, Cursor type, RosEncoding encoding)
{
  const ParserSetup *setup = &self->log.parser.setup;
  if (!self->topics) {
    self->topics = g_hash_table_new_full (NULL, NULL, NULL, topic_free);
    self->in_ros_axes = ros_vehicle_new (setup->vehicle);
  }
  if (find_topic (self, number))
    return;
  if (g_hash_table_size (self->topics) == MOST_TOPICS) {
    notes_count (setup->notes, "%s: has more than the limit of 65,536 topics. Left out the later ones.",
                 setup->name);
    return;
  }

  RosTopic *topic = g_new (RosTopic, 1);
  *topic = (RosTopic){ fields_copy_name (name), copy_type (type), encoding };
  ros_topic_prepare (topic, self);
  g_hash_table_insert (self->topics, GUINT_TO_POINTER (number), topic);
}

/* ROS 2 can store each message as a frame of zstd. One that does not unpack stays as it is, and so is no CDR. */
static Cursor
unpack_message (RosBag *self, const RosTopic *topic, Cursor data)
{
  if (topic->encoding != ROS_ENCODING_CDR || !cursor_starts_with (data, ZSTD_START))
    return data;
  if (!self->zstd)
    self->zstd = ZSTD_createDCtx ();

  gsize size = ZSTD_decompressDCtx (self->zstd, self->unpacked, sizeof self->unpacked, data.data, data.size);
  return ZSTD_isError (size) ? data : cursor_new (self->unpacked, size);
}

void
ros_bag_add_message (RosBag *self, guint32 number, gint64 time, Cursor data)
{
  const ParserSetup *setup = &self->log.parser.setup;
  RosTopic *topic = find_topic (self, number);

  time = ros_time_to_utc (time, setup->vehicle);
  if (!topic || time < 0) {
    notes_count (setup->notes, "%s: a message has no known topic or no possible time. Left it out.", setup->name);
    return;
  }

  topic->count++;
  robot_log_see (&self->log, time);
  if (topic->reader)
    ros_topic_read (topic, self, time, unpack_message (self, topic, data));
}

/* Counts the messages by "topic (type)", or by type alone. */
static Census *
take_census (const RosBag *self, gboolean by_topic)
{
  Census *census = census_new ();
  GHashTableIter all;

  g_hash_table_iter_init (&all, self->topics);
  for (gpointer value; g_hash_table_iter_next (&all, NULL, &value);) {
    const RosTopic *topic = value;
    g_autofree char *both = g_strdup_printf ("%s (%s)", topic->name, topic->type);
    census_add (census, by_topic ? both : topic->type, topic->count);
  }
  return census;
}

static char *
list_topics (Census *topics)
{
  GString *list = g_string_new (NULL);
  GTreeNode *node = g_tree_node_first (topics);

  for (guint i = 0; node && i < MOST_LISTED; i++, node = g_tree_node_next (node))
    g_string_append_printf (list, "%s%s", i ? ", " : "", (const char *) g_tree_node_key (node));
  if (node)
    g_string_append (list, " and more, which subsea info lists");
  return g_string_free (list, FALSE);
}

void
ros_bag_finish (RosBag *self)
{
  if (!self->log.has_messages) {
    parser_refuse (&self->log.parser, "%s: has no message that can be read.", self->log.parser.setup.name);
    return;
  }

  g_autoptr (GTree) topics = take_census (self, TRUE);
  g_autoptr (GTree) types = take_census (self, FALSE);
  g_autofree char *contents = list_topics (topics);

  robot_log_finish (&self->log, contents);
  if (self->log.is_whole) {
    census_report_types (types, self->log.parser.setup.notes);
    census_report (topics, "topics", self->log.parser.setup.notes);
  }
}

void
ros_bag_clear (RosBag *self)
{
  robot_log_clear (&self->log);
  g_clear_pointer (&self->topics, g_hash_table_unref);
  g_free (self->in_ros_axes);
  ZSTD_freeDCtx (self->zstd);
}
