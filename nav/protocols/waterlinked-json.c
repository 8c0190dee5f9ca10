/* Water Linked's "TCP JSON API", json_v1 to json_v3.3: one object on each line. */
#include "json-tree.h"
#include "sentence.h"
#include "waterlinked.h"

#include <math.h>

#define OBJECT_LIMIT 8192 /* bytes; a report has about 1,100 */
#define DEPTH_LIMIT 4     /* of brackets; a report has 3 */

/* Finds the bracket that closes an object. One that opens a line starts the next, so this one was cut short. */
static gssize
measure_object (const guint8 *data, gsize size)
{
  gboolean in_string = FALSE;
  int depth = 0;

  for (gsize i = 0; i < MIN (size, OBJECT_LIMIT); i++) {
    guint8 byte = data[i];
    if (!g_ascii_isprint (byte) && (in_string || !g_ascii_isspace (byte)))
      return MESSAGE_NONE;

    if (in_string) {
      i += byte == '\\';
      in_string = byte != '"';
    } else if (byte == '{' || byte == '[') {
      if (++depth > DEPTH_LIMIT || (depth > 1 && byte == '{' && data[i - 1] == '\n'))
        return MESSAGE_NONE;
    } else if (byte == '}' || byte == ']') {
      if (--depth == 0)
        return i + 1;
    } else {
      in_string = byte == '"';
    }
  }
  return size < OBJECT_LIMIT ? MESSAGE_INCOMPLETE : MESSAGE_NONE;
}

/* Nothing promises that a member is there, or has the right type. */
static const char *
text_or_empty (JsonNode *node)
{
  return node_text (node) ? node_text (node) : "";
}

static WaterlinkedReport
read_report (JsonNode *root)
{
  static const char *const axes[] = { "vx", "vy", "vz" };
  WaterlinkedReport report = waterlinked_report_unknown ();

  report.is_valid = node_is_true (node_member (root, "velocity_valid"));
  report.figure_of_merit = node_number (node_member (root, "fom"));
  report.altitude = node_number (node_member (root, "altitude"));
  report.interval_ms = node_number (node_member (root, "time"));
  report.validity_us = node_number (node_member (root, "time_of_validity"));
  report.status = node_number (node_member (root, "status"));

  for (int i = 0; i < 3; i++)
    report.velocity[i] = node_number (node_member (root, axes[i]));
  for (int i = 0; i < 9; i++)
    report.covariance[i] = node_number (node_item (node_item (node_member (root, "covariance"), i / 3), i % 3));

  for (int i = 0; i < 4; i++) {
    JsonNode *beam = node_item (node_member (root, "transducers"), i);
    double id = node_number (node_member (beam, "id"));
    if (id >= 0 && id < 4 && node_is_true (node_member (beam, "beam_valid")))
      report.beam_range[(int) id] = node_number (node_member (beam, "distance"));
  }
  return report;
}

static gssize
read_message (DeviceParser *self, const guint8 *data, gsize size, gboolean at_end)
{
  gssize length = measure_object (data, size);
  if (length <= 0)
    return length;

  g_autoptr (JsonParser) json = json_parser_new ();
  JsonNode *root =
      json_parser_load_from_data (json, (const char *) data, length, NULL) ? json_parser_get_root (json) : NULL;
  gboolean is_report = node_member (root, "velocity_valid") != NULL;
  if (!is_report && !g_str_has_prefix (text_or_empty (node_member (root, "format")), "json_v"))
    return MESSAGE_NONE;

  WaterlinkedReport report = read_report (root);
  if (!is_report)
    self->parser.other_messages++;
  else if (g_str_equal (text_or_empty (node_member (root, "type")), "velocity_water") ||
           g_str_equal (text_or_empty (node_member (root, "tracking_mode")), "water"))
    device_reject (self, "the DVL is set to track the water, not the bottom");
  else
    waterlinked_emit ((WaterlinkedParser *) self, &report);
  return length;
}

static const Framing framing = {
  { '{', '{', '{' }, .is_text = TRUE, .read = read_message, .finish = waterlinked_finish
};

DEFINE_DEVICE_FORMAT (waterlinked_json_format, WaterlinkedParser, framing, .name = "Water Linked JSON",
                      .source = "dvl-src", .kind = SUBSEA_KIND_DVL);

static void
write_record (DeviceWriter *writer, const SubseaRecord *record, GByteArray *out)
{
  if (record->kind != SUBSEA_KIND_DVL)
    return;
  WaterlinkedReport report = waterlinked_report_from_record (writer, (const SubseaDvl *) record);

  sentence_append (out, "{\"time\":%s", sentence_format (report.interval_ms, "0").text);
  for (int i = 0; i < 3; i++)
    sentence_append (out, ",\"v%c\":%s", 'x' + i, sentence_format (report.velocity[i], "0").text);
  sentence_append (out, ",\"fom\":%s,\"covariance\":[[", sentence_format (report.figure_of_merit, "0").text);
  for (int i = 0; i < 9; i++)
    sentence_append (out, "%s%s", sentence_format (report.covariance[i], "0").text,
                     i == 8       ? "]]"
                     : i % 3 == 2 ? "],["
                                  : ",");

  sentence_append (out, ",\"altitude\":%s,\"transducers\":[", sentence_format (report.altitude, "-1").text);
  for (int i = 0; i < 4; i++)
    sentence_append (out, "{\"id\":%d,\"distance\":%s,\"beam_valid\":%s}%s", i,
                     sentence_format (report.beam_range[i], "-1").text, report.beam_range[i] > 0 ? "true" : "false",
                     i == 3 ? "]" : ",");

  ShortText time = text_number (report.validity_us, 0);
  sentence_append (out,
                   ",\"velocity_valid\":%s,\"status\":0,\"format\":\"json_v3.1\",\"type\":\"velocity\","
                   "\"time_of_validity\":%s,\"time_of_transmission\":%s}\n",
                   report.is_valid ? "true" : "false", time.text, time.text);
}

const Protocol waterlinked_json_protocol = {
  .name = "waterlinked-json",
  .port = 16171,
  .baud = 115200,
  .formats = (const Format *const[]){ &waterlinked_json_format, NULL },
  .write = write_record,
};
