/* Water Linked's serial protocol, 2.1 to 2.8: sentences such as "wrz,...*50". */
#include "sentence.h"
#include "waterlinked.h"

enum {
  RANK_WRX,
  RANK_WRZ
};

/* CRC-8 with the polynomial 0x07, from zero. */
static guint8
find_checksum (const guint8 *data, gsize size)
{
  guint8 crc = 0;
  for (gsize i = 0; i < size; i++) {
    crc ^= data[i];
    for (int bit = 0; bit < 8; bit++)
      crc = crc << 1 ^ (crc & 0x80 ? 0x07 : 0);
  }
  return crc;
}

/* wrz,vx,vy,vz,valid,altitude,fom,nine covariances,time of validity,time of transmission,interval,status */
static WaterlinkedReport
read_wrz (const Sentence *sentence)
{
  WaterlinkedReport report = waterlinked_report_unknown ();
  for (int i = 0; i < 3; i++)
    report.velocity[i] = sentence_number (sentence, 1 + i);
  report.is_valid = sentence_is (sentence, 4, "y");
  report.altitude = sentence_number (sentence, 5);
  report.figure_of_merit = sentence_number (sentence, 6);
  for (int i = 0; i < 9; i++)
    report.covariance[i] = sentence_number (sentence, 7 + i);
  report.validity_us = sentence_number (sentence, 16);
  report.interval_ms = sentence_number (sentence, 18);
  report.status = sentence_number (sentence, 19);
  return report;
}

/* wrx,interval,vx,vy,vz,fom,altitude,valid,status */
static WaterlinkedReport
read_wrx (const Sentence *sentence)
{
  WaterlinkedReport report = waterlinked_report_unknown ();
  report.interval_ms = sentence_number (sentence, 1);
  for (int i = 0; i < 3; i++)
    report.velocity[i] = sentence_number (sentence, 2 + i);
  report.figure_of_merit = sentence_number (sentence, 5);
  report.altitude = sentence_number (sentence, 6);
  report.is_valid = sentence_is (sentence, 7, "y");
  report.status = sentence_number (sentence, 8);
  return report;
}

static gssize
read_message (DeviceParser *self, const guint8 *data, gsize size, gboolean at_end)
{
  if (size > 1 && data[1] != 'r')
    return MESSAGE_NONE;
  gssize star = sentence_measure (data, size, "*", at_end);
  gssize length = star > 0 ? sentence_check (data, size, star, find_checksum (data, star)) : star;
  if (length <= 0)
    return length;

  Sentence sentence;
  sentence_split (&sentence, data, star, ",;");
  gboolean is_wrz = sentence_is (&sentence, 0, "wrz"), is_wrx = sentence_is (&sentence, 0, "wrx");

  /* One cut sentence in 256 passes the checksum of the next, which it has run into. */
  gboolean holds_another = g_strstr_len ((const char *) data + 1, star - 1, "wr") != NULL;
  if (holds_another || (is_wrz && sentence.count < 20) || (is_wrx && sentence.count < 9))
    return MESSAGE_NONE;

  if ((is_wrz || is_wrx) && device_prefers (self, is_wrz ? RANK_WRZ : RANK_WRX)) {
    WaterlinkedReport report = is_wrz ? read_wrz (&sentence) : read_wrx (&sentence);
    waterlinked_emit ((WaterlinkedParser *) self, &report);
  } else if (sentence_is (&sentence, 0, "wrs") && sentence.count == 19) {
    device_reject (self, "the DVL is set to track the water, not the bottom");
  } else {
    self->parser.other_messages++;
  }
  return length;
}

static const Framing framing = {
  { 'w', 'w', 'w' }, .is_text = TRUE, .read = read_message, .finish = waterlinked_finish
};

DEFINE_DEVICE_FORMAT (waterlinked_serial_format, WaterlinkedParser, framing, .name = "Water Linked serial",
                      .source = "dvl-src", .kind = SUBSEA_KIND_DVL);

static void
write_record (DeviceWriter *writer, const SubseaRecord *record, GByteArray *out)
{
  if (record->kind != SUBSEA_KIND_DVL)
    return;
  WaterlinkedReport report = waterlinked_report_from_record (writer, (const SubseaDvl *) record);
  guint start = out->len;

  sentence_append (out, "wrz");
  for (int i = 0; i < 3; i++)
    sentence_append (out, ",%s", sentence_format (report.velocity[i], "0").text);
  sentence_append (out, ",%c,%s,%s", report.is_valid ? 'y' : 'n', sentence_format (report.altitude, "-1").text,
                   sentence_format (report.figure_of_merit, "0").text);
  for (int i = 0; i < 9; i++)
    sentence_append (out, "%c%s", i == 0 ? ',' : ';', sentence_format (report.covariance[i], "0").text);

  ShortText time = text_number (report.validity_us, 0);
  sentence_append (out, ",%s,%s,%s,0", time.text, time.text, text_number (report.interval_ms, 2).text);
  sentence_append (out, "*%02x\r\n", find_checksum (out->data + start, out->len - start));
}

const Protocol waterlinked_serial_protocol = {
  .name = "waterlinked-serial",
  .port = 16171,
  .baud = 115200,
  .formats = (const Format *const[]){ &waterlinked_serial_format, NULL },
  .write = write_record,
};
